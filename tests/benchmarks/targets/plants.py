"""`system` and `bounds` on plants of ordinary size, by CPU time with start-up."""

import json
import tempfile
from itertools import count, islice
from pathlib import Path

import numpy as np
import scipy.linalg
from measure import BenchmarkError, Line, duration, lqgopt, require_agreement

from lqgopt.checks.inputs.systems.generator import random_system

SEEDS = (11, 12, 13)
NAMES = "A", "B", "C", "Q", "R", "sigma_w", "sigma_z", "sigma_u"


def radius(A):
    return abs(np.linalg.eigvals(A)).max()


def random(rng, n):
    A = rng.standard_normal((n, n))
    return 0.9 * A / radius(A)


def slow(rng, n):
    """A random continuous plant, sampled so often that ρ(A) = 0.998."""
    A = rng.standard_normal((n, n)) / np.sqrt(n)
    return scipy.linalg.expm(0.02 * (A - (np.linalg.eigvals(A).real.max() + 0.1) * np.eye(n)))


def non_normal(rng, n):
    return np.diag(rng.uniform(-0.95, 0.95, n)) + 0.3 * np.triu(rng.standard_normal((n, n)), 1)


KINDS = {"random": random, "slow": slow, "non-normal": non_normal}


def draws(kind, n):
    for rng in map(np.random.default_rng, SEEDS):
        yield KINDS[kind](rng, n), rng.standard_normal((n, 2)), rng.standard_normal((2, n))


def timed(command, plant, *options):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "plant.json")
        entries = (np.array(X, dtype=float).tolist() for X in plant)
        path.write_text(json.dumps(dict(zip(NAMES, entries, strict=False))))
        return lqgopt(command, path, *options)


def line(work, runs, limit):
    times = sorted(run.cpu for run in runs)
    shown = " to ".join(dict.fromkeys(map(duration, (times[0], times[-1]))))
    return Line(work, f"{shown} of CPU", "", "", f"{limit} s", times[-1] <= limit)


def system():
    for kind in KINDS:
        runs = []
        for plant in draws(kind, 50):
            runs.append(timed("system", plant, "--json"))
            found, A = json.loads(runs[-1].output), plant[0]
            require_agreement("ρ(A)", float(found["rho_A"]), radius(A), 1e-9)
            powers = (np.linalg.matrix_power(A / radius(A), k) for k in range(200))
            if max(np.linalg.norm(X, 2) for X in powers) > float(found["Phi"]["upper"]) * 1.000001:
                raise BenchmarkError("a power of A exceeds the upper end of Φ(A)")
        yield line(f"`lqgopt system`, 50 states, {kind}", runs, 5)


def bounds():
    flow = 1.21 * (np.eye(10, k=1) + np.eye(10, k=-1) - 2 * np.eye(10))
    rod = scipy.linalg.expm(flow)
    heater = np.linalg.solve(flow, rod - np.eye(10))[:, :1] * 1.21
    plants = {f"20 states, {kind}": draws(kind, 20) for kind in KINDS}
    plants["a heat rod of 10 cells"] = [(rod, heater, np.eye(1, 10, 4))]
    for name, group in plants.items():
        runs = [timed("bounds", plant, "--horizon", "1e6") for plant in group]
        if not all("T_w > T" in run.output for run in runs):
            raise BenchmarkError("the guarantee is not found to be vacuous")
        floors = sum("at least" in run.output or "takes a while" in run.output for run in runs)
        note = f" ({floors} answered by a floor)" * bool(floors)
        yield line(f"`lqgopt bounds`, {name}{note}", runs, 10)


def two_states():
    """The first 40 with two states that the audit's generator draws from seeds 0, 1, 2, …."""
    drawn = (random_system(np.random.default_rng(seed)) for seed in count())
    plants = ([getattr(s, name) for name in NAMES] for s in drawn if s.n == 2)
    runs = [timed("bounds", plant, "--horizon", "1e6", "--json") for plant in islice(plants, 40)]
    longest = max(json.loads(run.output)["H"] or 0 for run in runs)
    yield line(f"`lqgopt bounds --json`, 40 random two-state systems, H up to {longest}", runs, 2)
