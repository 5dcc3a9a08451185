"""Eq. (47) has x_{i-1} where eq. (45) gives x_i.

Eq. (47) claims to be the recursion of eq. (45), unrolled, and eqs. (48) and (49) copy its terms.
Take one fixed model, the true one, so that the two filters agree and N = A - BK. Start from a zero
state and a zero estimate, with Q = R = 1 and gains for unit noises. One push of process noise then
moves the estimate at once, while the printed sum is still zero. The two sides are linear in the
noise, so they differ almost surely. With x_i in place of x_{i-1}, they agree.
"""

from flint import arb

A = arb("0.5")
B = arb(1)
C = arb(1)
W = (1,)  # The process noise w_0, ..., w_{t-1}.
Z = (0,)  # The measurement noise z_1, ..., z_t.
LAG = 1  # Eq. (47) has x_{i - LAG}.


def riccati(a: arb, b: arb, q: arb | int, r: arb | int) -> arb:
    """The positive root of X = a^2 X + q - (a b X)^2 / (r + b^2 X)."""
    s = q * b * b - r * (1 - a * a)
    return (s + (s * s + 4 * b * b * q * r).sqrt()) / (2 * b * b)


P, Sigma = riccati(A, B, C * C, 1), riccati(A, C, 1, 1)
K, L = A * B * P / (1 + B * B * P), Sigma * C / (1 + C * C * Sigma)
x, estimate, printed = [arb(0)], arb(0), arb(0)
for i, (w, z) in enumerate(zip(W, Z, strict=True), start=1):
    u = -K * estimate
    x.append(A * x[-1] + B * u + w)  # Eq. (1).
    prediction = A * estimate + B * u  # Eq. (4).
    estimate = (1 - L * C) * prediction + L * (C * x[i] + z)  # Eq. (3).
    printed += (A - B * K) ** (len(W) - i) * (L * C * (x[i - LAG] - prediction) + L * z)

hypotheses = {
    "Assumptions 2.1 and 2.2": 0 < abs(A) < 1 and B * C * L != 0,
    "Assumption 2.3": abs(A - B * K) < 1 and abs(A - A * L * C) < 1,
}
for name, holds in hypotheses.items():
    print("Hypothesis", "holds:" if holds else "FAILS:", name)
print("The left side of eq. (47) is", abs(estimate).str(5))
print("Its right side is", abs(printed).str(5))
raise SystemExit(0 if all(hypotheses.values()) and abs(estimate) != abs(printed) else 1)
