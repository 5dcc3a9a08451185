"""The bound on the regret from changes of policy is of order log(T)^2, not log(T).

Appendix F, in the proof of Theorem 4.1, bounds R_update (printed there as R_2) by
2 (D + ||Q|| (||C|| + Delta C)^2) X-tilde^2 log(T), and calls this O(log T). But X-tilde^2, of
eq. (50), itself grows like log(T), so the bound over log(T) has no finite limit. We set Delta-bar
and Delta C to zero, which can only lower the bound. S holds the system alone, Q = R = 1, and the
noises have unit variance. The theorem's rate hides logarithms, so it is not affected.
"""

from sympy import Rational, Symbol, limit, log, oo, sqrt

A = Rational(1, 2)
B = 1
C = 1
DELTA = Rational(1, 20)
POWER = 1  # The paper calls the bound O(log(T)^POWER).

s, f = (B * C) ** 2 - 1 + A**2, C**2 - 1 + A**2
P = (s + sqrt(s**2 + 4 * (B * C) ** 2)) / (2 * B**2)
Sigma = (f + sqrt(f**2 + 4 * C**2)) / (2 * C**2)
K, L = A * B * P / (1 + B**2 * P), Sigma * C / (1 + C**2 * Sigma)
D, rho, zeta = P, abs(A - B * K), abs(L)

T = Symbol("T", positive=True)
X_tilde = 2 * zeta * (abs(C) * sqrt(Sigma) + 1) * sqrt(2 * log(2 * T / DELTA)) / (1 - rho)
constant, growth = (2 * (D + C**2) * X_tilde**2 * log(T)).as_independent(T)
ratio = constant * limit(growth / log(T) ** POWER, T, oo)

hypotheses = {
    "Assumptions 2.1 and 2.2": 0 < abs(A) < 1 and B * C * L != 0,
    "Assumption 2.3": abs(A - B * K) < 1 and abs(A - A * L * C) < 1,
    "0 < delta < 1": 0 < DELTA < 1,
}
for name, holds in hypotheses.items():
    print("Hypothesis", "holds:" if holds else "FAILS:", name)
print(f"The printed bound is at least {constant.evalf(5)} * {growth}")
print(f"The paper claims that its ratio to log(T)^{POWER} stays bounded")
print("The limit of that ratio is", ratio.evalf(5))
raise SystemExit(0 if all(hypotheses.values()) and ratio == oo else 1)
