"""G^ol, G^cl and G^cl_t, and their least singular values."""

from dataclasses import replace
from types import SimpleNamespace

import mpmath
import numpy as np
import pytest
from hypothesis import given

import lqgopt.reference as ref
from lqgopt.reference import FLOAT64, multiprecision
from lqgopt.reference.analysis.noise_evolution import (
    closed_loop_blocks,
    noise_variances,
    open_loop_blocks,
    time_varying_blocks,
)
from lqgopt.reference.solvers import excitation
from lqgopt.reference.solvers.excitation import model_excitation

from judges import transcription
from judges.whittle import shifted_rows_sigma_min
from support.plants import LQG_SOLUTIONS
from support.systems import (
    QUICK,
    SCALAR,
    SEEDS,
    SISO,
    SYSTEMS,
    TALL,
    WIDE,
    assert_digits,
    random_system,
)


def unrelated_controllers(s, seed, count):
    rng = np.random.default_rng(seed)
    shapes = [s.A.shape, s.B.shape, s.C.shape, s.C.T.shape, s.A.shape, s.B.T.shape]
    drawn = [[rng.uniform(-1, 1, shape) for shape in shapes] for _ in range(count)]
    return [ref.Controller(ref.Model(A, B, C, L), P, K) for A, B, C, L, P, K in drawn]


@QUICK
@given(SYSTEMS, SEEDS)
def test_against_the_transcription(system, seed):
    s, H = system.to(FLOAT64), 4
    lqg, plant = ref.solve_lqg(s), (s.A, s.B, s.C)
    assert_digits(ref.G_ol(s, H), transcription.G_ol(*plant, H), 14)
    assert_digits(ref.G_cl(s, lqg.controller, H), transcription.G_cl(*plant, lqg.K, lqg.L, H), 13)
    first, second, *rest = unrelated_controllers(s, seed, 6)
    schedule = [first] * 2 + [second] * 3 + rest
    models = [SimpleNamespace(**vars(c.model), K=c.K) for c in schedule]
    assert_digits(ref.G_cl_t(s, schedule, 8, H), transcription.G_cl_t(*plant, models, 8, H), 13)


def test_a_row_of_G_cl_t_is_the_response_of_a_simulated_loop():
    s, H, rng = WIDE.to(FLOAT64), 5, np.random.default_rng(1)
    schedule = unrelated_controllers(s, 2, H)
    w, z = rng.standard_normal((H, s.n)), rng.standard_normal((H, s.m))
    x, predicted = np.zeros(s.n), np.zeros(s.n)
    for t, now in enumerate(schedule):
        x = x + w[t]
        y = s.C @ x + z[t]
        filtered = predicted + now.model.L @ (y - now.model.C @ predicted)
        u = -now.K @ filtered
        x, predicted = s.A @ x + s.B @ u, now.model.A @ filtered + now.model.B @ u
    row = np.hstack(time_varying_blocks(s, schedule, H))
    assert_digits(row @ np.hstack([w, z])[::-1].ravel(), np.r_[y, u], 12)


def test_noise_variances():
    s = SISO.to(FLOAT64)
    assert_digits(noise_variances(s, 2, closed_loop=True), [0.36, 0.36, 0.16] * 4, 15)
    assert_digits(noise_variances(s, 2, closed_loop=False), [0.36, 0.36, 0.16, 1.69] * 4, 15)


@pytest.mark.parametrize("known", LQG_SOLUTIONS)
def test_known_values(known):
    system, H = ref.make_system(**known["system"]), known["H"]
    assert_digits(ref.sigma_min_open_loop(system, H, 48), known["sigma_min_ol"], 48)
    assert_digits(ref.sigma_min_closed_loop(system, H, 48), known["sigma_min_cl"], 48)


@QUICK
@given(SYSTEMS)
def test_sigma_min_against_a_dense_enclosure(system):
    with ref.ball_precision(200) as balls:
        s = system.to(balls)
        matrices = ref.G_ol(s, 4), ref.G_cl(s, ref.solve_lqg(s).controller, 4)
        open_loop, closed_loop = (balls.singular_values(G)[-1] for G in matrices)
    assert_digits(ref.sigma_min_open_loop(system, 4, 30), open_loop, 30)
    if system.p > system.n:
        assert closed_loop.contains(0)
        assert ref.sigma_min_closed_loop(system, 4) == 0
    else:
        assert_digits(ref.sigma_min_closed_loop(system, 4, 30), closed_loop, 30)


