"""G^cl can lose row rank although its block row G-bar has full row rank.

Below eq. (24), and in Section 3, the paper infers the full row rank of G^cl from that of G-bar.
Here, with Q = 1 and sigma_z = 1, the twelfth power of G_2 is a multiple of I. Truncation at H = 12
then keeps the exact relation between the two inputs, which one output drives.
"""

from sympy import Matrix, Rational, diag, eye, zeros

A = Matrix([[0, Rational(2, 3)], [Rational(-3, 8), 0]])
B = eye(2)
C = Matrix([[1, 0]])
R = Matrix([[10673856, 2350080], [2350080, 912640]]) / 3178735
SIGMA_W = Rational(5, 3)
H = 12
P = Matrix([[66501, -1728], [-1728, 20480]]) / 65536  # The two Riccati equations are checked below.
SIGMA = Matrix([[260, 0], [0, 185]]) / 64

K = (R + B.T * P * B).inv() * B.T * P * A
L = SIGMA * C.T * (C * SIGMA * C.T + eye(1)).inv()
lower = (eye(2) - L * C) * (A - B * K) - L * C * B * K
G_1 = Matrix([[C, eye(1)], [-K * L * C, -K * L]])
G_2 = Matrix([[A, -B * K], [L * C * A, lower]])
G_3 = Matrix([[eye(2), zeros(2, 1)], [L * C, L]])
G_bar = Matrix.hstack(G_1, *(diag(C, -K) * G_2**j * G_3 for j in range(1, H)))
G_cl = Matrix([[zeros(3, 3 * i), G_bar, zeros(3, 3 * (H - i))] for i in range(H)])
rank = G_cl.to_DM().rank()

pairs = (A, B), (A.T, C.T), (A, A * L)
loops = A - B * K, A - A * L * C
hypotheses = {
    "R, P and Sigma are positive definite": all(X.is_positive_definite for X in (R, P, SIGMA)),
    "P solves eq. (2)": P == A.T * P * (A - B * K) + C.T * C,
    "Sigma solves its Riccati equation": SIGMA == loops[1] * SIGMA * A.T + SIGMA_W**2 * eye(2),
    "Assumption 2.1": all(abs(pole) < 1 for pole in A.eigenvals()) and A.is_diagonalizable(),
    "Assumption 2.2": all(Matrix.hstack(Y, X * Y).rank() == 2 for X, Y in pairs),
    "Assumption 2.3": all((eye(2) - X.T * X).is_positive_definite for X in loops),
    "H >= 2n + 1": H >= 5,
    "G-bar has full row rank": G_bar.to_DM().rank() == G_bar.rows,
}
for name, holds in hypotheses.items():
    print("Hypothesis", "holds:" if holds else "FAILS:", name)
print("The paper claims that the rank of G^cl is", G_cl.rows)
print("Its exact rank is", rank)
raise SystemExit(0 if all(hypotheses.values()) and rank < G_cl.rows else 1)
