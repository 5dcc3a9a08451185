"""The steps of Appendix A, against closed forms, simulation and direct calculation."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg

from lqgopt.bounds.repairs.steps import T_G_repaired, gram_deviation, loop_gain
from lqgopt.checks.claims.common.covariance import expected_gram
from lqgopt.checks.claims.common.derived import DerivedQuantities
from lqgopt.checks.claims.common.draws.models import no_offsets
from lqgopt.checks.claims.excitation.azuma.statement import MARTINGALE, TAIL, energy_variance_floor
from lqgopt.checks.claims.excitation.closed_loop.instances import RESONANT
from lqgopt.checks.claims.excitation.closed_loop.statement import (
    CLOSENESS,
    GCL_RANK,
    GCL_RANK_REPAIR,
    LONG_HISTORY,
    rational_controller,
)
from lqgopt.checks.claims.excitation.lemma_3_2.statement import covering_base_repaired
from lqgopt.checks.claims.excitation.open_loop.statement import GOL_RANK
from lqgopt.checks.evidence.decide import decide
from lqgopt.checks.evidence.instances import (
    SYSTEM_FIELDS,
    read_instance,
    scalar_system,
    system_fields,
)
from lqgopt.reference.analysis.noise_evolution import G_2, G_cl
from lqgopt.reference.errors import PrecisionError
from lqgopt.reference.numbers.float64 import FLOAT64

from support.systems import SCALAR, TALL

SIMPLEST = {**scalar_system("0.5", 1, 1), "H": 3}


def decided(inequality, raw):
    return decide(inequality, read_instance(inequality.fields, raw))


def facts_of(raw, H=5):
    system = read_instance(SYSTEM_FIELDS, {name: raw[name] for name in SYSTEM_FIELDS})
    return DerivedQuantities({**system, "H": H}, FLOAT64)


def signal_map(derived, steps):
    """Rows (y_t, u_t) as functions of white noise, from x₀ ~ N(0, Σ), by running eq. (1)."""
    s = derived.system
    noise = iter(np.eye(s.n + steps * (s.n + s.m + s.p)))

    def fresh(size):
        return np.array([next(noise) for _ in range(size)])

    x, rows = np.linalg.cholesky(derived.lqg.Sigma) @ fresh(s.n), []
    for _ in range(steps):
        u = s.sigma_u * fresh(s.p)
        rows.append(np.vstack([s.C @ x + s.sigma_z * fresh(s.m), u]))
        x = s.A @ x + s.B @ u + s.sigma_w * fresh(s.n)
    return rows


def test_the_open_loop_floor_of_a_scalar_system():
    found = decided(GOL_RANK, SIMPLEST)
    assert float(found.left) == pytest.approx(1 / 2.5)
    assert not found.violated


def test_the_resonant_loop_has_a_scalar_power_and_a_null_vector():
    derived = facts_of(RESONANT)
    controller = rational_controller(derived.given)
    loop = np.linalg.matrix_power(G_2(derived.given, controller, controller), 12)
    assert (loop == Fraction(2, 9) ** 12 * np.eye(4, dtype=object)).all()
    s = derived.system
    P = scipy.linalg.solve_discrete_are(s.A, s.B, s.C.T @ s.C, s.R)
    assert controller.P.astype(float) == pytest.approx(P)
    # The two inputs are filtered copies of one output, so they obey a relation of first order.
    inputs = G_cl(s, derived.lqg.controller, 12)[[1, 2, 4, 5]]
    assert np.linalg.matrix_rank(inputs) == 3


def test_the_rank_is_lost_at_the_resonant_history_only():
    assert decided(GCL_RANK, RESONANT).refutes
    other = decided(GCL_RANK, {**RESONANT, "H": 7})
    assert not other.violated
    assert not other.relaxed


def test_the_repaired_premise_excludes_the_resonant_system():
    assert decided(GCL_RANK_REPAIR, RESONANT).relaxed


def test_an_irrational_riccati_solution_gives_no_exact_rank():
    with pytest.raises(PrecisionError, match="not short fractions"):
        rational_controller(SCALAR)


def test_a_long_history_helps_when_there_are_enough_states():
    assert not decided(LONG_HISTORY, system_fields(TALL)).violated


def test_the_correlation_of_successive_terms_matches_simulation():
    rng, steps = np.random.default_rng(0), 400_000
    u, w, z = rng.standard_normal((3, steps))
    y = np.convolve(u + w, [0, *0.5 ** np.arange(40)])[:steps] + z
    energy = np.convolve(y**2 + u**2, np.ones(3), "valid")
    found = float(decided(MARTINGALE, SIMPLEST).left)
    assert found == pytest.approx(np.corrcoef(energy[1:], energy[:-1])[0, 1], abs=0.01)


def test_the_expected_gram_matrix_by_running_the_system_on_noise():
    derived = facts_of(system_fields(TALL), H=3)
    rows = signal_map(derived, 9)
    windows = [np.vstack(rows[t - 3 : t][::-1]) for t in range(3, 10)]
    assert expected_gram(derived.system, None, derived.lqg.Sigma, derived.H, 9) == pytest.approx(
        sum(X @ X.T for X in windows)
    )


@pytest.mark.parametrize("pole", ["0.3", "-0.9", "0.99"])
def test_the_variance_floor_is_below_the_variance(pole):
    derived = facts_of(scalar_system(pole, 2, "0.7"))
    y = np.array([row[0] for row in signal_map(derived, 400)[2:]])
    exact = 2 * np.sum((y @ y.T) ** 2)
    assert exact / 50 < energy_variance_floor(derived, 400.0) < exact


def test_the_tail_argument_says_nothing_on_an_ordinary_system():
    assert decided(TAIL, {**SIMPLEST, "delta": "0.01", "T_w": "1e20"}).left == 0


def test_the_repaired_deviation_covers_the_true_gain():
    derived = facts_of(system_fields(TALL))
    gain = np.linalg.norm(np.vstack(signal_map(derived, 40)), 2)
    x = 15 * math.log(9) + math.log(40)
    least = 12 * gain**2 * (math.sqrt(40 * x) + x)
    assert least < gram_deviation(derived.constants, 3, 40) < 30 * least


@pytest.mark.parametrize("d", [1, 2, 3])
def test_a_greedy_net_lies_between_the_volume_bound_and_the_repair(d):
    points = np.random.default_rng(d).uniform(-6, 6, (20_000, d))
    points, centres = points[np.linalg.norm(points, axis=1) <= 6], 0
    while len(points):
        points, centres = points[np.linalg.norm(points - points[0], axis=1) > 1], centres + 1
    assert 6**d <= centres <= covering_base_repaired(6, 1) ** d


def test_the_loop_gain_bounds_the_impulse_response():
    derived = facts_of(system_fields(TALL))
    s, K, L = derived.system, derived.lqg.K, derived.lqg.L
    x, z, predicted, total = np.eye(2, 5), np.eye(3, 5, 2), np.zeros((2, 5)), 0
    for _ in range(200):
        y = s.C @ x + z
        filtered = predicted + L @ (y - s.C @ predicted)
        u = -K @ filtered
        total += np.linalg.norm(np.vstack([x, u, y]), 2)
        x, z, predicted = s.A @ x + s.B @ u, 0 * z, s.A @ filtered + s.B @ u
    assert total < loop_gain(derived.constants) < 30 * total


def test_the_repaired_term_is_infinite_without_excitation_or_contraction():
    c = facts_of(SIMPLEST).constants
    assert T_G_repaired(c, 3, 0.0, 1.0) == math.inf
    assert T_G_repaired(replace(c, rho=1.2), 3, 0.1, 1.0) == math.inf


def test_the_gap_from_an_error_in_B_against_a_simulated_impulse_response():
    raw = {**SIMPLEST, **no_offsets(), "dB": "1e-6"}
    K, L = (X[0, 0] for X in (facts_of(raw).lqg.K, facts_of(raw).lqg.L))

    def evolution(B):
        x, z, predicted, blocks = np.array([1.0, 0]), np.array([0, 1.0]), 0, []
        for _ in range(3):
            filtered = predicted + L * (x + z - predicted)
            blocks.append(np.array([x + z, -K * filtered]))
            x, z, predicted = 0.5 * x - B * K * filtered, 0, (0.5 - K) * filtered
        return np.vstack(
            [np.pad(np.hstack(blocks), [(0, 0), (2 * i, 6 - 2 * i)]) for i in range(3)]
        )

    found = decided(CLOSENESS, raw)
    gap = np.linalg.norm(evolution(1 + 1e-6) - evolution(1), 2)
    assert float(found.left) == pytest.approx(gap, rel=1e-4)
    assert float(found.right) == pytest.approx(scipy.linalg.svdvals(evolution(1))[-1] / 2, rel=1e-3)
    assert not found.relaxed


def test_a_model_beyond_the_radius_is_refused():
    found = decided(CLOSENESS, {**SIMPLEST, **no_offsets(), "dB": "0.1"})
    assert found.relaxed == ("the model is as close as T_G makes it",)