def test_far_below_float64():
    system = replace(SCALAR, A=SCALAR.A / 1000)
    s = system.to(multiprecision(120))
    G = ref.G_cl(s, ref.solve_lqg(s).controller, 10)
    with mpmath.workdps(120):
        expected = min(mpmath.svd_r(mpmath.matrix(G.tolist()), compute_uv=False))
    assert 0 < expected < 1e-30
    assert_digits(ref.sigma_min_closed_loop(system, 10, 40), expected, 40)
    rough = system.to(FLOAT64)
    assert_digits(model_excitation(rough, ref.solve_lqg(rough).controller, 10), expected, 6)


@pytest.mark.parametrize(
    ("system", "H"),
    [
        (ref.make_system("0.7", [[1, 2]], 3), 5),
        (replace(TALL, B=np.outer(TALL.B[:, 0], [1, -2])), 5),
        (replace(SISO, Q=0 * SISO.Q), 5),
        (SISO, 1),
    ],
    ids=["p > n", "B of rank 1", "Q = 0", "H = 1"],
)
def test_sigma_c_is_exactly_zero(system, H):
    assert ref.sigma_min_closed_loop(system, H) == 0


@pytest.mark.parametrize(
    ("system", "H"), [(TALL, 25), (replace(SISO, A=3 * SISO.A), 20), (ref.make_system(1, 2, 3), 40)]
)
def test_the_linear_time_route_agrees_with_levinson(system, H):
    """Stable or not. The two share only their last step, the norm of the inverse."""
    numbers = multiprecision(300)
    s = system.to(numbers)
    rows = open_loop_blocks(s, H), closed_loop_blocks(s, ref.solve_lqg(s).controller, H)
    for route, row in zip((ref.sigma_min_open_loop, ref.sigma_min_closed_loop), rows, strict=True):
        assert_digits(route(system, H, 24), shifted_rows_sigma_min(row, numbers, 30), 24)


@pytest.mark.parametrize("system", [SCALAR, TALL])
def test_one_block_row_of_the_open_loop_has_orthonormal_rows(system):
    """With H = 1, G^ol is [0, I, 0]."""
    assert_digits(ref.sigma_min_open_loop(system, 1, 30), 1, 30)


def two_sensors_for_one_state():
    """Both outputs see the same state, so p = m(H − 1) = 2 at H = 2 and yet Ḡ loses rank."""
    return replace(TALL, C=np.array([TALL.C[0], 2 * TALL.C[0]]), Q=TALL.Q[:2, :2])


@pytest.mark.parametrize(
    ("system", "H"),
    [
        (random_system(1, 2, 1, 2), 2),
        (random_system(1, 3, 1, 3), 3),
        (random_system(1, 4, 2, 3), 2),
        (two_sensors_for_one_state(), 2),
    ],
)
def test_a_short_history_is_seen_to_lose_rank_without_thousands_of_digits(system, H, monkeypatch):
    s = system.to(FLOAT64)
    controller = ref.solve_lqg(s).controller
    for length, lost in [(H, True), (H + 1, False)]:
        G = transcription.G_cl(s.A, s.B, s.C, controller.K, controller.model.L, length)
        assert (np.linalg.matrix_rank(G) < len(G)) == lost
    expected = np.linalg.norm(G, -2)
    assert float(ref.sigma_min_closed_loop(system, H + 1)) == pytest.approx(expected, rel=1e-6)

    def solve_at_modest_precision(precise):
        assert precise.numbers.digits < 500
        return ref.solve_lqg(precise)

    monkeypatch.setattr(excitation, "solve_lqg", solve_at_modest_precision)
    assert ref.sigma_min_closed_loop(system, H) == 0


def test_a_tiny_closed_loop_is_not_taken_for_a_loss_of_rank():
    """Scaling A by ε scales K, A − BK and so the weakest row by powers of ε, never to 0."""
    system = random_system(1, 2, 1, 2)
    assert 0 < ref.sigma_min_closed_loop(replace(system, A=system.A / 10**150), 3) < 1e-300
