"""Algorithm 1."""

import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

import lqgopt.reference as ref
from lqgopt.reference import FLOAT64, LqgOptSettings, multiprecision
from lqgopt.reference.lqgopt import switched_state

from judges import transcription
from support.systems import SCALAR, SISO, TALL, WIDE, assert_digits

SHORT = LqgOptSettings(T_w=40, H=7, starts=1, replay_steps=9)


def run(system, settings, T=90, numbers=FLOAT64):
    noise = ref.draw_noise(system, T, np.random.default_rng(0))
    return ref.run_lqgopt(system.to(numbers), settings, noise), noise


def replayed(s, settings, noise, epochs):
    """y and u from eqs. (1), (3) and (4), given only each epoch's model and gain."""
    policies = {
        epoch.start: (*epoch.controller.model.matrices, epoch.controller.K) for epoch in epochs
    }
    x, predicted, policy, y, u = noise.x_0, 0 * noise.x_0, None, [], []
    for t in range(noise.T + 1):
        y.append(s.C @ x + noise.z[t])
        if t in policies:
            A, B, C, L, K = policy = policies[t]
            if settings.filter_switch == "replay":
                predicted = 0 * x
                for k in range(t - settings.replay_steps, t):
                    predicted = A @ (predicted + L @ (y[k] - C @ predicted)) + B @ u[k]
        if policy is None:
            u.append(noise.u[t])
        else:
            filtered = predicted + L @ (y[t] - C @ predicted)
            u.append(-K @ filtered)
            predicted = A @ filtered + B @ u[t]
        x = s.A @ x + s.B @ u[t] + noise.w[t]
    return np.array(y), np.array(u)


@pytest.mark.parametrize(("numbers", "digits"), [(FLOAT64, 11), (multiprecision(40), 35)])
@pytest.mark.parametrize(("system", "switch"), [(WIDE, "replay"), (SISO, "carry")])
def test_a_run_is_the_loop_of_its_epochs(system, switch, numbers, digits):
    settings = replace(SHORT, filter_switch=switch)
    result, noise = run(system, settings, numbers=numbers)
    s = system.to(numbers)
    y, u = replayed(s, settings, noise.to(numbers), result.epochs)
    assert [(e.start, e.choice) for e in result.epochs] == [(40, "optimistic"), (80, "optimistic")]
    assert_digits(result.trajectory.y, y, digits)
    assert_digits(result.trajectory.u, u, digits)
    costs = (y @ s.Q * y).sum() + (u @ s.R * u).sum()
    assert_digits(result.regret, costs - 91 * ref.solve_lqg(s).J, digits)
    first, second = (epoch.controller for epoch in result.epochs)
    assert result.controllers == [None] * 40 + [first] * 40 + [second] * 11
    for epoch in result.epochs:
        t = epoch.start
        Phi = np.array(
            [np.r_[y[k - 7 : k][::-1].flat, u[k - 7 : k][::-1].flat] for k in range(7, t + 1)]
        )
        normal = Phi.T @ Phi + numbers.identity(Phi.shape[1])
        assert_digits(epoch.arx.M_hat @ normal, y[7 : t + 1].T @ Phi, digits)


@pytest.mark.parametrize("numbers", [FLOAT64, multiprecision(30)])
def test_supplied_noise_replays_bit_for_bit(numbers):
    first, noise = run(SISO, replace(SHORT, starts=2), T=50, numbers=numbers)
    again = ref.run_lqgopt(SISO.to(numbers), replace(SHORT, starts=2), noise)
    assert first.regret == again.regret
    assert (first.trajectory.u == again.trajectory.u).all()


def test_certainty_equivalence_agrees_between_precisions():
    settings = replace(SHORT, T_w=100, radius_scale=0)
    types = (FLOAT64, multiprecision(40), multiprecision(70))
    rough, middle, fine = (run(SISO, settings, 210, x)[0].trajectory.u for x in types)
    assert_digits(rough, fine, 10)
    assert_digits(middle, fine, 35)


