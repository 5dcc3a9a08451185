"""The bound on the covering number is smaller than volume allows.

Above eq. (27), the paper covers the Frobenius ball of radius G_r with (G_r + 2 / epsilon)^d balls
of radius epsilon, where d = (m + p)(n + m) H^2. Comparing volumes shows that any cover needs
(G_r / epsilon)^d balls, which is more once G_r (1 - epsilon) > 2. G_r exceeds the Frobenius norm
of G^cl, and eq. (24) holds H copies of the row [C, 1]. We take for G_r the norm of those copies
alone. A larger G_r or a smaller epsilon only widens the gap, and the paper's own epsilon is far
smaller than ours. The usual bound is (1 + 2 G_r / epsilon)^d.
"""

from sympy import Rational, sqrt

A = Rational(1, 2)
B = 1
C = 1
H = 3
EPSILON = Rational(1, 100)

n = m = p = 1
d = (m + p) * (n + m) * H**2
G_r = sqrt(H * (C**2 + 1))
printed = (G_r + 2 / EPSILON) ** d
needed = (G_r / EPSILON) ** d

hypotheses = {
    "0 < |A| < 1 and BC != 0, which give Assumptions 2.1-2.3": 0 < abs(A) < 1 and B * C != 0,
    "H >= 2n + 1": H >= 2 * n + 1,
    "epsilon > 0": EPSILON > 0,
}
for name, holds in hypotheses.items():
    print("Hypothesis", "holds:" if holds else "FAILS:", name)
print(f"The ball has the radius {G_r} and the dimension {d}")
print("The paper claims that the number of balls is at most", printed.evalf(5))
print("By volume it is at least", needed.evalf(5))
raise SystemExit(0 if all(hypotheses.values()) and needed > printed else 1)
