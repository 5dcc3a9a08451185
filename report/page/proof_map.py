"""The layout of the proof map: each claim above the claims that its proof uses."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean
from typing import Any

NODE_WIDTH, NODE_HEIGHT = 152, 24

_COLUMNS = 7
_COLUMN_STEP, _ROW_STEP = 162, 54
_SWEEPS = 8

Graph = Mapping[str, Sequence[str]]


@dataclass(frozen=True)
class Node:
    claim: Mapping[str, Any]
    x: float
    y: float


@dataclass(frozen=True)
class Edge:
    """`broken` marks the way from the top claim to a refuted step that has no repair."""

    user: str
    used: str
    path: str
    broken: bool


@dataclass(frozen=True)
class ProofMap:
    width: float
    height: float
    nodes: list[Node]
    edges: list[Edge]


def lay_out(claims: Sequence[Mapping[str, Any]], top: Mapping[str, Any] | None) -> ProofMap | None:
    """A layered drawing of the claims that use or are used by another; None if there are none."""
    by_id = {claim["id"]: claim for claim in claims}
    graph = {id: [x for x in c["depends_on"] if x in by_id and x != id] for id, c in by_id.items()}
    used = {id for targets in graph.values() for id in targets}
    graph = {id: targets for id, targets in graph.items() if targets or id in used}
    if not graph:
        return None
    roots = sorted(graph, key=lambda id: (not top or id != top["id"], id in used))
    downward = _without_cycles(graph, roots)
    rows = _untangled(_rows(downward), graph)
    width = max(map(len, rows)) * _COLUMN_STEP
    nodes = {
        id: Node(by_id[id], width / 2 + _offset(row, id) * _COLUMN_STEP, (level + 0.5) * _ROW_STEP)
        for level, row in enumerate(rows)
        for id in row
    }
    paths = [p for p in top["proof"]["paths"] if p[-1] in top["proof"]["unmended"]] if top else []
    broken = {pair for path in paths for pair in pairwise(path)}
    edges = [
        Edge(id, target, _curve(nodes[id], nodes[target]), (id, target) in broken)
        for id, targets in graph.items()
        for target in targets
    ]
    edges.sort(key=lambda edge: edge.broken)
    return ProofMap(width, len(rows) * _ROW_STEP, list(nodes.values()), edges)


def _without_cycles(graph: Graph, roots: Sequence[str]) -> dict[str, list[str]]:
    """The graph less the edges that lead back up, with each node after all that it uses."""
    finished: dict[str, list[str]] = {}

    def visit(id: str, above: frozenset[str]) -> None:
        if id not in finished:
            targets = [target for target in graph[id] if target not in above]
            for target in targets:
                visit(target, above | {id})
            finished[id] = targets

    for root in roots:
        visit(root, frozenset())
    return finished


def _rows(downward: Graph) -> list[list[str]]:
    """Each node goes in the first row below all its users that has room."""
    rows: list[list[str]] = []
    first_allowed = dict.fromkeys(downward, 0)
    for id in reversed(list(downward)):
        level = first_allowed[id]
        while level < len(rows) and len(rows[level]) == _COLUMNS:
            level += 1
        rows += [[]] * (level == len(rows))
        rows[level].append(id)
        for target in downward[id]:
            first_allowed[target] = max(first_allowed[target], level + 1)
    return rows


def _untangled(rows: list[list[str]], graph: Graph) -> list[list[str]]:
    """Each row, again and again, in the order of its nodes' neighbours' mean positions."""
    near = {id: [*graph[id], *(user for user in graph if id in graph[user])] for id in graph}
    for _ in range(_SWEEPS):
        for row in rows:
            place = {id: _offset(each, id) for each in rows for id in each}
            means = {id: fmean(place[other] for other in near[id]) for id in row}
            row.sort(key=means.__getitem__)
    return rows


def _offset(row: Sequence[str], id: str) -> float:
    return row.index(id) - (len(row) - 1) / 2


def _curve(user: Node, used: Node) -> str:
    """From the step up to the claim that uses it, which is the way that a fault travels."""
    side = 1 if used.y > user.y else -1
    start, end = used.y - side * NODE_HEIGHT / 2, user.y + side * NODE_HEIGHT / 2
    x = user.x + max(-1, min(1, (used.x - user.x) / 500)) * NODE_WIDTH / 2.5
    middle = (start + end) / 2
    return f"M{used.x:g} {start:g}C{used.x:g} {middle:g} {x:.1f} {middle:g} {x:.1f} {end:g}"