def test_the_radii_are_those_of_theorems_3_3_and_3_4():
    s, admissible = SISO.to(FLOAT64), ref.AdmissibleSet(0.7, 0.8, 5, 2, 3)
    settings = replace(SHORT, admissible=admissible, lam=2, delta="0.1")
    lqg, (result, _) = ref.solve_lqg(s), run(SISO, settings)
    M, h = transcription.markov(*lqg.model.matrices, 7), ref.hankel_constants(lqg.model, 7)
    Phi = float(ref.transient_growth(s.A).upper)
    c = ref.derive_constants(s, lqg, admissible, math.sqrt(0.3), Phi, 2, 0.1)
    v = SimpleNamespace(**vars(c), H=7, T_w=40, t=40, T=90, S=np.linalg.norm(M))
    v.sigma_o = np.linalg.norm(transcription.G_ol(s.A, s.B, s.C, 7), -2)
    v.sigma_c = np.linalg.norm(transcription.G_cl(s.A, s.B, s.C, lqg.K, lqg.L, 7), -2)
    for name in ("X_w", "Z", "U_w", "Upsilon_w"):
        setattr(v, name, getattr(transcription, name)(v))
    first = ref.confidence_radii(h, transcription.warmup_error(v))
    vars(v).update(vars(first), t=80)
    for name in ("Delta_bar", "X_tilde", "Y_tilde", "Upsilon_c"):
        setattr(v, name, getattr(transcription, name)(v))
    second = ref.confidence_radii(h, transcription.adaptive_error(v))
    assert_digits([e.radii.values for e in result.epochs], [first.values, second.values], 11)

    oracle = replace(settings, radius_rule="oracle", radius_scale="0.5")
    (epoch,) = run(SISO, oracle, T=40)[0].epochs
    error = np.linalg.norm(epoch.arx.M_hat - M, 2)
    assert_digits(epoch.radii.values, ref.confidence_radii(h, error / 2).values, 12)


def test_an_empty_region_falls_back_to_the_estimate():
    impossible = ref.AdmissibleSet(0.9, 0.9, 5, 2, 1e-3)
    settings = replace(SHORT, admissible=impossible, radius_rule="oracle", radius_scale="1e-9")
    (epoch,) = run(SCALAR, settings, T=45)[0].epochs
    assert epoch.choice == "estimate"
    assert epoch.controller.model is epoch.estimate


@pytest.mark.parametrize(
    "system",
    [
        TALL,
        ref.make_system("0.7", [[1, -2]], "1.5"),
        ref.make_system([["0.5", "0.3"], [0, "0.5"]], [[1], [2]], [[3, 1]]),
        ref.make_system([["0.4", "0.3"], ["0.2", "0.15"]], [[1], [2]], [[3, 1]]),
        ref.make_system([["0.5", 4], [0, "0.2"]], [[1], [2]], [[3, 1]]),
        replace(SISO, Q=0 * SISO.Q),
    ],
    ids=["m > n", "σ_c = 0", "Φ infinite", "A singular", "not contractible", "Q = 0"],
)
def test_awkward_systems_get_an_optimistic_model(system):
    result, _ = run(system, SHORT, T=85)
    s = system.to(FLOAT64)
    for epoch in result.epochs:
        assert epoch.choice == "optimistic"
        assert ref.model_cost(epoch.controller, s.Q, s.sigma_z) <= result.J_star


@pytest.mark.parametrize(
    ("switch", "stable", "unstable"),
    [("replay", 1.5, 3), ("replay-if-stable", 1.5, 0), ("carry", 7, 7)],
)
def test_the_state_of_a_new_filter(switch, stable, unstable):
    """With L = 0 and B = 1, two inputs of 1 leave the state 1 + A."""
    one, ones, settings = np.eye(1), np.ones((2, 1)), replace(SHORT, filter_switch=switch)
    for A, expected in [(0.5, stable), (2, unstable)]:
        controller = ref.Controller(ref.Model(A * one, one, one, 0 * one), one, one)
        assert switched_state(settings, controller, ones, ones, np.array([7.0])) == expected


def test_epochs_double():
    assert ref.epoch_starts(5, 4) == []
    assert ref.epoch_starts(5, 39) == [5, 10, 20]
    assert ref.epoch_starts(5, 40) == [5, 10, 20, 40]


def test_noise_has_the_stated_covariances():
    rng, s = np.random.default_rng(1), WIDE.to(FLOAT64)
    noise, Sigma = ref.draw_noise(s, 20000, rng), np.array([[2, 1, 0], [1, 3, -1], [0, -1, 1.0]])
    scales = np.repeat([0.8, 0.3, 1.4], [3, 2, 1])
    white = np.hstack([noise.w, noise.z, noise.u]) / scales
    starts = [ref.draw_noise(s, 0, rng, Sigma).x_0 for _ in range(4000)]
    for sample in (white, starts @ np.linalg.inv(np.linalg.cholesky(Sigma)).T):
        error = sample.T @ sample / len(sample) - np.eye(sample.shape[1])
        assert abs(error).max() < 5 * math.sqrt(2 / len(sample))  # Five standard errors.


@pytest.mark.parametrize(
    "change",
    [
        {"T_w": 6},
        {"H": 4},
        {"radius_rule": "guess"},
        {"radius_scale": -1},
        {"starts": 0},
        {"lam": 0},
    ],
)
def test_bad_settings_are_refused(change):
    with pytest.raises(ref.InputError):
        run(SISO, replace(SHORT, **change))


def test_noise_must_fit():
    noise = ref.draw_noise(SISO, 50, np.random.default_rng(0))
    for system, bad in [(WIDE, noise), (SISO, replace(noise, u=noise.u[:39]))]:
        with pytest.raises(ref.InputError):
            ref.run_lqgopt(system.to(FLOAT64), SHORT, bad)
