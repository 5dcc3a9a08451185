"""Eq. (32), in the proof of Theorem 3.2, has lost the factor 2 of Theorem H.2.

With probability 1 - delta, it bounds s' V_t^-1 s by Var(e) log(det(V_t / lambda)^(1/2) / delta),
where s is the sum of the N terms phi_i e_i. For a large lambda, the left side is on average about
twice the right. We bound the chance of failure from below in a warm-up with unit noises.

1. The covariance of all the signals together has a norm of at most kappa, the peak of their
   spectrum. So each entry of the sum of phi phi' has a variance of at most 2 N kappa^2. By Markov's
   inequality, the sum is within `spread` of its mean in Frobenius norm, but for a chance ETA.
2. On that event, the right side is at most `right`, since log det(I + X) <= trace(X). The left
   side is at least |s|^2 / `largest`, where `largest` bounds the eigenvalues of V_t.
3. Each entry of s is a centred Gaussian quadratic form, so E|s|^4 <= 15 (E|s|^2)^2. By the
   Paley-Zygmund inequality, |s|^2 > theta E|s|^2 has a chance of at least (1 - theta)^2 / 15.

This breaks eq. (32). The theorem's radius adds S sqrt(lambda), which we do not count here.
"""

from flint import arb

A = arb("0.01")
B = arb("0.01")
C = arb(1)
H = 1000
N = 10**16
LAMBDA = 20 * N
DELTA = arb("0.001")
ETA = arb("0.0001")

f = C * C - 1 + A * A
Sigma = (f + (f * f + 4 * C * C).sqrt()) / (2 * C * C)
var_e, var_y = C * C * Sigma + 1, C * C * (1 + B * B) / (1 - A * A) + 1  # Var(y_t) lies between.
gain, d = abs(C) / (1 - abs(A)), arb(2 * H)
kappa = 1 + gain**2 * (1 + B * B) + gain * abs(B)
spread = kappa * d * (2 * N / ETA).sqrt()
trace, largest = N * H * (var_y + 1) + d.sqrt() * spread, LAMBDA + N * kappa + spread
right = var_e * (trace / (2 * LAMBDA) - DELTA.log())
mean_square = var_e * N * H * (var_e + 1)  # E|s|^2 is at least this.
theta = right * largest / mean_square
chance = (1 - theta) ** 2 / 15 - ETA if theta < 1 else arb(0)

hypotheses = {
    "0 < |A| < 1 and BC != 0, which give Assumptions 2.1-2.3": 0 < abs(A) < 1 and B * C != 0,
    "H >= 2n + 1, lambda > 0 and 0 < delta < 1": H >= 3 and LAMBDA > 0 and 0 < DELTA < 1,
}
for name, holds in hypotheses.items():
    print("Hypothesis", "holds:" if holds else "FAILS:", name)
print("On the event of step 1, the right side is at most", right.str(5))
print("If |s|^2 is at its mean, the left side is at least", (mean_square / largest).str(5))
print("Eq. (32) may fail with a chance of at most", DELTA.str(5))
print("It fails with a chance of at least", chance.str(5))
raise SystemExit(0 if all(hypotheses.values()) and chance > DELTA else 1)
