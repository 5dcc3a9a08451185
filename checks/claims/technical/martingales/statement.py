"""Theorems H.1 and H.2: what is asserted, on one instance."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from lqgopt.checks.evidence.decide import worst_pair
from lqgopt.checks.evidence.instances import Array, Count, Fields, Instance, Real
from lqgopt.checks.evidence.statements import (
    Event,
    Experiment,
    Inequality,
    Measurement,
    Probability,
)
from lqgopt.reference.control.system import System
from lqgopt.reference.errors import InputError, PrecisionError
from lqgopt.reference.limits import WORST_CONDITION
from lqgopt.reference.noise import Noise
from lqgopt.reference.numbers.arithmetic import Arithmetic, Matrix, Scalar, Series, Vector
from lqgopt.reference.numbers.float64 import FLOAT64
from lqgopt.reference.numbers.linalg import (
    inverse,
    log,
    log_det,
    maximum,
    norm,
    singular_values,
    solve,
    spectral_radius,
    symmetric_eigenvalues,
    symmetrised,
)

if TYPE_CHECKING:
    from lqgopt.checks.simulation.engines.literal import Engine

_MAX_TERMS = 10
_MAX_DIMENSION = 8
_INVERTIBLE = 1e-6
_DESIGN: Fields = {"m": Array(), "lam": Real(), "delta": Real(0, 1)}
_FAILS = "the chance that the bound fails at some t"


def self_normalised_level(V: Matrix, V_bar: Matrix, R: Scalar, delta: Scalar) -> Scalar:
    """2R² log(det(V̄_t)^½ det(V)^{−½}/δ). It bounds S_tᵀ V̄_t⁻¹ S_t, not S_tᵀ V_t⁻¹ S_t."""
    return R**2 * (log_det(V_bar) - log_det(V) - 2 * log(delta, like=V))


def exponential(x: Scalar) -> Scalar:
    """eˣ, for a ball or a float."""
    return x.exp() if hasattr(x, "exp") else np.exp(float(x))


def _chance_of_crossing(
    steps: list[Matrix] | list[Vector],
    outcomes: list[tuple[Scalar, Scalar]],
    crossed: Callable[[int, Matrix], bool],
) -> Scalar:
    """P(crossed(t, Σ_{k≤t} η_k steps[k]) for some t), where η has these (value, chance) pairs.

    In balls a path counts only if it certainly crosses, so the result is a lower bound.
    """
    if len(steps) > _MAX_TERMS or len(steps[0]) > _MAX_DIMENSION:
        raise InputError(f"at most {_MAX_TERMS} terms in {_MAX_DIMENSION} dimensions are summed")
    total, paths = 0 * outcomes[0][1], [(0 * steps[0], 1)]
    for t, step in enumerate(steps):
        longer = [(S + eta * step, p * q) for S, p in paths for eta, q in outcomes]
        paths = []
        for S, p in longer:
            if crossed(t, S):
                total = total + p
            else:
                paths.append((S, p))
    return total


def _matrix_azuma(instance: Instance, numbers: Arithmetic) -> Measurement:
    """X_k = η_k A_k until λ_max of the sum reaches t, and 0 from then on.

    The A_k are the symmetric parts of the square blocks of `A`. η has mean 0 and |η| ≤ 1, and is
    positive with chance q. So every instance meets the hypotheses.
    """
    stack = numbers.array(instance["A"])
    d, t, q = stack.shape[1], numbers.scalar(instance["t"]), numbers.scalar(instance["q"])
    if len(stack) % d:
        raise InputError("A must be a stack of square matrices")
    A = [symmetrised(block) for block in np.split(stack, len(stack) // d)]
    variance = norm(np.sum([X @ X for X in A], axis=0))
    if not variance > 0:
        raise InputError("some A_k must not be zero")
    larger = maximum(q, 1 - q)
    outcomes = [((1 - q) / larger, q), (-q / larger, 1 - q)]
    chance = _chance_of_crossing(A, outcomes, lambda _, S: bool(symmetric_eigenvalues(S)[0] >= t))
    return Measurement(chance, d * exponential(-(t**2) / (8 * variance)))


MATRIX_AZUMA = Inequality(
    "thm-H.1",
    {"A": Array(), "t": Real(), "q": Real(0, 1)},
    _matrix_azuma,
    "the chance that λ_max reaches t",
    "d exp(−t²/8σ²)",
)


def _self_normalised(regularised: bool, instance: Instance, numbers: Arithmetic) -> Measurement:
    """The rows of `m` are the regressors, V = λI, and η = ±1, which has R = 1.

    As printed, only the times at which V_t is safely invertible count.
    """
    m, delta = numbers.array(instance["m"]), numbers.scalar(instance["delta"])
    V = numbers.scalar(instance["lam"]) * numbers.identity(m.shape[1])
    tests = {}
    for t in range(min(len(m), _MAX_TERMS)):
        V_t = m[: t + 1].T @ m[: t + 1]
        values = singular_values(V_t)
        if regularised or values[-1] > _INVERTIBLE * values[0]:
            weight = inverse(V + V_t if regularised else V_t)
            tests[t] = weight, self_normalised_level(V, V + V_t, 1, delta)

    def crossed(t: int, S: Vector) -> bool:
        return t in tests and bool(S @ tests[t][0] @ S > tests[t][1])

    half = numbers.scalar("1/2")
    return Measurement(_chance_of_crossing(list(m), [(1, half), (-1, half)], crossed), delta)


def _regressors(instance: Instance, numbers: Arithmetic) -> tuple[System, Instance]:
    """m_k = A m_{k−1} + b η_k from m₀ = b, with η ~ N(0, 1): the regressors depend on the noise."""
    A, b, one = numbers.array(instance["A"]), numbers.array(instance["b"]), numbers.scalar(1)
    if b.shape[1] != 1 or len(b) > _MAX_DIMENSION:
        raise InputError(f"b must be one column of at most {_MAX_DIMENSION} entries")
    system = System(A, b, b.T, np.eye(1), np.eye(1), one, one, one)
    if spectral_radius(A) > 1:
        raise InputError("the regressors must not grow exponentially")
    return system, instance


def _walk(
    setup: tuple[System, Instance], engine: "Engine", rng: np.random.Generator
) -> tuple[Series, Series]:
    system, steps = setup[0], setup[1]["steps"]
    eta = system.numbers.array(rng.standard_normal((steps, 1)))
    noise = Noise(system.B[:, 0], np.zeros((steps, system.n)), 0 * eta, eta)
    return engine.warm_up(system, noise).x, eta


def _stays_below_level(setup: tuple[System, Instance]) -> Event:
    numbers, d = setup[0].numbers, setup[0].n
    lam, delta = (numbers.scalar(setup[1][name]) for name in ("lam", "delta"))

    def measure(run: tuple[Series, Series]) -> tuple[Scalar, Scalar]:
        m, eta = run
        S, V = np.cumsum(eta * m, axis=0), lam * numbers.identity(d)
        V_bar = V + np.cumsum(m[:, :, np.newaxis] * m[:, np.newaxis], axis=0)

        def sides(t: int) -> tuple[Scalar, Scalar]:
            size = S[t] @ solve(V_bar[t], S[t, :, np.newaxis])[:, 0]
            return size, self_normalised_level(V, V_bar[t], 1, delta)

        if numbers is not FLOAT64:
            return worst_pair(map(sides, range(len(m))))
        if d > 1 and not V_bar[-1].trace() < WORST_CONDITION * lam:
            raise PrecisionError("λ is lost in the rounding of V̄")
        sizes = np.einsum("ti,ti->t", S, np.linalg.solve(V_bar, S[..., np.newaxis])[..., 0])
        levels = np.linalg.slogdet(V_bar / lam)[1] - 2 * np.log(delta)
        return sides(int(np.argmax(sizes / levels)))

    return Event(measure, delta, {})


SELF_NORMALISED = Inequality("thm-H.2", _DESIGN, partial(_self_normalised, False), _FAILS, "δ")
SELF_NORMALISED_REPAIR = Inequality(
    "thm-H.2/repair", _DESIGN, partial(_self_normalised, True), _FAILS, "δ"
)
AUTOREGRESSION = Experiment(
    "autoregression",
    {"A": Array(), "b": Array(), "steps": Count(1, 400), "lam": Real(), "delta": Real(0, 1)},
    _regressors,
    _walk,
)
ADAPTED_REPAIR = Probability(
    "thm-H.2/repair-adapted",
    AUTOREGRESSION,
    _stays_below_level,
    "S_tᵀ V̄_t⁻¹ S_t at the worst t",
    "its bound",
)
