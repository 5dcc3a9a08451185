"""The bound X_w on the state in the warm-up has a stray factor, the spectral radius of A.

Eq. (33) claims that, with probability 1 - delta / 2, |x_t| <= X_w for 1 <= t <= T_w. X_w shrinks
to zero with A, but the state does not. With unit noises, x_t given the past is Gaussian with the
variance 1 + B^2. Whatever its mean, it exceeds X_w in size with a chance of at least
q = erfc(X_w / sqrt(2 (1 + B^2))). So eq. (33) fails with a chance of at least 1 - exp(-q T_w).
A longer warm-up does not help, as the second length shows.
"""

from flint import arb

A = arb("0.1")
B = arb(1)
C = arb(1)
DELTA = arb("0.05")
WARM_UPS = (1000, 10**100)

hypotheses = {
    "0 < |A| < 1 and BC != 0, which give Assumptions 2.1-2.3": 0 < abs(A) < 1 and B * C != 0,
    "0 < delta < 1": 0 < DELTA < 1,
}
for name, holds in hypotheses.items():
    print("Hypothesis", "holds:" if holds else "FAILS:", name)
print("Eq. (33) may fail with a chance of at most", (DELTA / 2).str(5))

chances = []
for T_w in WARM_UPS:
    X_w = (1 + abs(B)) * abs(A) / (1 - A * A).sqrt() * (2 * (12 * T_w / DELTA).log()).sqrt()
    q = (X_w / (2 * (1 + B * B)).sqrt()).erfc()
    chances.append(-(-q * T_w).expm1())
    print(f"At T_w = {T_w:.0e}, X_w is {X_w.str(5)}")
    print("    It is exceeded with a chance of at least", chances[-1].str(5))
raise SystemExit(0 if all(hypotheses.values()) and all(c > DELTA / 2 for c in chances) else 1)
