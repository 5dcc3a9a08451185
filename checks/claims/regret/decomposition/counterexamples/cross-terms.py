"""The regret decomposition of eq. (60) lacks its cross terms.

Its first line equates the cost with J(model) + R_1 + R_2 - R_3 - ... - R_11 - R_update. We take one
step under one model, so R_update = 0, with Q = R = 1 and unit noises. Given the past, x_t - x_model
has the mean d = x_true - x_model, but the decomposition treats it as centred. Expectations are
under the true system. For the first halves of R_9 and R_10 we also try the model's own belief.
The identity would hold if every expectation took x_t to be centred on x_model, but those are not
the conditional expectations that the paper writes.
"""

from flint import arb

SYSTEM = ("0.8", "1", "1")
MODEL = ("0.7", "1.1", "0.9")
PREDICTION = 1  # Both filters predict this state.
Y = 2


def solve(a: arb, b: arb, c: arb) -> tuple[arb, arb, arb, arb, arb]:
    """P, K, L, the variance of x_t given y_t, and the optimal cost."""
    s, f = (b * c) ** 2 - 1 + a * a, c * c - 1 + a * a
    P = (s + (s * s + 4 * (b * c) ** 2).sqrt()) / (2 * b * b)
    Sigma = (f + (f * f + 4 * c * c).sqrt()) / (2 * c * c)
    Pi = Sigma / (1 + c * c * Sigma)
    return P, a * b * P / (1 + b * b * P), Pi * c, Pi, 1 + c * c * Pi + P * (Sigma - Pi)


(A, B, C), (Am, Bm, Cm) = map(arb, SYSTEM), map(arb, MODEL)  # The suffix m marks the model.
(_, _, L, Pi, J), (Pm, Km, Lm, Pim, Jm) = solve(A, B, C), solve(Am, Bm, Cm)
x, xm = (1 - L * C) * PREDICTION + L * Y, (1 - Lm * Cm) * PREDICTION + Lm * Y
d, S, G, Gm = x - xm, Pm - Cm**2, A - B * Km, Am - Bm * Km
mean, innovation = A * x - B * Km * xm, C**2 * (A**2 * Pi + 1) + 1
R_1 = S * (xm**2 - mean**2 - L**2 * innovation)
R_2 = Y**2 - (C * mean) ** 2 - innovation
R_3, R_4 = xm**2 * ((Cm * Gm) ** 2 - (C * G) ** 2), S * xm**2 * (Gm**2 - G**2)
R_5, R_6 = -2 * xm * G * S * (1 - L * C) * A * d, -S * ((1 - L * C) * A * d) ** 2
R_7, R_8 = Cm**2 - C**2, S * ((Lm * Cm) ** 2 - (L * C) ** 2)
R_11 = S * (2 * L * (Lm - L) + (Lm - L) ** 2)
cost, sides = Y**2 + (Km * xm) ** 2, []
for moment in (Pi + d * d, Pim):
    R_9 = (Cm * Am) ** 2 * moment - (C * A) ** 2 * (Pi + d * d)
    R_10 = S * ((Lm * Cm * Am) ** 2 * moment - (L * C * A) ** 2 * (Pi + d * d))
    sides.append(Jm + R_1 + R_2 - R_3 - R_4 - R_5 - R_6 - R_7 - R_8 - R_9 - R_10 - R_11)

hypotheses = {
    "Assumptions 2.1-2.3, for one state": 0 < A < 1 and 0 < Am < 1 and B * C * Bm * Cm != 0,
    "the model is optimistic": Jm < J,
}
for name, holds in hypotheses.items():
    print("Hypothesis", "holds:" if holds else "FAILS:", name)
print("The cost is", cost.str(7))
print(f"The right side is {sides[0].str(7)}, or {sides[1].str(7)} under the model's belief")
raise SystemExit(0 if all(hypotheses.values()) and all(side != cost for side in sides) else 1)
