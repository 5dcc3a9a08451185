"""A state basis in which Assumption 2.3 holds, and what it does to the noise model.

With x = T x′ the plant becomes (T⁻¹AT, T⁻¹B, CT), with the same map from u to y. But the paper's
process noise is σ_w² I in whichever basis is given. Declaring it so in the new basis makes it
σ_w² TTᵀ in the old one, which changes L and J*. The search takes that change of L into account.
It runs in float64; the basis that it proposes is then checked on the exact new system.
"""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace

import flint
import numpy as np
import scipy.linalg
import scipy.optimize
from flint import arb_mat

from ..reference.control.assumptions import Assumptions, check_in_basis
from ..reference.control.system import System
from ..reference.errors import NoSolutionError
from ..reference.numbers.arithmetic import Matrix, Scalar, Vector
from ..reference.numbers.float64 import FLOAT64
from ..reference.numbers.linalg import norm, singular_values
from ..reference.numbers.multiprecision import multiprecision
from ..reference.numbers.rational import RATIONAL, from_fmpq_mat, to_fmpq_mat
from ..reference.solvers.arb_matrices import multiply, to_arb
from ..reference.solvers.float_riccati import float_doubling
from ..reference.solvers.loops import precise_lqg, rough_lqg
from ..reference.solvers.spectral_norm import spectral_norm

_DIGITS = 27
_SHARPNESS = (3, 30, 300)
_DISTORTION_WEIGHT = 0.02
_ITERATIONS = 150
_PATH_STEPS = 20
_BRIEF_WORK = 500_000
"""Over n², the evaluations in a brief search."""

LEAST_LARGE_ORDER = 13
"""From here a search uses quicker solvers, and ends as soon as it has a good margin."""


@dataclass(frozen=True, eq=False)
class ContractingBasis:
    """x = T x′, and the exact `system` in x′ with process noise σ_w² I there.

    In the old basis that noise has standard deviations from `noise_range[0]` to `noise_range[1]`
    times σ_w, by direction. T is scaled so that its total power at the outputs is as before, up
    to the rounding of T. `old_filter_norm` is ‖T⁻¹(A − ALC)T‖ with the old noise and its L.
    """

    T: Matrix
    system: System
    assumptions: Assumptions
    noise_range: tuple[Scalar, Scalar]
    old_filter_norm: Scalar
    old_J: Scalar
    new_J: Scalar


def contracting_basis(
    system: System,
    progress: Callable[[str], None] = lambda step: None,
    *,
    known: Assumptions | None = None,
    brief: bool = False,
) -> ContractingBasis | None:
    """A basis with ‖A − BK‖ < 1 and ‖A − ALC‖ < 1, or None if the search finds none.

    A must be stable. None is no proof that there is no such basis. On the path from I to the
    best basis found, the first is taken that has half of its margin, to distort the noise less.
    `known` is the system's `check_assumptions`, to save solving it again. A `brief` search gives
    up on a large system after a fixed amount of work, of about a second.
    """
    exact = system.to(RATIONAL)
    try:
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")
            T = _BasisOptimiser(exact.to(FLOAT64), brief).run(progress)
    except (ArithmeticError, ValueError):  # The plant is beyond float64, or is not stable.
        return None
    if T is None:
        return None
    A, B, C, basis = map(to_fmpq_mat, (exact.A, exact.B, exact.C, T))
    moved = replace(
        exact,
        A=from_fmpq_mat(basis.solve(A * basis)),
        B=from_fmpq_mat(basis.solve(B)),
        C=from_fmpq_mat(C * basis),
        name=f"{system.name} (contracting basis)".strip(),
    )
    assumptions = check_in_basis(
        moved, exact, 15, lambda step: progress(f"{step} in the new basis")
    )
    old, new = known.lqg if known else precise_lqg(exact), assumptions.lqg
    if assumptions.failures["2.3"] or old is None or new is None:
        return None
    numbers = multiprecision(_DIGITS)
    with flint.ctx.workprec(2 * numbers.bits):
        balls = arb_mat(basis), arb_mat(basis).inv()
        old_filter = multiply(balls[1], to_arb(old.model.A_bar), balls[0])
        most, inverse, size = (spectral_norm(X.mid(), _DIGITS) for X in (*balls, old_filter))
        least, most, size = map(numbers.scalar, (1 / inverse, most, size))
    return ContractingBasis(T, moved, assumptions, (least, most), size, old.J, new.J)


