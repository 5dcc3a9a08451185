"""T_N is built on the wrong singular value.

Above eq. (41), the paper claims that T_w >= T_N gives sigma_n(N) >= 2 ||N - N-hat||. All that the
step knows of M-hat is ||M-hat - M||_F^2 <= T_M / T_N = sigma_n(Hankel)^2 / (8H). But N is the
Hankel matrix without two columns, and its sigma_n is smaller. Here n = d_1 = d_2 = 3, H = 7 and
m = p = sigma_z = 1. N-hat has three rows, so the rank-n approximation changes nothing. We choose
M-hat, so this breaks the step and not the theorem, whose warm-up also reaches the longer T_A.
"""

from functools import reduce

from flint import arb, arb_mat, ctx

ctx.prec = 200
POLES = (arb("0.9"), arb("0.8"), arb("0.7"))
B = arb_mat([[380], [-1128], [876]])
C = arb_mat([[1, 1, 1]])
SIGMA_W = arb("1e-6")
ERRORS = ("0.08", "-0.2", "0.29", "-0.2", "0.08", "0", "0")  # M-hat - M, in the input's entries.


def singular_values(parts: list[list[arb]], columns: int) -> list[arb]:
    """For the Hankel matrices of these sequences, with three rows, set side by side."""
    X = arb_mat([[part[i + j] for part in parts for j in range(columns)] for i in range(3)])
    return [value.real.sqrt() for value in (X * X.transpose()).eig(multiple=True)]


# Sigma is the open loop's covariance, less a correction of second order that `slack` bounds.
A = arb_mat([[a * int(i == j) for j in range(3)] for i, a in enumerate(POLES)])
memory = 1 / (1 - reduce(arb.max, (a * a for a in POLES)))
slack = arb(0, ((SIGMA_W**2 * memory) ** 2 * (C * C.transpose())[0, 0] * memory).upper())
Sigma = SIGMA_W**2 * (A**0 - A * A).inv() + arb_mat([[slack] * 3] * 3)
F = A * Sigma * C.transpose() / ((C * Sigma * C.transpose())[0, 0] + 1)
M = [[(C * (A - F * C) ** k * X)[0, 0] for k in range(7)] for X in (F, B)]
errors = [arb(error) for error in ERRORS]
sigma_Hankel, sigma_N = (reduce(arb.min, singular_values(M, columns)) for columns in (4, 3))
twice_error = 2 * reduce(arb.max, singular_values([errors], 3))

hypotheses = {
    "A is stable, with distinct poles": -1 < POLES[2] < POLES[1] < POLES[0] < 1,
    "B, C and F reach every mode": all(x != 0 for X in (B, C, F) for x in X.entries()),
    "M-hat is as close as T_N makes it": sum(e * e for e in errors) < sigma_Hankel**2 / (8 * 7),
}
for name, holds in hypotheses.items():
    print("Hypothesis", "holds:" if holds else "FAILS:", name)
print("The step needs 2 ||N - N-hat|| to be at most sigma_n(N), which is", sigma_N.str(5))
print("It is", twice_error.str(5))
raise SystemExit(0 if all(hypotheses.values()) and twice_error > sigma_N else 1)
