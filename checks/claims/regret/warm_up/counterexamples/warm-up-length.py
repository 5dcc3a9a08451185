"""The warm-up that Theorem 3.1 requires can be longer than the horizon.

The theorem calls T_w a polynomial in H, log T, sigma_c and other constants. But T_w >= T_c, which
grows like sigma_c^-4 above Lemma A.2, and sigma_c < sigma_min(G^cl) falls geometrically in H, which
the rule above eq. (40) makes grow like log T. We round every quantity in the paper's favour, with
B = C = Q = sigma_w = 1. We take lambda = T, since a larger one already makes T_M longer than T.

Let N = (1 - LC)(A - BK), and let v pick u_{t-1} + K L y_{t-1} - N u_{t-2} from the regressor. The
controller makes that zero, so v' G^cl is zero but for the block that truncation cuts off, which is
N K [0, 1] G_2^(H-1) G_3. That bounds sigma_min(G^cl), for each longer H too if ||G_2|| < 1.
"""

from flint import arb, arb_mat, ctx

ctx.prec = 200
A = arb("0.5")
R = 1
SIGMA_Z = arb(1)
DELTA = arb("0.05")
HORIZONS = (10**3, 10**6, 10**12, 10**24, 10**48)


def norm(X: arb_mat) -> arb:
    return (X * X.transpose()).trace().sqrt()


s, f = 1 - R * (1 - A * A), 1 - SIGMA_Z**2 * (1 - A * A)
P, Sigma = (s + (s * s + 4 * R).sqrt()) / 2, (f + (f * f + 4 * SIGMA_Z**2).sqrt()) / 2
K, L = A * P / (R + P), Sigma / (SIGMA_Z**2 + Sigma)
N, upsilon = (1 - L) * (A - K), abs(A - A * L)
G_2, G_3 = arb_mat([[A, -K], [L * A, N - L * K]]), arb_mat([[1, 0], [L, L]])
hypotheses = {
    "Assumptions 2.1 and 2.2": 0 < abs(A) < 1 and L != 0,
    "Assumption 2.3": abs(A - K) < 1 and upsilon < 1,
    "||G_2|| < 1, so that a longer H is no better": norm(G_2) < 1,
}
for name, holds in hypotheses.items():
    print("Hypothesis", "holds:" if holds else "FAILS:", name)

too_long = []
for T in HORIZONS:
    tail = (2 * (2 * T / DELTA).log()).sqrt()
    X_ac, Upsilon_c = Sigma.sqrt() * tail, (Sigma.sqrt() + SIGMA_Z) * tail  # Eqs. (37) and (39).
    rule = (Upsilon_c * X_ac * T**2 / arb(T).sqrt()).log() / -upsilon.log()
    H = max(3, int(rule.lower().ceil().unique_fmpz()))
    sigma_c = abs(N * K) * norm(arb_mat([[0, 1]]) * G_2 ** (H - 1)) * norm(G_3)
    T_c = 2048 * Upsilon_c**4 * H**2 * (2 * H / DELTA).log() / (sigma_c * SIGMA_Z.min(1)) ** 4
    print(f"At T = {T:.0e}: H >= {H}, sigma_c <= {sigma_c.str(3)}, T_w >= {T_c.str(3)}")
    too_long.append(T_c > T)
raise SystemExit(0 if all(hypotheses.values()) and all(too_long) else 1)
