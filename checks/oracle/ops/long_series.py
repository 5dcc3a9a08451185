"""The reference's sums and recursions, rearranged so that 10,000 steps take seconds.

Each formula still comes from `reference`. The tests hold every function against its literal loop.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, cast

import flint
import numpy as np

from ....reference.control import forms
from ....reference.control.system import Model
from ....reference.identification.arx import check_samples, interleaving
from ....reference.identification.least_squares import ArxEstimate
from ....reference.numbers.arithmetic import Matrix, Scalar, Series, Vector
from ....reference.numbers.linalg import solve
from ....reference.numbers.multiprecision import Multiprecision
from ....reference.solvers.arb_matrices import to_arb


def iterate(
    numbers: Multiprecision, step: Callable[..., Sequence[Matrix]], state: Vector, *drives: Series
) -> list[Any]:
    """The last state of a linear `step(state, *drives)`, and the series of its other results.

    The step returns the next state first. The drives may be exact or rounded.
    """
    n, drive = len(state), np.hstack(drives)
    edges = np.cumsum([n, *(X.shape[1] for X in drives)]).tolist()
    parts = step(*np.split(numbers.identity(edges[-1]), edges[:-1]))
    with flint.ctx.workprec(numbers.bits + 64):
        G, now, rows = to_arb(np.vstack(parts)), list(map(_ball, state)), []
        for row in drive.tolist():
            results = (G * flint.arb_mat(edges[-1], 1, [*now, *map(_ball, row)])).mid().entries()
            now = results[:n]
            rows += results[n:]
        table = numbers.from_arb(flint.arb_mat(len(drive), G.nrows() - n, rows))
    return [
        numbers.array(now),
        *np.hsplit(table, np.cumsum(list(map(len, parts[1:-1])), dtype=int)),
    ]


def _ball(x: Scalar) -> Any:
    return flint.arb(x.numerator) / x.denominator if isinstance(x, Fraction) else flint.arb(x)


def long_filter(
    numbers: Multiprecision, model: Model, y: Series, u: Series
) -> tuple[Series, Series]:
    """`forms.kalman_filter`."""

    def step(x_predicted: Matrix, y_t: Matrix, u_t: Matrix) -> list[Matrix]:
        x_filtered = forms.measurement_update(model, x_predicted, y_t)
        return [forms.time_update(model, x_filtered, u_t), x_predicted, x_filtered]

    last, predicted, filtered = iterate(numbers, step, numbers.zeros(len(model.A)), y, u)
    return np.vstack([predicted, last]), filtered


def lagged_sums(numbers: Multiprecision, f: Series, H: int) -> Matrix:
    """Σ g_t g_tᵀ over t ≥ H, for g_t = (f_t, …, f_{t−H}), summed in integers and rounded once.

    A block differs from the one above and to its left by a first and a last sample.
    """
    ratios = list(map(_ratio, f.flat))
    common = math.lcm(*{denominator for _, denominator in ratios})
    (steps, d), whole = f.shape, [flint.fmpz(a * (common // b)) for a, b in ratios]

    def lagged(k: int) -> Any:
        return flint.fmpz_mat(steps - H, d, whole[(H - k) * d : (steps - k) * d])

    now, f = lagged(0).transpose(), np.array(whole, dtype=object).reshape(steps, d)
    blocks = [np.hstack([np.array((now * lagged(k)).tolist(), dtype=object) for k in range(H + 1)])]
    first, last = f[:H][::-1], f[steps - H :][::-1]
    for i in range(H):
        shifted = blocks[i][:, :-d] + np.outer(first[i], first) - np.outer(last[i], last)
        blocks.append(np.hstack([blocks[0][:, (i + 1) * d : (i + 2) * d].T, shifted]))
    sums: Matrix = numbers.array(np.frompyfunc(int, 1, 1)(np.vstack(blocks))) / numbers.scalar(
        common**2
    )
    return sums


def _ratio(x: Scalar) -> tuple[int, int]:
    if isinstance(x, Fraction | int):
        return x.numerator, x.denominator
    sign, mantissa, exponent, _ = x._mpf_
    whole = int(-mantissa if sign else mantissa)
    return (whole << exponent, 1) if exponent >= 0 else (whole, 1 << -exponent)


def long_estimate(
    numbers: Multiprecision, y: Series, u: Series, H: int, lam: Scalar
) -> ArxEstimate:
    """`estimate_arx`, on exact or rounded data."""
    check_samples(y, H)
    (steps, m), p, lam = y.shape, u.shape[1], numbers.scalar(lam)
    unused = np.zeros((1, p), dtype=object)  # u_t is in no regressor.
    sums = lagged_sums(numbers, np.hstack([y, np.vstack([u[: steps - 1], unused])]), H)
    past = m + p + np.argsort(interleaving(m, p, H))
    V = sums[np.ix_(past, past)]
    V[np.diag_indices(len(V))] += lam
    return ArxEstimate(solve(V, sums[past, :m]).T, V, steps - 1, H, lam)


def quadratic_sum(numbers: Multiprecision, q: Callable[[Vector], Vector], rows: Series) -> Vector:
    """Σ q(v) over the rows v, where each entry of q is a quadratic form plus a constant.

    The sum depends on the rows only through G = Σ v vᵀ, and tr(WG) is found by polarisation.
    """
    steps, size = rows.shape
    if steps <= 2 * size:
        return cast(Vector, sum(map(q, rows)))
    G = lagged_sums(numbers, rows, 0)
    scale = abs(G).max() or 1
    pairs = zip(numbers.identity(size) * numbers.sqrt(scale), G / numbers.sqrt(scale), strict=True)
    total: Vector = steps * q(numbers.zeros(size)) + sum(q(e + g) - q(e - g) for e, g in pairs) / 4
    return total
