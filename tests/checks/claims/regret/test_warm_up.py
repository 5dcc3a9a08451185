import math

import numpy as np
import pytest

from lqgopt.bounds import solve_guarantee
from lqgopt.bounds.repairs.warmup_growth import warmup_exponent
from lqgopt.checks import load_system
from lqgopt.checks.claims.common.derived import DerivedQuantities
from lqgopt.checks.claims.excitation.lemma_3_2.statement import ONE_CONTROLLER, tie_second_moment
from lqgopt.checks.claims.regret.theorem_3_1.statement import REGRET_EXPONENT
from lqgopt.checks.claims.regret.warm_up.statement import WARM_UP_GROWTH, excitation_ceiling
from lqgopt.checks.evidence.decide import decide
from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, read_instance, scalar_system
from lqgopt.checks.simulation.engines.fast import FAST
from lqgopt.reference import FLOAT64, draw_noise, make_system, solve_lqg
from lqgopt.reference.solvers.excitation import sigma_min_closed_loop

SHARP = scalar_system("0.95", 1, 1, R=100, sigma_z="0.01")


def decided(inequality, raw):
    return decide(inequality, read_instance(inequality.fields, raw))


@pytest.mark.parametrize("name", ["scalar", "sharp-sensor"])
def test_the_solved_warm_up_grows_at_least_at_the_certified_power(name):
    system = load_system(name)
    early, late = (solve_guarantee(system, 10**k, digits=6).T_w for k in (10, 25))
    slope = float(late.context.log10(late / early)) / 15
    assert slope > warmup_exponent(solve_lqg(system.to(FLOAT64))) > 0


def test_the_exponent_in_closed_form():
    # With B = C = Q = R = 1 and unit noise the two Riccati equations are the same, so r = Ā.
    assert decided(WARM_UP_GROWTH, scalar_system("0.5", 1, 1)).left == 8
    assert decided(REGRET_EXPONENT, scalar_system("0.5", 1, 1)).refutes
    P = 100 * max(np.roots([1, 1 - 0.95**2 - 0.01, -0.01]))
    Sigma = 1e-4 * max(np.roots([1, 1 - 0.95**2 - 1e4, -1e4]))
    a = 8 * math.log(95 / (100 + P)) / math.log(0.95e-4 / (1e-4 + Sigma))
    found = decided(REGRET_EXPONENT, SHARP)
    assert (float(found.left), found.violated) == (pytest.approx(a), False)


def test_the_ceiling_falls_as_fast_as_sigma_c():
    system = make_system("0.8", 1, 1, R=5)
    lqg = solve_lqg(system.to(FLOAT64))
    ratios = [float(sigma_min_closed_loop(system, H)) / excitation_ceiling(lqg, H) for H in (8, 24)]
    assert all(1e-3 < ratio < 1 for ratio in ratios)


def test_hypotheses_are_refused():
    wide = {**scalar_system("0.7", [[1, "0.4"]], 1), "R": [[1, 0], [0, 1]]}
    assert decided(WARM_UP_GROWTH, wide).relaxed == ("K has rank p",)
    short = {**SHARP, "H": 5, "lam": 1, "delta": "0.05", "T_w": 1000, "T": "1e30"}
    found = decided(ONE_CONTROLLER, short)
    assert found.violated
    assert {"H meets its rule", "T_w reaches the eleven terms"} <= set(found.relaxed)


def test_one_controller_adds_no_excitation_after_the_warm_up():
    raw = scalar_system("0.9", "-0.7", 2, R=3, sigma_u=2)
    derived, T_w = DerivedQuantities(read_instance(SYSTEM_FIELDS, raw), FLOAT64), 500
    noise = draw_noise(derived.system, 200_000, np.random.default_rng(0))
    path = FAST.hand_over(derived.system, derived.lqg.controller, T_w, noise, 0 * noise.u)
    least = np.linalg.eigvalsh(FAST.estimate(path.y, path.u, 3, 1).V)[0] - 1
    assert T_w < least < (T_w + 1) * tie_second_moment(derived)
