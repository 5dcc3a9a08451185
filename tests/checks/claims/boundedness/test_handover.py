import numpy as np
import pytest
from scipy.stats import norm

from lqgopt.checks.claims.boundedness.lemma_4_1.statement import (
    COVERAGE_AT_HANDOVER,
    OUTPUT_AT_HANDOVER,
    STATE_AT_HANDOVER,
)
from lqgopt.checks.claims.common.covariance import regressor_covariance
from lqgopt.checks.claims.common.derived import DerivedQuantities
from lqgopt.checks.claims.common.draws.settings import FULL_REGIME, SHARP_SENSOR
from lqgopt.checks.claims.common.regime import FULL_WARM_UP, H_RULE, REGIME_FIELDS
from lqgopt.checks.claims.common.scalar_warm_up import chance_of_large_error, covariance_limits
from lqgopt.checks.claims.excitation.lemma_3_1.statement import ANY_HISTORY
from lqgopt.checks.claims.excitation.lemma_3_2.statement import FIRST_EPOCH
from lqgopt.checks.evidence.decide import decide
from lqgopt.checks.evidence.instances import read_instance, scalar_system
from lqgopt.checks.simulation.engines.fast import FAST
from lqgopt.reference import FLOAT64, InputError, LqgOptSettings, draw_noise

from support.systems import SCALAR, TALL

LOUD = {**SHARP_SENSOR, **FULL_REGIME, "sigma_u": 10_000}


def decided(inequality, **changes):
    return decide(inequality, read_instance(inequality.fields, LOUD | changes))


def test_the_chance_of_a_large_output_is_a_gaussian_tail():
    lqg = DerivedQuantities(read_instance(REGIME_FIELDS, LOUD), FLOAT64).lqg
    # Δ̄ is below 1e-30 here. For n = 1, ρ is |A − BK| in any basis, and ζ is L in the system's.
    rho, zeta = 0.9 - lqg.K.item(), lqg.L.item()
    noise = (np.sqrt(lqg.Sigma.item()) + 1e-6) * np.sqrt(2 * np.log(2e150 / 0.05))
    Y_tilde = rho * 2 * zeta * noise / (1 - rho) + noise
    expected = 2 * norm.sf(Y_tilde / np.sqrt((1 + 1e8) / (1 - 0.81)))
    decision = decided(OUTPUT_AT_HANDOVER)
    assert decision.refutes
    assert float(decision.left) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("changes", "unmet"),
    [
        ({"T_w": "1e100"}, FULL_WARM_UP),
        ({"H": 20}, H_RULE),
        ({"T": "1e120"}, "the first epoch ends within the horizon"),
    ],
)
def test_each_hypothesis_is_checked(changes, unmet):
    assert decided(STATE_AT_HANDOVER, **changes).relaxed == (unmet,)


def test_a_quiet_warm_up_breaks_nothing():
    assert not decided(STATE_AT_HANDOVER, sigma_u=1).violated


def test_a_system_near_its_own_realisation_is_not_shown_to_be_outside():
    # With one output, SysId's basis has C² ≈ F² + B², which (0.6, 0.8, 1) meets.
    changes = {"A": "0.6", "B": "0.8", "sigma_u": 1, "epsilon": "1e-8"}
    assert not decided(COVERAGE_AT_HANDOVER, **changes).violated


def test_the_closed_forms_refuse_a_larger_system():
    with pytest.raises(InputError, match="n = m = p = 1"):
        decided(OUTPUT_AT_HANDOVER, B=[[1, 2]], R=[[1, 0], [0, 1]])


def test_the_covariance_limits_enclose_the_spectrum():
    system = SCALAR.to(FLOAT64)
    values = np.linalg.eigvalsh(regressor_covariance(system, None, 60, True, system.sigma_u))
    mu, kappa = covariance_limits(system)
    assert mu <= values[0] <= values[-1] <= kappa < 1.5 * values[-1]


def test_the_tail_bound_is_not_trivial_and_holds_in_simulation():
    raw = {**scalar_system("0.01", "0.01", 1, sigma_w="0.01"), **FULL_REGIME, "H": 3, "T_w": 20_000}
    derived, rng = (
        DerivedQuantities(read_instance(REGIME_FIELDS, raw), FLOAT64),
        np.random.default_rng(0),
    )
    paths = (
        FAST.warm_up(derived.system, draw_noise(derived.system, 20_000, rng)) for _ in range(40)
    )
    errors = [np.linalg.norm(FAST.estimate(p.y, p.u, 3, 1).M_hat - derived.M) for p in paths]
    assert chance_of_large_error(derived, 0.2) < 0.5
    for epsilon in (0.005, 0.02, 0.2):
        assert np.mean(np.array(errors) > epsilon) <= chance_of_large_error(derived, epsilon)


def test_the_rank_count_says_nothing_with_one_input():
    assert not decided(FIRST_EPOCH).violated


def test_a_real_first_epoch_has_the_rank_that_the_count_gives():
    system, H, T_w = TALL.to(FLOAT64), 6, 800
    noise = draw_noise(system, 2 * T_w - 1, np.random.default_rng(1))
    path = FAST.lqgopt(system, LqgOptSettings(T_w, H, radius_scale=0), noise).trajectory
    f = np.hstack([path.y, path.u])
    phi = np.hstack([f[T_w - lag : -lag] for lag in range(1, H + 1)])
    assert np.linalg.matrix_rank(phi) <= system.m * H + system.n + H < phi.shape[1]


def test_a_starved_warm_up_misses_its_floor_in_simulation_as_the_bound_says():
    raw = {**scalar_system("0.99", 1000, "0.01"), "H": 30, "delta": "0.05", "T_w": "1e40"}
    instance = read_instance(ANY_HISTORY.fields, raw)
    decision, derived = decide(ANY_HISTORY, instance), DerivedQuantities(instance, FLOAT64)
    path = FAST.warm_up(
        derived.system, draw_noise(derived.system, 40_000, np.random.default_rng(0))
    )
    least = np.linalg.eigvalsh(FAST.estimate(path.y, path.u, 30, 0).V)[0]
    assert decision.refutes
    share = least / (40_000 * derived.sigma_o**2 / 2)
    assert share == pytest.approx(1 - float(decision.left), rel=0.1)
    assert decide(ANY_HISTORY, instance | {"T_w": 40_000}).relaxed == ("t ≥ T_o",)
