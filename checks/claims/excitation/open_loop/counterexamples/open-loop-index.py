"""The process noise in the expansion of eq. (19) is one step off.

Above eq. (19), the paper writes [y_t, u_t] as G^o times the noises w_{t-1}, z_t, u_t, ...,
w_{t-H}, z_{t-H+1}, u_{t-H+1}, plus a residual that holds only older noise. By eq. (18), w_{t-1}
enters y_t with the coefficient C, but the printed G^o gives it the coefficient 0. The expansion
is right if the list starts at w_t instead, and the matrices G^o and G^ol then stay as they are.
"""

from sympy import Rational, Symbol, expand, symbols

A = Rational(1, 2)
B = 1
C = 1
H = 3
W_LAG = 1  # The printed list of noises starts at w_{t - W_LAG}.

# Index k stands for the time t - k. Run eq. (18) from the state at time t - H.
w, z, u = (symbols([f"{name}[t-{k}]" for k in range(H + 1)]) for name in "wzu")
x = Symbol("x[t-H]")
for k in range(H, 0, -1):
    x = A * x + B * u[k] + w[k]
y = expand(C * x + z[0])

noises = [noise for k in range(H) for noise in (w[k + W_LAG], z[k], u[k])]
printed = [0, 1, 0] + [entry for k in range(H - 1) for entry in (C * A**k, 0, C * A**k * B)]
actual = [y.coeff(noise) for noise in noises]

hypotheses = {
    "0 < |A| < 1 and BC != 0, which give Assumptions 2.1-2.3": 0 < abs(A) < 1 and B * C != 0,
    "H >= 2n + 1": H >= 3,
}
for name, holds in hypotheses.items():
    print("Hypothesis", "holds:" if holds else "FAILS:", name)
print("The noises are", noises)
print("The first row of eq. (19) gives them the coefficients", printed)
print("Their coefficients in y_t are", actual)
raise SystemExit(0 if all(hypotheses.values()) and actual != printed else 1)
