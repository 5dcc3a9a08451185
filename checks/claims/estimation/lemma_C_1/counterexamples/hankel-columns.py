"""Lemma C.1 understates the error in the Hankel matrix when there are several outputs.

The lemma bounds that error by sqrt(min(d_1, d_2 + 1)) ||M-hat - M||, in the spectral norm. Take one
state, one input and three outputs, and let M-hat be wrong in output k at lag k of the input. The
rows of M-hat - M are orthogonal, but one column of the Hankel matrix stacks all their entries. The
Hankel matrix is linear in M, so only the difference matters, and its size cancels. The lemma is
true as printed if d_1 <= d_2, or if the Frobenius norm stands on the right.
"""

from sympy import Matrix, Rational, sqrt, zeros

A = Rational(1, 2)
B = 1
C = Matrix([1, 1, 1])
D_1 = 3
D_2 = 1
ERROR = Rational(1, 1000)

m, H = C.rows, D_1 + D_2 + 1
F_errors = [zeros(m, m) for _ in range(H)]
G_errors = [Matrix([ERROR * int(k == lag) for k in range(m)]) for lag in range(H)]


def hankel(blocks: list[Matrix]) -> Matrix:
    """The d_1 by d_2 + 1 block Hankel matrix of Algorithm 2."""
    return Matrix([[blocks[i + j] for j in range(D_2 + 1)] for i in range(D_1)])


left = Matrix.hstack(hankel(F_errors), hankel(G_errors)).norm(2)
right = sqrt(min(D_1, D_2 + 1)) * Matrix.hstack(*F_errors, *G_errors).norm(2)

hypotheses = {
    "Assumptions 2.1-2.3, for one state": 0 < abs(A) < 1 and B != 0 and C.norm() > 0,
    "d_1 >= n and d_2 >= n": min(D_1, D_2) >= 1,
}
for name, holds in hypotheses.items():
    print("Hypothesis", "holds:" if holds else "FAILS:", name)
print("The lemma promises an error of at most", right)
print("The error in the Hankel matrix is", left)
raise SystemExit(0 if all(hypotheses.values()) and left > right else 1)
