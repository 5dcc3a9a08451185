"""A warm-up of T_G does not bring the loop's G^cl as close to the model's own as is claimed.

The proof of Lemma A.2, below eq. (25), claims that it does. T_G has no factor ||C||, which
multiplies an error in A on its way to the output. At T_w = T_G, Appendix C gives B and C the radius
sqrt(T_B / T_G), and gives A at least ||C|| times that, above eq. (44). Our model is wrong only in
A, by less than the smaller radius. S holds the system and the model, and Q = sigma_w = 1.
This breaks the step. It says nothing of the other terms that T_w must reach.
"""

from itertools import product

from flint import arb, arb_mat, ctx

ctx.prec = 200
A = arb("0.9")
A_MODEL = arb("0.8999999")
B = C = SIGMA_Z = arb(100)
R = arb("1e8")
H = 3
SIGMA_C = arb("1e-6")


def gains(a: arb) -> tuple[arb, arb]:
    """K and L for the model (a, B, C), from the positive roots of its two Riccati equations."""
    s, f = (B * C) ** 2 - R * (1 - a * a), C * C - SIGMA_Z**2 * (1 - a * a)
    P = (s + (s * s + 4 * (B * C) ** 2 * R).sqrt()) / (2 * B * B)
    Sigma = (f + (f * f + 4 * (C * SIGMA_Z) ** 2).sqrt()) / (2 * C * C)
    return a * B * P / (R + B * B * P), Sigma * C / (SIGMA_Z**2 + C * C * Sigma)


def G_cl(plant: arb, model: arb) -> arb_mat:
    """Eq. (23), for this plant under the optimal controller of this model."""
    (K, L), G = gains(model), arb_mat(2 * H, 4 * H)
    G_2 = arb_mat([[plant, -B * K], [L * C * plant, (1 - L * C) * (model - B * K) - L * C * B * K]])
    Gamma, G_3 = arb_mat([[C, 0], [0, -K]]), arb_mat([[1, 0], [L * C, L]])
    blocks = [arb_mat([[C, 1], [-K * L * C, -K * L]])] + [Gamma * G_2**j * G_3 for j in range(1, H)]
    for i, j, row, column in product(range(H), range(H), (0, 1), (0, 1)):
        G[2 * i + row, 2 * (i + j) + column] = blocks[j][row, column]
    return G


Gamma_zeta = gains(A)[0].max(gains(A_MODEL)[0]) * gains(A)[1].max(gains(A_MODEL)[1])
radius = SIGMA_C / (2 * H + 2 * H * Gamma_zeta + 2 * H * (H - 1) * Gamma_zeta)
own = [G_cl(a, a) for a in (A, A_MODEL)]
floors = [1 / (G * G.transpose()).inv().trace().sqrt() for G in own]  # Each is below sigma_min.
distance = max(abs(entry).lower() for entry in (G_cl(A, A_MODEL) - own[1]).entries())
hypotheses = {
    "Assumptions 2.1-2.3, for one state": 0 < A < 1 and 0 < A_MODEL < 1 and B > 0 and C > 1,
    "H >= 2n + 1, and both models have sigma_min(G^cl) > sigma_c": H >= 3 and min(floors) > SIGMA_C,
    f"the error in A is within the radius {radius.str(3)}": abs(A - A_MODEL) < radius,
}
for name, holds in hypotheses.items():
    print("Hypothesis", "holds:" if holds else "FAILS:", name)
print("The proof promises a distance of at most", (SIGMA_C / 2).str(5))
print("One entry of the difference alone has a size of at least", distance.str(5))
raise SystemExit(0 if all(hypotheses.values()) and distance > SIGMA_C / 2 else 1)