class _BasisOptimiser:
    """Minimises a smooth stand-in for the larger of the two norms, over T."""

    def __init__(self, system: System, brief: bool = False) -> None:
        self.is_large = system.n >= LEAST_LARGE_ORDER
        self.evaluations = _BRIEF_WORK / system.n**2 if brief and self.is_large else np.inf
        self.latest_norm = np.inf
        self.system, lqg = system, rough_lqg(system)
        self.closed_loop, self.old_filter = system.A - system.B @ lqg.K, lqg.model.A_bar
        gramian = FLOAT64.lyapunov(system.A.T, system.C.T @ system.C)
        gramian = gramian if gramian.any() else np.eye(system.n)
        self.power = gramian / gramian.trace()
        self.gap = 1 - max(map(FLOAT64.spectral_radius, (self.closed_loop, self.old_filter)))

    def run(self, progress: Callable[[str], None]) -> Matrix | None:
        I = np.eye(self.system.n)
        gramians = [FLOAT64.lyapunov(X, I) for X in (self.closed_loop, self.old_filter)]
        for attempt, T in enumerate([I, *map(np.linalg.cholesky, gramians)], 1):
            for sharpness in _SHARPNESS:
                progress(f"Searching for a contracting basis, start {attempt} of 3")
                T = scipy.optimize.minimize(
                    self.objective,
                    T.ravel(),
                    args=(sharpness / self.gap,),
                    jac=True,
                    method="L-BFGS-B",
                    callback=self.stop_if_done,
                    options={"maxiter": _ITERATIONS},
                ).x.reshape(I.shape)
                if self.is_done():
                    break
            if self.larger_norm(T) < 1:
                return self.gentlest(T)
            if self.evaluations <= 0:
                break
        return None

    def is_done(self) -> bool:
        return bool(
            self.evaluations <= 0 or (self.is_large and self.latest_norm < 1 - self.gap / 2)
        )

    def stop_if_done(self, entries: Vector) -> None:
        if self.is_done():
            raise StopIteration

    def gentlest(self, best: Matrix) -> Matrix | None:
        """The first (TTᵀ)^{s/2}, in short decimals, that has half of the best margin."""
        target = (1 + self.larger_norm(best)) / 2
        U, values, _ = np.linalg.svd(best)
        for s in np.linspace(0, 1, _PATH_STEPS + 1):
            T = self.scaled((U * values**s) @ U.T)
            if self.larger_norm(T) <= target:
                first = 2 - int(np.floor(np.log10(singular_values(T)[-1])))
                for places in range(first, first + 10):
                    if self.larger_norm(np.round(T, places)) <= target:
                        return RATIONAL.array([[f"{x:.{places}f}" for x in row] for row in T])
        return None

    def scaled(self, T: Matrix) -> Matrix:
        result: Matrix = T / np.sqrt((T.T @ self.power @ T).trace())
        return result

    def filter(self, T: Matrix) -> tuple[Matrix, Matrix]:
        """A − ALC and CᵀΣ_e⁻¹C in the old basis, for process noise σ_w² TTᵀ."""
        A, C = self.system.A, self.system.C
        W, Z = self.system.sigma_w**2 * T @ T.T, self.system.sigma_z**2 * np.eye(len(C))
        riccati = float_doubling if self.is_large else scipy.linalg.solve_discrete_are
        Sigma = riccati(A.T, C.T, (W + W.T) / 2, Z)
        information = C.T @ np.linalg.solve(C @ Sigma @ C.T + Z, C)
        return A - A @ Sigma @ information, information

    def larger_norm(self, T: Matrix) -> float:
        loops = self.closed_loop, self.filter(self.scaled(T))[0]
        return max(float(norm(np.linalg.solve(T, X @ T))) for X in loops)

    def objective(self, entries: Vector, order: float) -> tuple[float, Vector]:
        """The log of both loops' Schatten norm of this order, plus a price on cond(T)."""
        raw = entries.reshape(self.system.A.shape)
        T, self.evaluations = self.scaled(raw), self.evaluations - 1
        try:
            T_inverse, (A_bar, information) = np.linalg.inv(T), self.filter(T)
            loops = np.array([T_inverse @ X @ T for X in (self.closed_loop, A_bar)])
            U, values, Vt = np.linalg.svd(loops)
        except (ValueError, NoSolutionError):
            return np.inf, np.zeros_like(entries)
        largest = self.latest_norm = values.max()
        total = ((values / largest) ** order).sum()
        value = np.log(largest) + np.log(total) / order
        slopes = (U * ((values / largest) ** (order - 1) / (total * largest))[:, None, :]) @ Vt
        gradient = T_inverse.T @ (loops.mT @ slopes - slopes @ loops.mT).sum(axis=0)

        # Through L: dĀ = −Ā dΣ CᵀΣ_e⁻¹C and dΣ = Ā dΣ Āᵀ + dW, so the adjoint is one Lyapunov sum.
        by_Sigma = -A_bar.T @ T_inverse.T @ slopes[1] @ T.T @ information
        by_W = scipy.linalg.solve_discrete_lyapunov(A_bar.T, by_Sigma + by_Sigma.T)
        gradient += self.system.sigma_w**2 * by_W @ T

        price, size, inverse_size = (
            _DISTORTION_WEIGHT * self.gap,
            (T**2).sum(),
            (T_inverse**2).sum(),
        )
        value += price * np.log(size * inverse_size) / 2
        gradient += price * (T / size - T_inverse.T @ T_inverse @ T_inverse.T / inverse_size)

        gradient -= (gradient * T).sum() * self.power @ T  # Through the scaling of T.
        return value / self.gap, gradient.ravel() * np.sqrt(size / (raw**2).sum()) / self.gap
