"""The closed forms for one state, against matrices and simulations that use none of them."""

import math

import numpy as np
import pytest
import scipy.linalg
import scipy.signal
from flint import arb

from lqgopt.bounds.repairs.signals import X_tilde_repaired
from lqgopt.checks import all_claims
from lqgopt.checks.claims.common import covariance
from lqgopt.checks.claims.common.covariance import excitation_at_every_step, expected_gram
from lqgopt.checks.claims.common.derived import DerivedQuantities
from lqgopt.checks.claims.common.draws.settings import SHARP_SENSOR
from lqgopt.checks.claims.common.experiments import (
    ARX_FIELDS,
    CONTROL_FIELDS,
    under_realisation,
    under_warm_up,
)
from lqgopt.checks.claims.common.long_history import LONG_FIELDS, LongHistory
from lqgopt.checks.claims.estimation.determinant_trace.statement import OWN_CONSTANTS
from lqgopt.checks.claims.estimation.signal_norms.instances import FAINT_INPUT
from lqgopt.checks.claims.estimation.signal_norms.statement import LEARNER_NORMS, repaired_limits
from lqgopt.checks.claims.estimation.truncation.statement import bias_level
from lqgopt.checks.claims.excitation.lemma_3_1.statement import window_variance
from lqgopt.checks.evidence.instances import read_instance, scalar_system
from lqgopt.checks.methods.extremes import Extremes
from lqgopt.checks.methods.plan import PROFILES, Context, gather
from lqgopt.checks.simulation.engines.fast import FAST
from lqgopt.reference.analysis.noise_evolution import G_ol
from lqgopt.reference.errors import PrecisionError
from lqgopt.reference.numbers.balls import ball_precision
from lqgopt.reference.numbers.float64 import FLOAT64

SETTINGS = {"lam": 1, "delta": "0.05", "T_w": "1e60", "T": "1e60"}
SYSTEMS = [
    scalar_system("0.5", 1, 1),
    scalar_system("-0.9", "-3", "0.2", sigma_z=2, sigma_w="0.5"),
    scalar_system("0.99", 1000, "0.01"),
    scalar_system("0.999", "1e6", "-0.001", sigma_u=3),
]
each_system = pytest.mark.parametrize("system", SYSTEMS, ids=lambda s: s["A"])


def instance(system, H, **others):
    return read_instance(LONG_FIELDS, {**system, **SETTINGS, "H": H, **others})


def warm_up(s, steps, seed):
    """y and u of eq. (1), by scipy."""
    w, z, u = np.random.default_rng(seed).standard_normal((3, steps))
    a, b, c = s.A[0, 0], s.B[0, 0], s.C[0, 0]
    x = scipy.signal.lfilter([0, 1], [1, -a], b * s.sigma_u * u + s.sigma_w * w)
    return c * x + s.sigma_z * z, s.sigma_u * u


def regressors(y, u, H):
    return np.column_stack([f[H - k : len(y) - k] for f in (y, u) for k in range(1, H + 1)])


@each_system
@pytest.mark.parametrize("H", [3, 8, 40])
def test_the_constants_are_those_of_the_matrices(system, H):
    general = DerivedQuantities(instance(system, H), FLOAT64)
    G = G_ol(general.system, H)
    with ball_precision(256) as balls:
        closed = LongHistory(instance(system, H), balls)
        found = [closed.S, *vars(closed.hankel).values(), abs(closed.realised.K[0, 0])]
        floors = float(closed.sigma_o), float(closed.repaired_sigma_o)
    expected = [general.S, *vars(general.hankel).values(), abs(general.realised.K[0, 0])]
    assert list(map(float, found)) == pytest.approx(expected, rel=1e-8)
    for floor, columns in zip(floors, (G, G[:, : 3 * H]), strict=True):
        assert 0.001 < floor / scipy.linalg.svdvals(columns)[-1] <= 1


@each_system
def test_the_window_has_the_variance_of_a_long_run(system):
    H = 6
    s = DerivedQuantities(instance(system, H), FLOAT64).system
    a, signs = s.A[0, 0], np.sign(s.A[0, 0]) ** np.arange(H - 1)
    v = np.concatenate([np.convolve(signs, [1, -a]), [0], -s.C[0, 0] * s.B[0, 0] * signs])
    sums = regressors(*warm_up(s, 200_000, 1), H) @ v / np.linalg.norm(v)
    with ball_precision(256) as balls:
        variance = float(window_variance(LongHistory(instance(system, H), balls)))
    assert sums.var() == pytest.approx(variance, rel=0.03)


@pytest.mark.parametrize("lam", [1, 10**9])
@pytest.mark.parametrize("system", SYSTEMS[:2], ids=lambda s: s["A"])
def test_the_bias_passes_its_level_but_not_by_much(system, lam):
    H, t = 3, 200_000
    derived = DerivedQuantities(instance(system, H, lam=lam), FLOAT64)
    (y, u), model = warm_up(derived.system, t + 1, 2), derived.lqg.model
    pole, drive = model.A_bar[0, 0], model.F[0, 0] * y + model.B[0, 0] * u
    N = model.C[0, 0] * pole**H * scipy.signal.lfilter([0, 1], [1, -pole], drive)[:-H]
    Phi = regressors(y, u, H)
    bias = math.sqrt(N @ Phi @ np.linalg.solve(Phi.T @ Phi + lam * np.eye(2 * H), Phi.T @ N))
    with ball_precision(256) as balls:
        closed = LongHistory(instance(system, H, lam=lam), balls)
        level, doubt = map(float, bias_level(closed, balls.scalar(t)))
    assert doubt < 0.5
    assert level < bias < 10 * level


