"""Theorems H.1 and H.2. With two-valued noise, a probability is a finite sum over paths."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ....bounds.repairs.lemmas import self_normalised_level
from ....reference.algorithm.noise import Noise
from ....reference.control.system import System
from ....reference.errors import InputError, PrecisionError
from ....reference.numbers.arithmetic import Arithmetic, Matrix, Scalar, Series, Vector
from ....reference.numbers.float64 import FLOAT64
from ....reference.numbers.linalg import (
    inverse,
    maximum,
    norm,
    singular_values,
    solve,
    spectral_radius,
    symmetric_eigenvalues,
    symmetrised,
)
from ...engine.literal import Engine
from ...engine.regression import WORST_CONDITION
from ..base.forms import Event, Experiment, Inequality, Measurement, Trial
from ..base.instances import Array, Count, Fields, Instance, Real
from ..base.runs import worst_pair

_MAX_TERMS = 10
_MAX_DIMENSION = 8
_INVERTIBLE = 1e-6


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


def _autoregression(instance: Instance, numbers: Arithmetic) -> Trial:
    """m_k = A m_{k−1} + b η_k from m₀ = b, with η ~ N(0, 1): the regressors depend on the noise."""
    A, b, steps = numbers.array(instance["A"]), numbers.array(instance["b"]), instance["steps"]
    lam, delta, one = map(numbers.scalar, (instance["lam"], instance["delta"], 1))
    if b.shape[1] != 1 or len(b) > _MAX_DIMENSION:
        raise InputError(f"b must be one column of at most {_MAX_DIMENSION} entries")
    system, d = System(A, b, b.T, np.eye(1), np.eye(1), one, one, one), len(b)
    if spectral_radius(A) > 1:
        raise InputError("the regressors must not grow exponentially")

    def simulate(engine: Engine, rng: np.random.Generator) -> tuple[Series, Series]:
        eta = numbers.array(rng.standard_normal((steps, 1)))
        return engine.warm_up(system, Noise(b[:, 0], np.zeros((steps, d)), 0 * eta, eta)).x, eta

    def measure(run: tuple[Series, Series]) -> tuple[Scalar, Scalar]:
        m, eta = run
        S, V = np.cumsum(eta * m, axis=0), lam * numbers.identity(d)
        V_bar = V + np.cumsum(m[:, :, np.newaxis] * m[:, np.newaxis], axis=0)

        def sides(t: int) -> tuple[Scalar, Scalar]:
            size = S[t] @ solve(V_bar[t], S[t, :, np.newaxis])[:, 0]
            return size, self_normalised_level(V, V_bar[t], 1, delta)

        if numbers is not FLOAT64:
            return worst_pair(map(sides, range(steps)))
        if d > 1 and not V_bar[-1].trace() < WORST_CONDITION * lam:
            raise PrecisionError("λ is lost in the rounding of V̄")
        sizes = np.einsum("ti,ti->t", S, np.linalg.solve(V_bar, S[..., np.newaxis])[..., 0])
        levels = np.linalg.slogdet(V_bar / lam)[1] - 2 * np.log(delta)
        return sides(int(np.argmax(sizes / levels)))

    return Trial(simulate, lambda _: Event(measure, delta, {}))


MATRIX_AZUMA = Inequality(
    "thm-H.1",
    {"A": Array(), "t": Real(), "q": Real(0, 1)},
    _matrix_azuma,
    "the chance that λ_max reaches t",
    "d exp(−t²/8σ²)",
)
_DESIGN: Fields = {"m": Array(), "lam": Real(), "delta": Real(0, 1)}
_FAILS = "the chance that the bound fails at some t"
SELF_NORMALISED = Inequality("thm-H.2", _DESIGN, partial(_self_normalised, False), _FAILS, "δ")
SELF_NORMALISED_REPAIR = Inequality(
    "thm-H.2/repair", _DESIGN, partial(_self_normalised, True), _FAILS, "δ"
)
AUTOREGRESSION = Experiment(
    "autoregression",
    {"A": Array(), "b": Array(), "steps": Count(1, 400), "lam": Real(), "delta": Real(0, 1)},
    _autoregression,
    {"thm-H.2/repair-adapted": ("S_tᵀ V̄_t⁻¹ S_t at the worst t", "its bound")},
)

STATEMENTS = (MATRIX_AZUMA, SELF_NORMALISED, SELF_NORMALISED_REPAIR, AUTOREGRESSION)
