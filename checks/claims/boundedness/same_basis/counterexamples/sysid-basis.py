"""SysId does not return the system in the system's own basis, and the basis matters.

Appendix D opens by taking the similarity between the two to be I, and Lemma 4.1(1) then puts the
system itself in the confidence sets. Those sets, of Theorem 3.4, are centred on SysId's output and
allow only an orthogonal change of basis, which for one state is a sign. Here Algorithm 2, given the
exact M, returns another |C|, so the sets miss the system once beta_C is below the gap. For
d_1 = d_2 the gap is the same at every H. The Riccati equations of Section 2, with Q = R = 1 and the
given unit noises, also assign the returned model another optimal cost, which eq. (16) compares.
"""

from flint import arb

A = arb("0.8")
B = arb(5)
C = arb(1)
D = 1  # This is d_1 and d_2, so H = 2 D + 1.


def riccati(a: arb, b: arb, q: arb | int, r: arb | int) -> arb:
    """The positive root of X = a^2 X + q - (a b X)^2 / (r + b^2 X)."""
    s = q * b * b - r * (1 - a * a)
    return (s + (s * s + 4 * b * b * q * r).sqrt()) / (2 * b * b)


def optimal_cost(a: arb, b: arb, c: arb) -> arb:
    P, Sigma = riccati(a, b, c * c, 1), riccati(a, c, 1, 1)
    posterior = Sigma / (1 + c * c * Sigma)
    return 1 + c * c * posterior + P * (Sigma - posterior)


P, Sigma = riccati(A, B, C * C, 1), riccati(A, C, 1, 1)
K, L = A * B * P / (1 + B * B * P), Sigma * C / (1 + C * C * Sigma)
A_bar, F = A - A * L * C, A * L

# Algorithm 2. The matrix N has rank one, so its singular value is its Frobenius norm.
N = [[C * A_bar ** (i + j) * X for X in (F, B) for j in range(D)] for i in range(D)]
sigma = arb(sum(entry * entry for row in N for entry in row)).sqrt()
C_sysid = (sum(entry * entry for entry in N[0]) / sigma).sqrt()
B_sysid, F_sysid = N[0][D] / C_sysid, N[0][0] / C_sysid
A_sysid = A_bar + F_sysid * C_sysid  # With one state, A-bar is the same in every basis.
J, J_sysid = optimal_cost(A, B, C), optimal_cost(A_sysid, B_sysid, C_sysid)

hypotheses = {
    "Assumptions 2.1 and 2.2": 0 < abs(A) < 1 and B * C * L != 0,
    "Assumption 2.3": abs(A - B * K) < 1 and abs(A - A * L * C) < 1,
    "d_1 = d_2 >= n": D >= 1,
}
for name, holds in hypotheses.items():
    print("Hypothesis", "holds:" if holds else "FAILS:", name)
print("The system has (A, B, C) =", *(x.str(5) for x in (A, B, C)))
print("SysId returns, up to a sign,", *(x.str(5) for x in (A_sysid, B_sysid, C_sysid)))
print(f"Their optimal costs are {J.str(5)} and {J_sysid.str(5)}")
raise SystemExit(0 if all(hypotheses.values()) and C_sysid != abs(C) and J_sysid != J else 1)
