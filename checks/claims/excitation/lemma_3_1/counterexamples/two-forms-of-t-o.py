"""The T_o that is defined above Lemma A.1 is too short for the lemma's proof.

T_o is printed twice. Above the lemma it has the square of a logarithm, and at the end of the proof
it has H^2 times that logarithm. The proof needs its last lower bound to reach the floor of eq. (21)
at every t >= T_o. At the first form of T_o that bound is still negative, even with sigma_min(G^ol)
in place of sigma_o, so it reaches the floor for no sigma_o. Every noise has unit variance. This
breaks the step, and not by itself the lemma. The second form of T_o is enough for the step.
"""

from functools import reduce

from flint import arb, arb_mat, ctx

ctx.prec = 200
A = arb("0.5")
B = arb(1)
C = arb(1)
H = 10
DELTA = arb("0.05")
T_W = 10**15

G_ol = arb_mat(2 * H, 6 * H)  # Eqs. (19) and (20).
for i in range(H):
    G_ol[2 * i, 3 * i + 1] = G_ol[2 * i + 1, 3 * i + 2] = 1
    for k in range(1, H):
        G_ol[2 * i, 3 * (i + k)] = C * A ** (k - 1)
        G_ol[2 * i, 3 * (i + k) + 2] = C * A ** (k - 1) * B
eigenvalues = (G_ol * G_ol.transpose()).eig(multiple=True)
sigma_min = reduce(arb.min, (value.real for value in eigenvalues)).sqrt()

Z = U_w = (2 * (12 * T_W / DELTA).log()).sqrt()  # Eqs. (33)-(35), with Phi(A) = 1.
X_w = (1 + abs(B)) * abs(A) / (1 - A * A).sqrt() * Z
Upsilon_w = abs(C) * X_w + Z + U_w
logarithm = (4 * H / DELTA).log()
T_o = 32 * Upsilon_w**4 * logarithm**2 / sigma_min**4
t = T_o.upper().ceil()
bound = t * sigma_min**2 - 2 * (2 * t).sqrt() * Upsilon_w**2 * H * logarithm.sqrt()

hypotheses = {
    "0 < |A| < 1 and BC != 0, which give Assumptions 2.1-2.3": 0 < abs(A) < 1 and B * C != 0,
    "H >= 2n + 1": H >= 3,
    f"T_o <= t <= T_w, at t = {t.unique_fmpz()}": T_o <= t <= T_W,
}
for name, holds in hypotheses.items():
    print("Hypothesis", "holds:" if holds else "FAILS:", name)
print("With sigma_o = sigma_min(G^ol), the floor of eq. (21) is", (t * sigma_min**2 / 2).str(5))
print("The proof's lower bound is", bound.str(5))
raise SystemExit(0 if all(hypotheses.values()) and bound < 0 else 1)
