"""The closed-loop regressor has a direction in which it is never excited.

The proof of Lemma A.2 (Lemma 3.2), below eq. (25), claims that E[phi phi'] is at least
G^cl Sigma_wz G^cl', so that its least eigenvalue is at least sigma_c^2 min(sigma_w, sigma_z)^2 / 4.
Run the true optimal controller, with Q = R = 1 and unit noises. Eqs. (3) and (4) then give
u_t + K L y_t - (1 - LC)(A - BK) u_{t-1} = 0 on every path, and phi holds all three signals. So the
least eigenvalue is zero, although G^cl of eq. (24) has full row rank. The same identity holds
for any model and any H >= 2, so no epoch adds to the sum in eq. (25) in that direction.
"""

from itertools import product

import sympy
from flint import arb, arb_mat

A = arb("0.5")
B = arb(1)
C = arb(1)
H = 3
DITHER = 0  # The deviation of any noise that is added to u. Algorithm 1 adds none.


def riccati(a: arb, b: arb, q: arb | int, r: arb | int) -> arb:
    """The positive root of X = a^2 X + q - (a b X)^2 / (r + b^2 X)."""
    s = q * b * b - r * (1 - a * a)
    return (s + (s * s + 4 * b * b * q * r).sqrt()) / (2 * b * b)


P, Sigma = riccati(A, B, C * C, 1), riccati(A, C, 1, 1)
K, L = A * B * P / (1 + B * B * P), Sigma * C / (1 + C * C * Sigma)
G_2 = arb_mat([[A, -B * K], [L * C * A, (1 - L * C) * (A - B * K) - L * C * B * K]])
Gamma, G_3 = arb_mat([[C, 0], [0, -K]]), arb_mat([[1, 0], [L * C, L]])
blocks = [arb_mat([[C, 1], [-K * L * C, -K * L]])] + [Gamma * G_2**j * G_3 for j in range(1, H)]
G_cl = arb_mat(2 * H, 4 * H)
for i, j, row, column in product(range(H), range(H), (0, 1), (0, 1)):
    G_cl[2 * i + row, 2 * (i + j) + column] = blocks[j][row, column]
sigma_c = 1 / (G_cl * G_cl.transpose()).inv().trace().sqrt()  # This is below sigma_min(G^cl).

# One step of the controller, in symbols, from any estimate x and for any next output y.
a, b, c, k, l, x, y, d_0, d_1 = sympy.symbols("A B C K L x y d_0 d_1")
u_0 = -k * x + DITHER * d_0
u_1 = -k * ((1 - l * c) * (a * x + b * u_0) + l * y) + DITHER * d_1
combination = sympy.expand(u_1 + k * l * y - (1 - l * c) * (a - b * k) * u_0)

hypotheses = {
    "Assumptions 2.1 and 2.2": 0 < abs(A) < 1 and B * C * L != 0,
    "Assumption 2.3": abs(A - B * K) < 1 and abs(A - A * L * C) < 1,
    "H >= 2n + 1 and sigma_min(G^cl) > sigma_c > 0": H >= 3 and sigma_c > 0,
}
for name, holds in hypotheses.items():
    print("Hypothesis", "holds:" if holds else "FAILS:", name)
print("The proof promises a variance in every direction of at least", (sigma_c**2 / 4).str(5))
print("On every path, u_t + K L y_t - (1 - LC)(A - BK) u_{t-1} equals", combination)
raise SystemExit(0 if all(hypotheses.values()) and combination == 0 else 1)
