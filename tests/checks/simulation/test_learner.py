import numpy as np
import pytest
from numpy.testing import assert_allclose

from lqgopt.checks import Learner
from lqgopt.reference import (
    FLOAT64,
    InputError,
    PrecisionError,
    make_system,
    multiprecision,
    solve_lqg,
)
from lqgopt.reference.identification.least_squares import estimate_arx
from lqgopt.reference.numbers.linalg import symmetric_eigenvalues


def test_it_learns_a_plant_that_it_was_not_told_of():
    learner = Learner(make_system("0.1", 1, 1), 8000, "dither", warmup=2000, H=8)
    rng, x, y, u = np.random.default_rng(0), 0.0, [], []
    for _ in range(8001):
        y.append([x + rng.standard_normal()])
        u.append(learner.step(y[-1]))
        x = 0.8 * x - 2 * u[-1][0] + rng.standard_normal()
    assert [decision.start for decision in learner.decisions] == [0, 2000, 4000, 8000]
    last, true = learner.decisions[-1], solve_lqg(make_system("0.8", -2, 1).to(FLOAT64))
    assert_allclose(last.arx.M_hat, estimate_arx(np.array(y), np.array(u), 8, 1).M_hat, atol=1e-10)
    assert_allclose(last.controller.K @ last.controller.model.L, true.K @ true.L, rtol=0.1)


@pytest.mark.parametrize("bad", [[1, 2], np.nan, "1", 1j, None, 1e200, []])
def test_a_refused_output_changes_nothing(bad):
    disturbed, plain = (Learner(make_system("0.5", 1, 1), 100, "ce") for _ in range(2))
    for y in np.random.default_rng(1).standard_normal(40):
        with pytest.raises(InputError, match=r"^y "):
            disturbed.step(bad)
        assert disturbed.step(y) == plain.step([y])


def sinusoid(size):
    """Any three outputs in a row are tied, but for noise of size 1."""
    return size * np.cos(np.arange(1201)) + np.random.default_rng(2).standard_normal(1201)


def test_nearly_dependent_outputs_give_the_estimate_of_sixty_digits():
    learner, y = Learner(make_system("0.5", 1, 1), 2000, "ce", warmup=1200, H=4), sinusoid(1e8)
    u, numbers = [learner.step(output) for output in y], multiprecision(60)
    exact = estimate_arx(numbers.array(y[:, np.newaxis]), numbers.array(u), 4, 1)
    assert_allclose(learner.decisions[-1].arx.M_hat, FLOAT64.array(exact.M_hat), atol=1e-6)
    least = float(symmetric_eigenvalues(exact.V)[-1])
    assert learner.decisions[-1].sigma_min_V == pytest.approx(least, rel=1e-6)


def test_outputs_too_dependent_for_float64_are_refused_each_time():
    learner, y = Learner(make_system("0.5", 1, 1), 2000, "ce", warmup=1200, H=4), sinusoid(1e13)
    for output in y[:-1]:
        learner.step(output)
    for _ in range(2):
        with pytest.raises(PrecisionError, match="too nearly dependent"):
            learner.step(y[-1])
