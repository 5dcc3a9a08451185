"""Which claims lose their proof to a refuted step, and which of those the repairs restore."""

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from .verdict import Verdict

ProofStatus: TypeAlias = Literal["intact", "restored", "lost", "unchecked"]


@dataclass(frozen=True)
class ProofNode:
    """A claim as the graph sees it. `mended` says that its repair holds and can take its place.

    It is None while the checks of the repair are `pending`.
    """

    depends_on: Sequence[str]
    verdict: Verdict | None
    mended: bool | None = False
    pending: bool = False


@dataclass(frozen=True)
class ProofState:
    """What has become of the paper's proof of one claim.

    `paths` has a shortest chain from the claim to each refuted step that its proof rests on, and
    `unmended` names those with no repair that can take their place. `unchecked` names steps
    that were not audited or have no firm verdict. `circular` says that the proof uses the claim.
    """

    status: ProofStatus
    paths: tuple[tuple[str, ...], ...]
    unmended: tuple[str, ...]
    unchecked: tuple[str, ...]
    circular: bool


def proof_state(claim: str, steps: Mapping[str, ProofNode]) -> ProofState:
    """A breadth-first walk. It passes through proved claims, whose proofs use those below them."""
    reached: dict[str, tuple[str, ...]] = {claim: (claim,)}
    queue, circular = deque([claim]), False
    while queue:
        id = queue.popleft()
        if id not in steps:
            continue
        for used in steps[id].depends_on:
            circular |= used == claim
            if used not in reached:
                reached[used] = (*reached[id], used)
                queue.append(used)
    verdicts = {id: steps[id].verdict if id in steps else None for id in reached if id != claim}
    refuted = [id for id, verdict in verdicts.items() if verdict == "refuted"]
    unchecked = tuple(id for id, verdict in verdicts.items() if verdict in (None, "undecided"))
    unmended = tuple(id for id in refuted if steps[id].mended is False)
    pending = any(steps[id].mended is None for id in refuted) or any(
        id in steps and steps[id].pending for id in unchecked
    )
    status: ProofStatus = "intact"
    if pending and not unmended:
        status = "unchecked"
    elif unmended or (refuted and unchecked):
        status = "lost"
    elif refuted or unchecked:
        status = "restored" if refuted else "unchecked"
    return ProofState(status, tuple(reached[id] for id in refuted), unmended, unchecked, circular)
