"""T_u allows for one confidence radius where two are needed.

Below eq. (45), the paper claims that T_w >= T_u gives ||N_t|| <= (1 + rho) / 2. At T_w = T_u the
radius beta_C is sqrt(T_B / T_u) = (1 - rho) / (2 zeta rho). It bounds the distance from the
estimate C-hat to each of C and the optimistic C-tilde, so these two can be twice as far apart.
Here S holds the system and one model that is wrong only in C, and C-hat lies midway. Q = R = 1 and
the noises have unit variance. This breaks the step, which 4 T_u mends. It says nothing of the other
terms that T_w must reach.
"""

from flint import arb

A = arb("0.9")
B = arb("0.01")
C = arb(1)
C_MODEL = arb("0.85")


def riccati(a: arb, b: arb, q: arb | int, r: arb | int) -> arb:
    """The positive root of X = a^2 X + q - (a b X)^2 / (r + b^2 X)."""
    s = q * b * b - r * (1 - a * a)
    return (s + (s * s + 4 * b * b * q * r).sqrt()) / (2 * b * b)


def solve(c: arb) -> tuple[arb, arb, arb]:
    """K, L and the optimal cost of the model (A, B, c)."""
    P, Sigma = riccati(A, B, c * c, 1), riccati(A, c, 1, 1)
    K, L = A * B * P / (1 + B * B * P), Sigma * c / (1 + c * c * Sigma)
    return K, L, 1 + c * c * (1 - L * c) * Sigma + P * L * c * Sigma


(K, L, J), (K_model, L_model, J_model) = solve(C), solve(C_MODEL)
rho = abs(A - B * K).max(abs(A - B * K_model))
upsilon = abs(A - A * L * C).max(abs(A - A * L_model * C_MODEL))
zeta = abs(L).max(abs(L_model))
beta_C, C_hat = (1 - rho) / (2 * zeta * rho), (C + C_MODEL) / 2
loop = A - B * K_model
N = loop - L_model * (C_MODEL * loop - C * loop)

hypotheses = {
    "Assumptions 2.1 and 2.2": 0 < abs(A) < 1 and B * L * L_model != 0,
    "Assumption 2.3": rho < 1 and upsilon < 1,
    "C is within beta_C of C-hat": abs(C - C_hat) < beta_C,
    "C-tilde is within beta_C of C-hat": abs(C_MODEL - C_hat) < beta_C,
    "the model is the optimistic choice of eq. (16)": J_model < J,
}
for name, holds in hypotheses.items():
    print("Hypothesis", "holds:" if holds else "FAILS:", name)
print("The proof promises that ||N_t|| is at most", ((1 + rho) / 2).str(5))
print("It is", abs(N).str(5))
raise SystemExit(0 if all(hypotheses.values()) and abs(N) > (1 + rho) / 2 else 1)
