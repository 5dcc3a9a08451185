"""A run in which each epoch's sums are drawn from their large-sample law.

N steps under one controller add N·E[φφᵀ] to V_t. To ΦᵀE they add a Gaussian with covariance
N·E[φφᵀ] ⊗ Σ_e, and N times the mean of φ against the truncation bias. Left out are the
fluctuation of V_t, the transient at each switch, and the dependence between cost and estimate.
"""

from functools import cached_property

from ....reference.identification.least_squares import ArxEstimate
from ....reference.numbers.arithmetic import Arithmetic, Matrix, Scalar
from ....reference.numbers.float64 import FLOAT64
from ....reference.numbers.linalg import power, sqrt
from ....reference.numbers.multiprecision import multiprecision
from ..designer import LAMBDA, ControllerChoice, ControllerDesigner
from ..loop import ClosedLoop
from ..schedule import Progress
from ..seeds import stream
from .regression import Regression, start_regression
from .window import root, window_factor

FLOAT_HORIZON = 10**20
_GUARD_DIGITS = 40


def working_numbers(T: int) -> Arithmetic:
    """Float64 while it resolves a model error of 1/√T; then enough digits for a cost of 1/T."""
    return FLOAT64 if T <= FLOAT_HORIZON else multiprecision(len(str(T)) + _GUARD_DIGITS)


class AsymptoticSimulator:
    """Policies with one seed share the normal draws of each epoch."""

    def __init__(self, designer: ControllerDesigner, progress: Progress) -> None:
        self._designer, self._chosen = designer, designer.first()

    def decide(self, t: int) -> ControllerChoice:
        if t:
            error, V, sigma_min_V = self._regression.solve()
            lam = self._designer.system.numbers.scalar(LAMBDA)
            arx = ArxEstimate(self._designer.M + error, V, t, self._designer.schedule.H, lam)
            self._chosen = self._designer.decide(arx, sigma_min_V, self._chosen.controller)
        return self._chosen

    def advance(self, loop: ClosedLoop, start: int, end: int) -> Scalar:
        designer, numbers, H = self._designer, loop.system.numbers, self._designer.schedule.H
        rng, steps = stream(designer.seed, "asymptotic", start), end - start
        luck = numbers.scalar(rng.standard_normal()) * sqrt(steps * loop.cost_variance)
        if end <= designer.schedule.T:
            weight = sqrt(numbers.scalar(steps if start else steps - H + 1))
            G, X = window_factor(loop, H)
            draws = numbers.array(rng.standard_normal((G.shape[1], designer.system.m)))
            innovations = root(designer.lqg.Sigma_e)
            E = draws[:, : innovations.shape[1]] @ innovations.T + (self._bias @ X).T * weight
            self._regression.add(weight, G, E)
        return steps * loop.excess_cost + luck

    @cached_property
    def _bias(self) -> Matrix:
        """C Ā^H of eq. (8)."""
        model = self._designer.lqg.model
        bias: Matrix = model.C @ power(model.A_bar, self._designer.schedule.H)
        return bias

    @cached_property
    def _regression(self) -> Regression:
        designer, numbers = self._designer, self._designer.system.numbers
        return start_regression(designer.M, designer.schedule.H, numbers.scalar(LAMBDA))
