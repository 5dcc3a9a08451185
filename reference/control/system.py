"""The records that the equations act on."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from ..errors import InputError
from ..numbers.arithmetic import Arithmetic, Matrix, Scalar
from ..numbers.linalg import arithmetic_of, inverse, require_shape, symmetric_eigenvalues
from ..numbers.rational import RATIONAL
from ..numbers.reading import read_matrix, read_number

MATRIX_NAMES = ("A", "B", "C", "Q", "R")
SCALE_NAMES = ("sigma_w", "sigma_z", "sigma_u")

_ROUNDED_WEIGHT_TOLERANCE = 1e-12
_PLAINLY_DEFINITE = 1e4  # In units of that tolerance, and far above what float64 can get wrong.


@dataclass(frozen=True, eq=False)
class System:
    """An LQG problem, eq. (1): n states, m outputs and p inputs.

    A is n × n, B is n × p, C is m × n, Q is m × m and R is p × p. The three σ are standard
    deviations: of the process noise, the measurement noise and the warm-up input.
    """

    A: Matrix
    B: Matrix
    C: Matrix
    Q: Matrix
    R: Matrix
    sigma_w: Scalar
    sigma_z: Scalar
    sigma_u: Scalar
    name: str = ""

    def __post_init__(self) -> None:
        for name in MATRIX_NAMES:
            X = getattr(self, name)
            if not isinstance(X, np.ndarray) or X.ndim != 2 or not X.size:
                raise InputError(f"{name} must be a two-dimensional array that is not empty")
        n, m, p = self.n, self.m, self.p
        for name, shape in zip(MATRIX_NAMES, [(n, n), (n, p), (m, n), (m, m), (p, p)], strict=True):
            require_shape(name, getattr(self, name), shape)

    @property
    def n(self) -> int:
        """The number of states."""
        return int(self.A.shape[0])

    @property
    def m(self) -> int:
        """The number of outputs."""
        return int(self.C.shape[0])

    @property
    def p(self) -> int:
        """The number of inputs."""
        return int(self.B.shape[1])

    @property
    def numbers(self) -> Arithmetic:
        return arithmetic_of(*(getattr(self, name) for name in MATRIX_NAMES + SCALE_NAMES))

    def to(self, numbers: Arithmetic) -> Self:
        """The same system in another number type."""
        matrices: dict[str, Any] = {k: numbers.array(getattr(self, k)) for k in MATRIX_NAMES}
        scales = {k: numbers.scalar(getattr(self, k)) for k in SCALE_NAMES}
        return replace(self, **matrices, **scales)


@dataclass(frozen=True, eq=False)
class Model:
    """Θ = (A, B, C, L): dynamics with a filter gain L, of shape (n, m), as a free parameter."""

    A: Matrix
    B: Matrix
    C: Matrix
    L: Matrix

    def __post_init__(self) -> None:
        n, m = len(self.A), len(self.C)
        for name, shape in zip(
            "ABCL", [(n, n), (n, self.B.shape[-1]), (m, n), (n, m)], strict=True
        ):
            require_shape(name, getattr(self, name), shape)

    @property
    def F(self) -> Matrix:
        """The predictor gain F = A L, eq. (6)."""
        return self.A @ self.L

    @property
    def A_bar(self) -> Matrix:
        """Ā = A − F C, eq. (7)."""
        A_bar: Matrix = self.A - self.F @ self.C
        return A_bar

    @property
    def matrices(self) -> tuple[Matrix, Matrix, Matrix, Matrix]:
        return self.A, self.B, self.C, self.L

    def to(self, numbers: Arithmetic) -> "Model":
        """The same model in another number type."""
        return Model(*map(numbers.array, self.matrices))

    def in_basis(self, T: Matrix) -> "Model":
        """(T⁻¹AT, T⁻¹B, CT, T⁻¹L), Section 3.2."""
        T_inverse = inverse(T)
        return Model(T_inverse @ self.A @ T, T_inverse @ self.B, self.C @ T, T_inverse @ self.L)


def make_system(
    A: Any,
    B: Any,
    C: Any,
    Q: Any = None,
    R: Any = None,
    sigma_w: Any = 1,
    sigma_z: Any = 1,
    sigma_u: Any = 1,
    name: str = "",
) -> System:
    """A checked system in exact fractions, from lists of rows, arrays or (for 1 × 1) scalars.

    Entries are numbers, decimal strings or "p/q". Q and R default to the identity.
    """
    A, B, C = read_matrix("A", A), read_matrix("B", B), read_matrix("C", C)
    Q = RATIONAL.identity(len(C)) if Q is None else read_matrix("Q", Q)
    R = RATIONAL.identity(B.shape[1]) if R is None else read_matrix("R", R)
    w, z, u = map(_scale, SCALE_NAMES, (sigma_w, sigma_z, sigma_u))
    system = System(A, B, C, Q, R, w, z, u, name)
    return replace(system, Q=_weight("Q", Q, definite=False), R=_weight("R", R, definite=True))


def _scale(name: str, value: Any) -> Scalar:
    scale = read_number(name, value)
    if scale <= 0:
        raise InputError(f"{name} is a standard deviation and must be positive")
    return scale


def _weight(name: str, W: Matrix, definite: bool) -> Matrix:
    """W, symmetrised. Asymmetry or a negative eigenvalue of Q at float64's level is forgiven."""
    from ..numbers.multiprecision import multiprecision

    slack = abs(W).max() * RATIONAL.scalar(_ROUNDED_WEIGHT_TOLERANCE)
    if abs(W - W.T).max() > slack:
        raise InputError(f"{name} must be symmetric")
    symmetric: Matrix = (W + W.T) / 2
    if slack and np.linalg.eigvalsh((symmetric / slack).astype(float))[0] > _PLAINLY_DEFINITE:
        return symmetric
    numbers = multiprecision(700)
    least = symmetric_eigenvalues(numbers.array(W))[-1]
    floor = numbers.scalar(slack) * (numbers.scalar(10) ** -650 if definite else -1)
    if least < floor or (definite and least == 0):
        kind = "definite" if definite else "semidefinite"
        raise InputError(f"{name} must be positive {kind}, but has eigenvalue {float(least):.3g}")
    return symmetric
