"""Held-out fit of `identify` and of the n4sid of Octave's control package, as Markdown tables.

Usage: python tests/benchmarks/n4sid.py FOLDER_OF_DAISY_RECORDS [HOLDOUT...]
       python tests/benchmarks/n4sid.py --random FIRST_SEED COUNT

N4SID gets the same training samples, centred and scaled, and also fits a D. Its order and block
rows are chosen on the last 30% of them, once for prediction and once for simulation, and it is
then fitted to them all. "Hindsight" is the choice that does best on the held-out samples.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import scipy.io
import scipy.signal

from lqgopt.checks import identify, make_record, read_record

RECORDS = [("dryer", "1", "2"), ("CD_player_arm", "1,2", "3,4"), ("heating_system", "2", "3")]
OCTAVE = """pkg load control; load in.mat; models = {};
for s = [10 15 30], for n = [1:min(s - 1, 12), 14:2:min(s - 1, 20)], try
  [S, ~, info] = n4sid(iddata(y, u), n, "s", s); [A, B, C, D] = ssdata(S);
  models(end + 1, :) = {[s n], A, B, C, D, info.K};
end, end, end, save -v7 out.mat models"""


def n4sid_fits(record, training, end):
    """One-step and simulation fits from `training` to `end`, by block rows and order."""
    y, u = ((X - X[:training].mean(0))[:end] / X[:training].std(0) for X in (record.y, record.u))
    with tempfile.TemporaryDirectory() as folder:
        scipy.io.savemat(Path(folder, "in.mat"), {"y": y[:training], "u": u[:training]})
        subprocess.run(["octave", "-q", "--eval", OCTAVE], cwd=folder, capture_output=True)
        models = scipy.io.loadmat(Path(folder, "out.mat"))["models"]

    def fit(A, B, C, D, K):
        if not max(abs(np.linalg.eigvals(A - K @ C))) < 1:
            return np.full(len(C), -np.inf)
        system = A - K @ C, np.hstack([K, B - K @ D]), C, np.hstack([0 * C @ K, D]), 1
        errors = (y - scipy.signal.dlsim(system, np.hstack([y, u]))[1])[training:]
        return 100 * (1 - np.sqrt(np.mean(errors**2, axis=0)) / y[training:].std(axis=0))

    return {tuple(key[0]): (fit(*X, K), fit(*X, 0 * K)) for key, *X, K in models}


def compare(record, holdout):
    """The order; then for one step and for simulation: ours, literal, N4SID and hindsight."""
    result = identify(record, holdout=holdout)
    trial = n4sid_fits(record, round(0.7 * result.training), result.training)
    final = n4sid_fits(record, result.training, len(record.y))
    fits = []
    for k, kind in enumerate(["one_step", "simulation"]):
        usable = [key for key in trial if key in final and np.isfinite(final[key][k]).all()]
        chosen = max(usable, key=lambda key: trial[key][k].mean())
        ours = [np.array(getattr(fit, kind), float) for fit in (result.fit, result.literal.fit)]
        fits += [*ours, final[chosen][k], max((each[k] for each in final.values()), key=np.mean)]
    return result.order, fits


def random_record(seed):
    """Up to 6 states, 2 inputs and 2 outputs; white or held inputs; open or closed loop."""
    rng = np.random.default_rng(seed)
    n, m, p, samples = rng.integers(1, 7), *rng.integers(1, 3, 2), rng.choice([400, 1000, 3000])
    A, B, C = (rng.normal(size=shape) for shape in [(n, n), (n, p), (m, n)])
    A *= rng.uniform(0.5, 0.98) / max(abs(np.linalg.eigvals(A)))
    K = rng.normal(size=(p, m)) * (seed % 4 == 0)
    while max(abs(np.linalg.eigvals(A - B @ K @ C))) > 0.99:
        K /= 2
    u = rng.normal(size=(samples, p)).repeat(rng.choice([1, 5]), axis=0)[:samples]
    x, y, (w, z) = np.zeros(n), np.zeros((samples, m)), 10 ** rng.uniform(-2, 0, 2)
    for t in range(samples):
        y[t] = C @ x + z * rng.normal(size=m)
        u[t] -= K @ y[t]
        x = A @ x + B @ u[t] + w * rng.normal(size=n)
    return make_record(u=u * 10 ** rng.uniform(-3, 3, p), y=y * 10 ** rng.uniform(-3, 3, m))


def main(source, *numbers):
    if source == "--random":
        first, count = map(int, numbers)
        cases = [(seed, random_record(seed), 0.3) for seed in range(first, first + count)]
    else:
        cases = [
            (name, read_record(Path(source, f"{name}.dat"), *columns), float(holdout))
            for holdout in numbers or [0.3]
            for name, *columns in RECORDS
        ]
    rivals = "Literal | N4SID | Hindsight"
    print(f"| Record | Holdout | Order | One step | {rivals} | Simulation | {rivals} |")
    print("| --- " * 11 + "|")
    for name, record, holdout in cases:
        order, fits = compare(record, holdout)
        cells = (", ".join(f"{fit:.2f}" for fit in each) for each in fits)
        print(f"| {name} | {holdout} | {order} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
