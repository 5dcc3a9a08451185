"""Each event's two sides on one run, against plain numpy and the second transcription."""

from types import SimpleNamespace

import numpy as np
import pytest

from lqgopt.checks.claims.common.derived import DerivedQuantities
from lqgopt.checks.claims.common.experiments import DITHERED, ESTIMATION
from lqgopt.checks.claims.estimation.signal_norms.statement import CONTROLLED_NORMS, WARM_UP_NORMS
from lqgopt.checks.claims.estimation.theorem_3_2.statement import INNOVATIONS
from lqgopt.checks.claims.excitation.lemma_3_1.statement import WARM_UP_EXCITATION
from lqgopt.checks.evidence.instances import read_instance, scalar_system, system_fields
from lqgopt.checks.evidence.registry import find_statement
from lqgopt.checks.simulation.engines.fast import FAST
from lqgopt.reference import FLOAT64, InputError, kalman_filter, make_system, solve_lqg

from judges import transcription
from support.systems import WIDE

H, T_W, LAM, DELTA = 7, 400, 2, 0.05
PLANT = WIDE.to(FLOAT64)
LQG = solve_lqg(PLANT)
SETTING = {**system_fields(WIDE), "H": H, "T_w": T_W, "lam": LAM, "delta": "0.05", "T": 1000}


def one_run(experiment, event, setting=SETTING):
    instance = read_instance(experiment.fields, {k: setting[k] for k in experiment.fields})
    setup = experiment.prepare(instance, FLOAT64)
    run = experiment.simulate(setup, FAST, np.random.default_rng(7))
    built = find_statement(event, experiment.name).event(setup)
    return run.path, built.measure(run), built


def regressors(path, t):
    return np.hstack([f[H - k : t + 1 - k] for f in (path.y, path.u) for k in range(1, H + 1)])


def test_the_ellipsoid_at_its_worst_checkpoint():
    path, sides, _ = one_run(ESTIMATION, "thm-3.2")
    M, pairs = transcription.markov(PLANT.A, PLANT.B, PLANT.C, LQG.L, H), []
    for t in (100, 200, 400):
        Phi = regressors(path, t)
        V = Phi.T @ Phi + LAM * np.eye(3 * H)
        error = np.linalg.solve(V, Phi.T @ path.y[H : t + 1]).T - M
        symbols = SimpleNamespace(m=2, H=H, t=t, T=1000, lam=LAM, delta=DELTA, S=np.linalg.norm(M))
        symbols.norm_Sigma_e = np.linalg.norm(LQG.Sigma_e, 2)
        symbols.log_det_V_t, symbols.log_det_V = np.linalg.slogdet(V)[1], 3 * H * np.log(LAM)
        pairs.append((np.trace(error @ V @ error.T), transcription.beta_t(symbols)))
    assert sides == pytest.approx(max(pairs, key=lambda pair: pair[0] / pair[1]))


def test_the_noise_term_and_its_repair():
    path, printed, _ = one_run(INNOVATIONS, "eq-32")
    _, repaired, _ = one_run(INNOVATIONS, "eq-32/repair")
    E = (path.y - kalman_filter(LQG.model, path.y, path.u)[0][:-1] @ PLANT.C.T)[H:]
    Phi = regressors(path, T_W)
    V = Phi.T @ Phi + LAM * np.eye(3 * H)
    volume, scale = np.sqrt(np.linalg.det(V / LAM)), 2 * np.linalg.norm(LQG.Sigma_e, 2)
    observed = np.trace(E.T @ Phi @ np.linalg.inv(V) @ Phi.T @ E)
    assert np.square(printed) == pytest.approx([observed, scale * np.log(volume / DELTA)])
    assert repaired[1] ** 2 == pytest.approx(2 * scale * np.log(2 * volume / DELTA))


def test_the_warm_up_excitation():
    path, sides, event = one_run(WARM_UP_EXCITATION, "lem-3.1")
    sigma_o = np.linalg.svd(transcription.G_ol(PLANT.A, PLANT.B, PLANT.C, H)).S[-1]
    t = T_W // 2  # The sum there is already above the floor at T_w, so no later step is needed.
    least = np.linalg.svd(regressors(path, t)).S[-1] ** 2
    assert sides == pytest.approx((t * sigma_o**2 * 0.3**2 / 2, least))
    assert least > 2 * sides[0]
    assert not event.hypotheses["t ≥ T_o"]


@pytest.mark.parametrize(("T_w", "reached"), [(400, False), (10**15, True)])
@pytest.mark.parametrize("name", ["lem-3.1", "lem-3.1/repair"])
def test_a_long_enough_warm_up_reaches_T_o(name, T_w, reached):
    fields = WARM_UP_EXCITATION.fields
    setting = SETTING | scalar_system("0.5", 1, 1)
    instance = read_instance(fields, {k: setting[k] for k in fields})
    derived = DerivedQuantities({**instance, "T_w": T_w}, FLOAT64)
    event = find_statement(name, WARM_UP_EXCITATION.name).event(derived)
    assert event.hypotheses["t ≥ T_o"] is reached


def test_the_warm_up_norms_of_a_fast_pole_and_their_repair():
    setting = SETTING | scalar_system("0.1", 2, 1, sigma_u=3)
    path, printed, event = one_run(WARM_UP_NORMS, "warmup-norms", setting)
    X_w = (1 + 3 * 2) / np.sqrt(1 - 0.01) * np.sqrt(2 * np.log(12 * T_W / DELTA))
    assert printed == pytest.approx((abs(path.x[1:]).max(), 0.1 * X_w))
    assert event.delta == DELTA / 2
    _, (observed, allowed), _ = one_run(WARM_UP_NORMS, "warmup-norms/repair", setting)
    assert abs(path.x[1:]).max() / X_w <= observed / allowed < 1


def test_the_adaptive_norms_start_at_the_hand_over():
    path, (observed, _), event = one_run(CONTROLLED_NORMS, "lem-4.1-output")
    assert observed == pytest.approx(np.linalg.norm(path.y[T_W:], axis=1).max())
    assert path.u[T_W:] == pytest.approx(-path.x_hat[T_W:] @ LQG.K.T)
    assert not all(event.hypotheses.values())


def test_a_warm_up_shorter_than_H_is_refused():
    with pytest.raises(InputError, match="H < T_w"):
        one_run(ESTIMATION, "thm-3.2", SETTING | {"T_w": 5})


@pytest.mark.parametrize("seen", ["1e-12", "0"])
def test_our_ellipsoid_has_a_radius_though_the_output_hides_a_state(seen):
    """The first state is the scalar plant with A = 0.8. The second gives Ā its norm, 1/2."""
    plant = make_system([["0.8", 0], [0, "0.5"]], [[1], [0]], [[1, seen]])
    setting = {**SETTING, **system_fields(plant), "lam": 1}
    path, (_, radius), event = one_run(DITHERED, "dither-ellipsoid", setting)
    Sigma_e, energy = (
        1 + (0.64 + np.sqrt(4.4096)) / 2,
        np.sum(path.y[:1000] ** 2 + path.u[:1000] ** 2),
    )
    noise = np.sqrt(2 * Sigma_e * (H * np.log(1 + energy / 2) - np.log(DELTA)))
    response = 2 * np.hypot(0.8 * (1 - 1 / Sigma_e), 1)
    assert radius == pytest.approx(noise + response * (1 + np.sqrt(energy) / 2**H), rel=1e-6)
    assert all(event.hypotheses.values())
