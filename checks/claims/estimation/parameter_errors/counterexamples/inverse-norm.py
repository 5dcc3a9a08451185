"""The bound on the error in the inverse of A-hat mixes two norms.

The last paragraph of the proof of Theorem 3.4 bounds that error, in the Frobenius norm, by
2 / sigma_n(A)^2 times the error in A-hat, in the spectral norm. Let A and A-hat be multiples of I,
so that no change of basis alters them. The left side then has a factor sqrt(n) that the right side
lacks. Two states are enough, and from five states on the bound fails however small the error is.
It is true with the Frobenius norm on both sides.
"""

from sympy import Rational, eye

N = 2
POLE = Rational(1, 2)
ESTIMATED_POLE = Rational(3, 10)

A, A_hat = POLE * eye(N), ESTIMATED_POLE * eye(N)
sigma_n, error = min(A.singular_values()), (A_hat - A).norm(2)
left = (A_hat.pinv() - A.pinv()).norm()  # With no argument, this is the Frobenius norm.
right = 2 / sigma_n**2 * error

hypotheses = {
    "0 < |pole| < 1, which with B = C = I gives Assumptions 2.1 and 2.2": 0 < abs(POLE) < 1,
    "||A-hat - A|| <= sigma_n(A) / 2, as after T_A of eq. (44)": error <= sigma_n / 2,
}
for name, holds in hypotheses.items():
    print("Hypothesis", "holds:" if holds else "FAILS:", name)
print(f"The proof promises an error of at most {right}, or {right.evalf(5)}")
print(f"The error in the inverse is {left}, or {left.evalf(5)}")
raise SystemExit(0 if all(hypotheses.values()) and left > right else 1)
