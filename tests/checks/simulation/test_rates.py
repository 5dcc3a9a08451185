import math

import numpy as np
import pytest

from lqgopt.checks import fit_rate
from lqgopt.reference import InputError

T = 10.0 ** np.arange(12, 21)


def noisy(rng, exponent, runs):
    """Constants with a Cauchy logarithm, and a wander about the power law."""
    level = np.clip(rng.standard_cauchy((runs, 1)), -50, 50)
    return T**exponent * np.exp(level + 0.2 * rng.standard_normal((runs, len(T))).cumsum(axis=1))


@pytest.mark.parametrize(("exponent", "rate"), [(1 / 2, "√T"), (2 / 3, "T^{2/3}"), (1, "T")])
def test_three_rates_are_told_apart_even_with_a_logarithm(exponent, rate):
    assert fit_rate(T, np.log(T) * noisy(np.random.default_rng(0), exponent, 12)).rate == rate


@pytest.mark.parametrize("runs", [6, 9, 25])
def test_the_interval_covers_the_true_exponent(runs):
    rng = np.random.default_rng(runs)
    fits = [fit_rate(T, noisy(rng, 0.5, runs)) for _ in range(300)]
    assert 0.92 < np.mean([fit.low <= 0.5 <= fit.high for fit in fits]) < 0.995


def test_few_or_unstable_runs_settle_nothing():
    assert fit_rate(T, [T**0.5] * 5).rate is None
    fit = fit_rate(T, [T**0.5] * 5 + [T * math.inf])
    assert (fit.exponent, fit.high, fit.rate) == (pytest.approx(0.5), math.inf, None)


@pytest.mark.parametrize(
    ("horizons", "regrets"),
    [([5, 5], [[1, 2]]), ([1, 2], []), ([1, 2], [[1]]), ([1, 2], [[-1, 2]])],
)
def test_bad_data_is_refused(horizons, regrets):
    with pytest.raises(InputError, match="a rate needs"):
        fit_rate(horizons, regrets)