def test_the_determinant_passes_its_level_by_a_factor_of_2_in_each_direction():
    system, H, t = scalar_system("1e-6", 1, 1, sigma_w="1e6"), 3, 100_000
    exact = instance(system, H, T_w=t)
    Phi = regressors(*warm_up(DerivedQuantities(exact, FLOAT64).system, t + 1, 3), H)
    volume = np.linalg.slogdet(Phi.T @ Phi + np.eye(2 * H))[1] / 2
    with ball_precision(256) as balls:
        level = float(OWN_CONSTANTS.measure(exact, balls).left)
    assert volume - level == pytest.approx(H * math.log(2), abs=0.05)


@pytest.mark.parametrize("seed", [101, 202])
def test_the_search_alone_refutes_eq_40_with_the_papers_constants(seed):
    (search,) = (c for c in all_claims()["truncation-bias"].checks if isinstance(c, Extremes))
    (evidence,) = gather(search, Context(PROFILES["quick"], seed))
    assert evidence.certificate["statement"] == "truncation-bias/own-constants"


def test_the_repaired_state_bound_needs_the_learners_basis():
    derived = DerivedQuantities(read_instance(LEARNER_NORMS.fields, FAINT_INPUT), FLOAT64)
    paths = [under_realisation(derived, FAST, np.random.default_rng(i)).path for i in range(20)]
    peaks = [abs(path.x_hat).max() for path in paths]
    assert max(peaks) < repaired_limits(derived)["x_hat"]
    assert np.median(peaks) > X_tilde_repaired(derived.constants, 0.0, 1000, 4000)


@pytest.mark.parametrize("slope", [0.3, 0.55, 0.6, 0.65, 0.7, 1.0])
def test_skipping_steps_misses_no_failure(slope):
    raw = {**SYSTEMS[0], "H": 3, "lam": 1, "delta": "0.05", "T_w": 400}
    derived = DerivedQuantities(read_instance(ARX_FIELDS, raw), FLOAT64)
    run, times = under_warm_up(derived, FAST, np.random.default_rng(4)), range(100, 401)
    Phi = regressors(run.path.y[:, 0], run.path.u[:, 0], 3)
    failing = [t for t in times if scipy.linalg.svdvals(Phi[: t - 2])[-1] ** 2 < slope * t]
    pairs = list(excitation_at_every_step(run, 3, times, lambda t: slope * t))
    assert [left for left, right in pairs if left > right] == [slope * t for t in failing[:1]]
    assert len(pairs) < len(times) / 2


def test_a_ball_that_straddles_the_floor_asks_for_more_bits_at_once(monkeypatch):
    monkeypatch.setattr(covariance, "least_excitation", lambda *_: arb(0, 1))
    pairs = excitation_at_every_step(None, 3, range(100, 401), lambda t: arb(t) / 1000)
    next(pairs)
    with pytest.raises(PrecisionError):
        next(pairs)


def controlled(system, T_w, T, runs):
    """y and u of many runs, with the true filter from t = 0 and its controller from T_w."""
    raw = {**system, "H": 3, "lam": 1, "delta": "0.05", "T_w": 4, "T": 4}
    derived = DerivedQuantities(read_instance(CONTROL_FIELDS, raw), FLOAT64)
    s, lqg, rng = derived.system, derived.lqg, np.random.default_rng(5)
    a, b, c, K, L = (X[0, 0] for X in (s.A, s.B, s.C, lqg.K, lqg.L))
    x, guess = math.sqrt(lqg.Sigma[0, 0]) * rng.standard_normal(runs), 0
    y, u = np.zeros((2, T + 1, runs))
    for t in range(T + 1):
        w, z, dither = rng.standard_normal((3, runs))
        y[t] = c * x + s.sigma_z * z
        guess = guess + L * (y[t] - c * guess)
        u[t] = s.sigma_u * dither if t < T_w else -K * guess
        x, guess = a * x + b * u[t] + s.sigma_w * w, a * guess + b * u[t]
    return derived, y, u


def test_the_closed_loops_expected_gram_matrix_is_the_mean_of_many_runs():
    derived, y, u = controlled(SYSTEMS[1], 0, 6, 200_000)
    windows = np.hstack([[f[t - k] for k in (1, 2, 3) for f in (y, u)] for t in range(3, 7)])
    exact = expected_gram(derived.system, derived.lqg.controller, derived.lqg.Sigma, 3, 6)
    assert windows @ windows.T / 200_000 == pytest.approx(exact, abs=0.01 * exact.max())


def test_one_epoch_of_any_length_adds_no_more_than_the_ceiling_on_one_input():
    (check, *_) = all_claims()["lem-3.2"].checks
    (evidence,) = gather(check, Context(PROFILES["quick"]))
    ((_, ceiling),) = evidence.comparison.points
    _, y, u = controlled(SHARP_SENSOR, 2000, 4000, 9)
    least = [
        scipy.linalg.svdvals(regressors(*run, 5)[1995:])[-1] ** 2
        for run in zip(y.T, u.T, strict=True)
    ]
    assert 0 < np.median(least) < ceiling


def test_eq_26_has_the_level_of_its_chi_squared_term():
    (check,) = all_claims()["eq-26"].checks
    (evidence,) = gather(check, Context(PROFILES["quick"]))
    ((level, _),) = evidence.comparison.points
    assert evidence.certificate
    assert 1.99e70 < level < 2e70
    _, _, u = controlled({**SHARP_SENSOR, "sigma_u": "1e35"}, 200, 400, 4000)
    sums = (u[160:] ** 2).sum(axis=0)
    assert (sums - sums.mean() > float(level)).mean() > 0.3
