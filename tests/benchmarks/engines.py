"""The asymptotic engine against the fast one: quantiles of error, σ_min(V) and regret.

usage: python tests/benchmarks/engines.py [RUNS]
"""

import sys
import time

import numpy as np
from scipy.stats import ks_2samp

from lqgopt.checks import load_system, run_policies
from lqgopt.reference import make_system

SCALAR = make_system("0.8", 1, 1, name="(0.8, 1, 1)")
CASES = [
    (SCALAR, "ce", 10**7),
    (SCALAR, "dither", 10**7),
    (SCALAR, "lqgopt:oracle:0.001", 10**7),
    (load_system("three-tanks"), "dither", 10**6),
]
MEASURES = ("error", "σ_min(V)", "expected", "realised")


def measure(system, policy, T, engine, seed):
    """The last epoch's error and excitation, and the regret after the warm-up."""
    found = run_policies(system, T, policy, warmup=2000, H=12, engine=engine, seed=seed, starts=1)
    epochs = found.runs[policy].epochs
    regrets = (sum(e.expected_regret for e in epochs), sum(e.regret for e in epochs))
    return epochs[-1].error, epochs[-1].sigma_min_V, *regrets


def main(runs):
    print("| System | Policy | T | Measure | Fast | Asymptotic | KS p |")
    for system, policy, T in CASES:
        fast, asymptotic = (
            np.array([measure(system, policy, T, engine, seed) for seed in range(runs)])
            for engine in ("fast", "asymptotic")
        )
        for name, a, b in zip(MEASURES, fast.T, asymptotic.T, strict=True):
            levels = (np.quantile(x, [0.5, 0.1, 0.9], method="inverted_cdf") for x in (a, b))
            shown = " | ".join("{:.3g} ({:.3g}, {:.3g})".format(*x) for x in levels)
            p = ks_2samp(a, b).pvalue
            print(
                f"| {system.name} | {policy} | {T:.0e} | {name} | {shown} | {p:.2f} |", flush=True
            )
    print(f"{time.process_time():.0f} CPU seconds")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 40)
