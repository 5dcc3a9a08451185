"""Theorem H.2 measures S_t with the inverse of V_t, and leaves out the regulariser.

It claims that, with probability 1 - delta, S_t^2 / V_t <= 2 R^2 log(sqrt(V-bar_t / V) / delta) at
every t. Take one dimension, a constant m_k = M and fair signs eta_k, which are martingale
differences and sub-Gaussian with R = 1. The left side is then the square of a simple random walk
over t, however small M is, and the walk crosses the bound too often. We count the crossing paths
exactly. The theorem that the paper cites has V-bar_t = V + V_t on the left, and eq. (32) uses that.
"""

from collections import Counter
from fractions import Fraction

from flint import arb

M = arb("0.01")
V = arb(1)
DELTA = Fraction(1, 20)
STEPS = 200

delta = arb(DELTA.numerator) / DELTA.denominator
paths, chance = Counter({0: 1}), Fraction(0)  # The paths that have not crossed, by their sum.
for t in range(1, STEPS + 1):
    V_t = t * M * M
    right = 2 * (((V + V_t) / V).sqrt() / delta).log()
    earlier, paths = paths, Counter()
    for position, count in earlier.items():
        for walk in (position - 1, position + 1):
            if (walk * M) ** 2 / V_t > right:
                chance += Fraction(count, 2**t)
            else:
                paths[walk] += count

hypotheses = {"V > 0 and V_t > 0": V > 0 and M != 0, "0 < delta < 1": 0 < DELTA < 1}
for name, holds in hypotheses.items():
    print("Hypothesis", "holds:" if holds else "FAILS:", name)
print("The bound may fail with a chance of at most", float(DELTA))
print(f"Within {STEPS} steps it fails with the chance {float(chance):.5f}")
raise SystemExit(0 if all(hypotheses.values()) and chance > DELTA else 1)
