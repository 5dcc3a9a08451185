"""Held-out fit of `identify` and of nfoursid on the DaISy records, as a Markdown table.

Usage: pip install nfoursid, then python tests/benchmarks/n4sid.py FOLDER_OF_RECORDS
Both get the same centred training samples and the same order, and are scored the same way.
"""

import sys
from pathlib import Path

import numpy as np
import pandas
import scipy.linalg
import scipy.signal
from nfoursid.nfoursid import NFourSID

from lqgopt.checks import identify, read_record
from lqgopt.checks.identification.prediction import fit_percent

RECORDS = [("dryer", "1", "2"), ("CD_player_arm", "1,2", "3,4"), ("heating_system", "2", "3")]
BLOCK_ROWS = 15


def n4sid_fits(result):
    """One step ahead, by the steady Kalman predictor of its noise model; and in simulation."""
    y, u = result.record.y - result.output_means, result.record.u - result.input_means
    m, seen = y.shape[1], result.training
    frame = pandas.DataFrame(np.hstack([y, u])[:seen]).rename(columns=str)
    method = NFourSID(frame, list(frame)[:m], list(frame)[m:], num_block_rows=BLOCK_ROWS)
    method.subspace_identification()
    model, noise = method.system_identification(rank=result.order)
    A, B, C, D = model.a, model.b, model.c, model.d
    R, S, Q = noise[:m, :m], noise[m:, :m], noise[m:, m:]
    P = scipy.linalg.solve_discrete_are(A.T, C.T, Q, R, s=S)
    F = (A @ P @ C.T + S) @ np.linalg.inv(C @ P @ C.T + R)
    predictor = (A - F @ C, np.hstack([F, B - F @ D]), C, np.hstack([np.zeros((m, m)), D]), 1)
    predicted = scipy.signal.dlsim(predictor, np.hstack([y, u]))[1]
    stable = max(abs(np.linalg.eigvals(A))) < 1
    simulated = scipy.signal.dlsim((A, B, C, D, 1), u)[1][seen:] if stable else None
    return fit_percent(y[seen:], predicted[seen:]), fit_percent(y[seen:], simulated)


def shown(fits):
    return "unstable" if None in fits else ", ".join(f"{fit:.1f}" for fit in fits)


def main(folder):
    print("| Record | Order | H | One step | N4SID | M̂ alone | Last value | Simulation | N4SID |")
    print("| --- " * 9 + "|")
    for name, inputs, outputs in RECORDS:
        record = read_record(Path(folder, f"{name}.dat"), inputs, outputs)
        for order in (None, 4):
            result = identify(record, order=order)
            fit, (one_step, simulation) = result.fit, n4sid_fits(result)
            fits = fit.one_step, one_step, fit.arx, fit.last_value, fit.simulation, simulation
            print(f"| {name} | {result.order} | {result.H} |", " | ".join(map(shown, fits)), "|")


if __name__ == "__main__":
    main(sys.argv[1])
