"""The float64 rows: simulation, a whole run, and least squares."""

import json

import control
import numpy as np
from measure import BenchmarkError, Line, duration, lqgopt, race, rate, require_agreement, speedup
from numpy.lib.stride_tricks import sliding_window_view

from lqgopt.checks import load_system
from lqgopt.checks.simulation.engines.fast import FAST
from lqgopt.checks.simulation.noise import InputNoise, PlantNoise
from lqgopt.checks.simulation.simulators.fast import CHUNK, signal_recursion
from lqgopt.reference import FLOAT64, solve_lqg

PLANT = "three-tanks"  # n = 3 and m = p = 2, so the loop has 6 states and 5 noise inputs.
SEED = 0
PEER_CHUNKS, OUR_CHUNKS = 16, 512


def peer_simulation(system, lqg):
    """The rows (y_t, u_t) of the optimal loop in (x_t, x̂_{t|t−1}), driven by (w_t, z_t)."""
    A, B, C, K, L = system.A, system.B, system.C, lqg.K, lqg.L
    n, m, steps = system.n, system.m, PEER_CHUNKS * CHUNK
    kept = np.eye(n) - L @ C
    loop = control.ss(
        np.block([[A - B @ K @ L @ C, -B @ K @ kept], [(A - B @ K) @ L @ C, (A - B @ K) @ kept]]),
        np.block([[np.eye(n), -B @ K @ L], [np.zeros((n, n)), (A - B @ K) @ L]]),
        np.block([[C, 0 * C], [-K @ L @ C, -K @ kept]]),
        np.block([[0 * C, np.eye(m)], [0 * K, -K @ L]]),
        dt=1,
    )
    noise = PlantNoise(system, lqg.Sigma, SEED)
    inputs, state = np.hstack([noise.w(steps), noise.z(steps)]), np.append(noise.x_0, np.zeros(n))
    return control.forced_response(loop, np.arange(steps), inputs.T, state).outputs.T


def our_simulation(system, lqg):
    """The same rows and many more, of which those that the peer reaches are kept."""
    noise, feedback = PlantNoise(system, lqg.Sigma, SEED), signal_recursion(system, lqg.controller)
    state, kept = np.append(noise.x_0, np.zeros(system.n)), []
    for chunk in range(OUR_CHUNKS):
        signals, state = feedback.outputs([noise.w(CHUNK), noise.z(CHUNK)], state)
        if chunk < PEER_CHUNKS:
            kept.append(signals)
    return np.vstack(kept)


def noise_alone(inputs):
    rng, drawn = np.random.default_rng(SEED), np.empty((CHUNK, inputs))
    for _ in range(OUR_CHUNKS):
        rng.standard_normal(out=drawn)


def simulation():
    system = load_system(PLANT).to(FLOAT64)
    lqg = solve_lqg(system)
    times, (found, expected, _) = race(
        lambda: our_simulation(system, lqg),
        lambda: peer_simulation(system, lqg),
        lambda: noise_alone(system.n + system.m),
    )
    require_agreement("y and u", found, expected, 1e-12)
    ours, peer, limit = CHUNK * np.array([OUR_CHUNKS, PEER_CHUNKS, OUR_CHUNKS]) / times
    work = "Closed-loop simulation, 6 states, 5 noise inputs"
    yield speedup(work, rate(ours), f"{rate(peer)}, `forced_response`", ours / peer, 50)
    work = "The same, against its limit"
    yield speedup(work, rate(ours), f"{rate(limit)}, the noise alone", ours / limit, 0.5)


def peer_warm_up_regret(system, lqg, steps):
    n, m, p = system.n, system.m, system.p
    noise, u = PlantNoise(system, lqg.Sigma, SEED), system.sigma_u * InputNoise(p, SEED).draw(steps)
    plant = control.ss(
        system.A, np.hstack([system.B, np.eye(n)]), system.C, np.zeros((m, p + n)), 1
    )
    inputs = np.hstack([u, noise.w(steps)])
    y = control.forced_response(plant, np.arange(steps), inputs.T, noise.x_0).outputs.T
    return regret(system, lqg, y + noise.z(steps), u)


def regret(system, lqg, y, u):
    return (y @ system.Q * y).sum() + (u @ system.R * u).sum() - len(y) * lqg.J


def run_command(horizon, policy):
    done = lqgopt(
        "run",
        PLANT,
        f"--horizon={horizon}",
        "--H=12",
        f"--policy={policy}",
        f"--seed={SEED}",
        "--json",
    )
    document = json.loads(done.output)
    last = document["epochs"][-1]
    if document["outcome"] != "finished" or last["start"] + last["steps"] != horizon + 1:
        raise BenchmarkError(f"the run of {policy} did not reach T = {horizon}")
    return done, document


def whole_run():
    """The peer cannot learn, so it confirms the timed run's warm-up and a run of fixed policy."""
    system = load_system(PLANT).to(FLOAT64)
    lqg = solve_lqg(system)
    (seconds,), (signals,) = race(lambda: peer_simulation(system, lqg))
    fixed = run_command(len(signals) - 1, "optimal")[1]
    expected = regret(system, lqg, *np.hsplit(signals, [system.m]))
    require_agreement("the optimal policy's regret", float(fixed["regret"]), expected, 1e-9)
    peer = len(signals) / seconds
    for policy in ("ce", "lqgopt"):
        long, document = run_command(10**8, policy)
        warm_up, ours = document["warm_up"], 10**8 / long.cpu
        expected = peer_warm_up_regret(system, lqg, warm_up["steps"])
        require_agreement("the warm-up's regret", float(warm_up["regret"]), expected, 1e-9)
        work = f"`lqgopt run --policy {policy}`, 1e8 steps, n = 3, H = 12"
        yield speedup(work, rate(ours), f"{rate(peer)}, `forced_response`", ours / peer, 50)

    short, _ = run_command(10**6, "lqgopt")
    growth = long.megabytes / short.megabytes
    yield Line(
        "Its peak memory",
        f"{long.megabytes:.0f} MB",
        f"{short.megabytes:.0f} MB, ours at 1e6 steps",
        f"{growth:.2f}×",
        "under 500 MB and 1.1×",
        long.megabytes < 500 and growth < 1.1,
    )


def peer_estimate(y, u, H, lam):
    """Φ is formed in blocks of rows, which is quicker than holding its 1.3 GB at once."""
    lagged = [sliding_window_view(x[:-1], H, axis=0)[..., ::-1].swapaxes(1, 2) for x in (y, u)]
    V, cross = lam * np.eye(H * (y.shape[1] + u.shape[1])), 0
    for start in range(0, len(y) - H, 2048):
        rows = slice(start, start + 2048)
        Phi = np.hstack([x[rows].reshape(len(x[rows]), -1) for x in lagged])
        V, cross = V + Phi.T @ Phi, cross + Phi.T @ y[H:][rows]
    return V, np.linalg.solve(V, cross).T


def estimate():
    y, u = np.random.default_rng(SEED).standard_normal((2, 10**6, 2))
    y[1:] += u[:-1]
    (ours, peer), (found, (V, M_hat)) = race(
        lambda: FAST.estimate(y, u, 40, 1.0), lambda: peer_estimate(y, u, 40, 1.0), repeats=3
    )
    require_agreement("V", found.V, V, 1e-12)
    require_agreement("M̂", found.M_hat, M_hat, 1e-12)
    work = "V_t and M̂, 1e6 samples, H = 40, m = p = 2"
    yield speedup(work, duration(ours), f"{duration(peer)}, Φ and numpy", peer / ours, 10)
