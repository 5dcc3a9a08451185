"""CPU seconds to read and to identify records of 1e5 and 1e6 rows, as a Markdown table.

Usage: python tests/benchmarks/record_length.py
"""

import tempfile
import time
from pathlib import Path

import numpy as np
import scipy.signal

from lqgopt.checks import identify, read_record


def timed(function, *arguments):
    started = time.process_time()
    return function(*arguments), f"{time.process_time() - started:.2f}"


def main(folder):
    print("| Rows | Read CSV | Read .npy | Identify |\n" + "| --- " * 4 + "|")
    for rows in (10**5, 10**6):
        u, e = np.random.default_rng(0).normal(size=(2, rows))
        y = scipy.signal.lfilter([0, 1, 0.5], [1, -1.2, 0.5], u) + 0.3 * e
        table = np.column_stack([np.arange(rows) / 100, u, y])
        np.savetxt(folder / "record.csv", table, "%.8g", ",", header="t,u,y", comments="")
        np.save(folder / "record.npy", table)
        _, text = timed(read_record, folder / "record.csv", "u", "y")
        record, binary = timed(read_record, folder / "record.npy", 2, 3)
        print(f"| {rows:,} | {text} | {binary} | {timed(identify, record)[1]} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
