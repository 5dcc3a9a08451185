"""The H-infinity norm does not bound the transient growth of A.

Below Assumption 2.1, the paper remarks that for a stable A, the supremum Phi(A) of
||A^tau|| / rho(A)^tau is at most the H-infinity norm of x_{t+1} = A x_t + w_t. That norm is the
largest ||(zI - A)^-1|| on the unit circle, which by Neumann's series is at most 1 / (1 - ||A||).
It stays near 1 when A is small, while Phi(A) does not change when A is scaled. The term tau = 1
of the supremum is enough here. No proof in the paper uses the remark.
"""

from sympy import Matrix, Rational

POLES = (Rational(1, 10), Rational(1, 20))
COUPLING = Rational(1, 2)

A = Matrix([[POLES[0], COUPLING], [0, POLES[1]]])
rho = max(abs(pole) for pole in A.eigenvals())
Phi_floor = A.norm(2) / rho
norm_ceiling = 1 / (1 - A.norm(2))

hypotheses = {
    "0 < rho(A) < 1": 0 < rho < 1,
    "A is diagonalisable, so Phi(A) is finite": A.is_diagonalizable(),
    "||A|| < 1, so Neumann's series converges": A.norm(2) < 1,
}
for name, holds in hypotheses.items():
    print("Hypothesis", "holds:" if holds else "FAILS:", name)
print("The H-infinity norm is at most", norm_ceiling.evalf(5))
print("Phi(A) is at least", Phi_floor.evalf(5))
raise SystemExit(0 if all(hypotheses.values()) and Phi_floor > norm_ceiling else 1)
