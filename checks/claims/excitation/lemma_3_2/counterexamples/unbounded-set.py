"""Assumptions 2.2 and 2.3 do not make the set S bounded.

Below eq. (24), the paper appeals to the boundedness of S, which it has not assumed. Take
Q = R = 1 and unit noises. Let S hold the system (A, B, C) and every model (A, b, C) with
B_MIN <= b < B_MAX. L and A - ALC do not depend on b. Eq. (2) gives C^2 <= P <= C^2 + (A / b)^2, and
so |K| <= |A| / b and |A - bK| <= |A| / (1 + b^2 C^2). These three bounds fall as b grows, so it is
enough to check them at B_MIN. S thus has the rho, upsilon, D, Gamma and zeta of the one system, and
is unbounded. This breaks only the reason that is given for the bound G: the norm of G^cl does stay
bounded on this S, because b enters it only through bK.
"""

from sympy import Interval, Rational, oo, sqrt

A = Rational(1, 2)
B = 1
C = 1
B_MIN = 10
B_MAX = oo

s, f = (B * C) ** 2 - 1 + A**2, C**2 - 1 + A**2
P = (s + sqrt(s**2 + 4 * (B * C) ** 2)) / (2 * B**2)
Sigma = (f + sqrt(f**2 + 4 * C**2)) / (2 * C**2)
K, L = A * B * P / (1 + B**2 * P), Sigma * C / (1 + C**2 * Sigma)
largest_B = Interval.Ropen(B_MIN, B_MAX).sup

hypotheses = {
    "Assumption 2.2 on all of S": 0 < abs(A) < 1 and B * C * L != 0 and 0 < B_MIN < B_MAX,
    "rho is the system's, and below 1": abs(A) / (1 + (B_MIN * C) ** 2) <= abs(A - B * K) < 1,
    "upsilon is the system's, and below 1": abs(A - A * L * C) < 1,
    "D is the system's": C**2 + (A / B_MIN) ** 2 <= P,
    "Gamma is the system's": abs(A) / B_MIN <= abs(K),
    "zeta is the system's, and finite": L.is_finite,
}
for name, holds in hypotheses.items():
    print("Hypothesis", "holds:" if holds else "FAILS:", name)
print("The paper takes the supremum of ||B|| over S to be finite")
print("The supremum is", largest_B)
raise SystemExit(0 if all(hypotheses.values()) and largest_B == oo else 1)
