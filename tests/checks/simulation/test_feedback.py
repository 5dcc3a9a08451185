import numpy as np
import pytest
from numpy.testing import assert_allclose

from lqgopt.checks.simulation.feedback import feedback_system
from lqgopt.reference import FLOAT64, Model, design_controller, solve_lqg
from lqgopt.reference.analysis.noise_evolution import G_2

from support.systems import EXAMPLES


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_loop_has_the_poles_of_the_printed_one_and_of_the_listening_filter(name):
    system, rng = EXAMPLES[name].to(FLOAT64), np.random.default_rng(0)
    true = solve_lqg(system).controller
    model = Model(*(X + 0.05 * rng.standard_normal(X.shape) for X in true.model.matrices))
    acting = design_controller(model, system.Q, system.R)
    expected = np.polymul(np.poly(G_2(system, acting, acting)), np.poly(true.model.A_bar))
    assert_allclose(np.poly(feedback_system(system, acting, true).A), expected, atol=1e-12)
