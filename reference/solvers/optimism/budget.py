"""How much one optimistic step may compute.

Work is counted from the sizes of the matrices and never from a clock, so a result does not depend
on the machine or its load. A unit is about a millisecond on one core.
"""

import math
from dataclasses import dataclass

WORK_PER_START = 1000


@dataclass
class Budget:
    """The work that is `left`. A search stops once only the `reserve` remains."""

    left: float = math.inf
    reserve: float = 0

    @property
    def spent(self) -> bool:
        return self.left <= self.reserve


def point_work(coordinates: int) -> float:
    """Of J and the slacks with their gradients, and of the SLSQP step that asks for them."""
    return 2 + (coordinates / 50) ** 2 + (coordinates / 100) ** 3


def excitation_work(H: int, rows: int, columns: int, bits: int | None = None) -> float:
    """Of σ_min(G̃^cl) and its gradient for a matrix of this shape: in float64, or at `bits`."""
    if bits is None:
        return H / 6 + rows**2 * columns / 1e6
    return 2 * H + rows * columns / 400 + rows**2 * columns * (bits + 200) / 2e7


def program_work(coordinates: int, blocks: int, order: int) -> float:
    """Of one `semidefinite_step`, with this many inequalities of this order."""
    return 2 + coordinates * blocks * order**2 * (coordinates + 100) / 1e6
