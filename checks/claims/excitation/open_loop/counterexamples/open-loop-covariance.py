"""G^ol overstates the covariance of the warm-up's regressor.

The proof of Lemma A.1 (Lemma 3.1), below eq. (21), claims that the least eigenvalue of E[phi phi']
is at least sigma_min(G^ol)^2 times the least noise variance, which is 1 here. It treats the
residual in eq. (20) as independent of the listed noises, but the residual of a new row holds
noise that older rows use, and cancels part of it. The step makes no use of the rule for H, and
this H is not chosen by that rule. We compute the stationary covariance. The start x_0 ~ N(0, Sigma)
has less than the stationary variance, so the covariance at every t >= H is smaller still.
"""

from functools import reduce
from itertools import product

from flint import arb, arb_mat, ctx

ctx.prec = 200
A = arb("0.99")
B = arb(1000)
C = arb("0.01")
H = 20


def least_eigenvalue(X: arb_mat) -> arb:
    return reduce(arb.min, (value.real for value in X.eig(multiple=True)))


# Rows 2i and 2i + 1 stand for y and u at time t - 1 - i.
G_ol, covariance = arb_mat(2 * H, 6 * H), arb_mat(2 * H, 2 * H)
state_variance = (1 + B * B) / (1 - A * A)
for i in range(H):
    G_ol[2 * i, 3 * i + 1] = G_ol[2 * i + 1, 3 * i + 2] = covariance[2 * i + 1, 2 * i + 1] = 1
    for k in range(1, H):
        G_ol[2 * i, 3 * (i + k)] = C * A ** (k - 1)
        G_ol[2 * i, 3 * (i + k) + 2] = C * A ** (k - 1) * B
for i, j in product(range(H), repeat=2):
    covariance[2 * i, 2 * j] = C * C * state_variance * A ** abs(i - j) + int(i == j)
    if j > i:
        covariance[2 * i, 2 * j + 1] = covariance[2 * j + 1, 2 * i] = C * A ** (j - i - 1) * B
promised, actual = least_eigenvalue(G_ol * G_ol.transpose()), least_eigenvalue(covariance)

hypotheses = {
    "0 < |A| < 1 and BC != 0, which give Assumptions 2.1-2.3": 0 < abs(A) < 1 and B * C != 0,
    "H >= 2n + 1": H >= 3,
    "G^ol has full row rank": promised > 0,
}
for name, holds in hypotheses.items():
    print("Hypothesis", "holds:" if holds else "FAILS:", name)
print("The proof promises a least eigenvalue of at least", promised.str(5))
print("The least eigenvalue of the stationary covariance is", actual.str(5))
raise SystemExit(0 if all(hypotheses.values()) and actual < promised else 1)
