"""The layout of the proof map: a tree of shortest paths from the main theorem, left to right.

The whole graph has too many edges and cycles to read. So each claim is placed once, beside the
user that is nearest to the theorem, and its other edges are drawn faintly.
"""

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import count, pairwise
from typing import Any, Literal

NODE_WIDTH, NODE_HEIGHT = 148, 20

_COLUMN_STEP, _ROW_STEP = 178, 25

ClaimEntry = Mapping[str, Any]
Graph = Mapping[str, Sequence[str]]


@dataclass(frozen=True)
class Node:
    """x and y are its centre."""

    claim: ClaimEntry
    x: float
    y: float


@dataclass(frozen=True)
class Edge:
    """A broken edge is on the way from the main theorem to a refuted step that has no repair."""

    user: str
    used: str
    path: str
    kind: Literal["faint", "plain", "broken"]


@dataclass(frozen=True)
class ProofMap:
    width: float
    height: float
    nodes: list[Node]
    edges: list[Edge]


@dataclass(frozen=True)
class Branch:
    """A claim on the broken path. `others` are the steps beneath it that are not on that path."""

    claim: ClaimEntry
    branches: list["Branch"]
    others: list[ClaimEntry]


def broken_path(claims: Sequence[ClaimEntry], top: ClaimEntry) -> Branch:
    """The same tree, opened only along the ways from `top` to steps that have no repair."""
    by_id = {claim["id"]: claim for claim in claims}
    _, children = _forest(_graph(by_id), [top["id"]])
    opened = {id for path in _broken_paths(top) for id in path}

    def beneath(id: str) -> list[ClaimEntry]:
        return [by_id[id], *(claim for child in children[id] for claim in beneath(child))]

    def branch(id: str) -> Branch:
        others = [claim for x in children[id] if x not in opened for claim in beneath(x)]
        return Branch(by_id[id], [branch(x) for x in children[id] if x in opened], others)

    return branch(top["id"])


def lay_out(claims: Sequence[ClaimEntry], top: ClaimEntry | None) -> ProofMap | None:
    """The claims that use or are used by another; None if there are none."""
    by_id = {claim["id"]: claim for claim in claims}
    graph = _graph(by_id)
    used = {id for targets in graph.values() for id in targets}
    linked = [id for id, targets in graph.items() if targets or id in used]
    if not linked:
        return None
    roots, children = _forest(
        graph, sorted(linked, key=lambda id: (by_id[id] is not top, id in used))
    )

    nodes: dict[str, Node] = {}
    rows = count()

    def place(id: str, depth: int) -> float:
        below = [place(child, depth + 1) for child in children[id]]
        y = (below[0] + below[-1]) / 2 if below else (next(rows) + 0.5) * _ROW_STEP
        nodes[id] = Node(by_id[id], 2 + NODE_WIDTH / 2 + depth * _COLUMN_STEP, y)
        return y

    for root in roots:
        place(root, 0)

    paths = _broken_paths(top) if top else []
    broken = {pair for path in paths for pair in pairwise(path)}
    edges = [
        Edge(
            id,
            target,
            _curve(nodes[id], nodes[target]),
            "broken" if (id, target) in broken else "plain" if target in children[id] else "faint",
        )
        for id in linked
        for target in graph[id]
    ]
    edges.sort(key=lambda edge: ("faint", "plain", "broken").index(edge.kind))
    width = max(node.x for node in nodes.values()) + NODE_WIDTH / 2 + 2
    return ProofMap(width, next(rows) * _ROW_STEP, list(nodes.values()), edges)


def _graph(by_id: Mapping[str, ClaimEntry]) -> Graph:
    return {id: [x for x in c["depends_on"] if x in by_id and x != id] for id, c in by_id.items()}


def _broken_paths(top: ClaimEntry) -> list[list[str]]:
    return [path for path in top["proof"]["paths"] if path[-1] in top["proof"]["unmended"]]


def _forest(graph: Graph, candidates: Sequence[str]) -> tuple[list[str], dict[str, list[str]]]:
    """Breadth-first trees from each candidate that no earlier tree reached."""
    roots: list[str] = []
    children: dict[str, list[str]] = {}
    for root in candidates:
        if root not in children:
            roots.append(root)
            children[root], queue = [], deque([root])
            while queue:
                id = queue.popleft()
                for target in graph[id]:
                    if target not in children:
                        children[id].append(target)
                        children[target] = []
                        queue.append(target)
    return roots, children


def _curve(user: Node, used: Node) -> str:
    """From the step to the claim that uses it, which is the way that a fault travels."""
    start, end = used.x - NODE_WIDTH / 2, user.x + NODE_WIDTH / 2
    bend = max((start - end) / 2, 20)
    return (
        f"M{start:g} {used.y:g}C{start - bend:g} {used.y:g} "
        f"{end + bend:g} {user.y:g} {end:g} {user.y:g}"
    )
