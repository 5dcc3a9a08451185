"""A minimal system may have states that the input barely moves, or the output barely shows."""

from dataclasses import dataclass

import numpy as np

from ..reference.control.system import System
from ..reference.numbers.arithmetic import Matrix
from ..reference.numbers.digits import short
from ..reference.numbers.float64 import FLOAT64

WEAK = 1e-6

_RESOLVED = 1e-13
_MOST_SQUARINGS = 40


@dataclass(frozen=True)
class Strengths:
    """√(λ_min/λ_max) of the two Gramians, in the basis given; 0 if that is below 1e-13."""

    controllability: float
    observability: float

    @property
    def weak_parts(self) -> str:
        """Words for those below 1e-6; empty if neither is."""
        return ", and ".join(
            f"{verb} one direction of the state "
            f"{short(ratio, 3) if ratio else f'less than {short(_RESOLVED)}'} times as much as "
            "another"
            for verb, ratio in [
                ("the input moves", self.controllability),
                ("the output shows", self.observability),
            ]
            if ratio < WEAK
        )


def strengths(system: System) -> Strengths | None:
    """None unless float64 finds A stable."""
    try:
        with np.errstate(all="raise", under="ignore"):
            A, B, C = map(FLOAT64.array, (system.A, system.B, system.C))
            return Strengths(_strength(A, B), _strength(A.T, C.T))
    except (ArithmeticError, ValueError):
        return None


def _strength(A: Matrix, B: Matrix) -> float:
    """From a factor of the Gramian, which keeps twice the digits that the Gramian would."""
    factor = np.vstack([B.T / abs(B).max(), 0 * A])
    for _ in range(_MOST_SQUARINGS):
        factor = np.asarray(np.linalg.qr(np.vstack([factor, factor @ A.T]), mode="r"))
        A = A @ A
        if abs(A).max() < _RESOLVED**2:
            values = np.linalg.svd(factor, compute_uv=False)
            return float(values[-1] / values[0]) * bool(values[-1] > _RESOLVED * values[0])
    raise ArithmeticError("the powers of A do not fall")
