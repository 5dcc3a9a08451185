"""The bounds of Appendix D forget the state that the warm-up leaves.

Below eq. (50), for Lemma 4.1(3) and eq. (39), the paper bounds |y_t| by Y-tilde at every t >= T_w,
with probability 1 - 3 delta. Y-tilde does not grow with sigma_u. But y at T_w holds the term
C B u_{T_w - 1}, a Gaussian that is independent of the rest, so it stays within Y-tilde with a
chance of at most erf(Y-tilde / (sqrt(2) |CB| sigma_u)). This holds for every H and every T_w <= T
that brings the radii below 1, as T_A and T_B do for those of A, B and C. We assume the same of
beta_L, whose constants the paper leaves open. S holds the system alone, and Q = sigma_w = 1.
The lemma's order sqrt(log T), with a constant that depends on sigma_u, is not broken.
"""

from flint import arb

A = arb("0.9")
B = arb(1)
C = arb(1)
R = 1000
SIGMA_Z = arb("1e-6")
SIGMA_U = arb("1e11")
DELTA = arb("0.05")
T = 10**200  # The horizon is this long to leave room for the paper's T_w.
RADIUS = 1  # A bound on the four radii at T_w. Smaller radii give a smaller Y-tilde.
SIGMA = arb("0.99")  # The rate sigma of eq. (46). A smaller one gives a smaller Y-tilde.


def riccati(a: arb, b: arb, q: arb | int, r: arb | int) -> arb:
    """The positive root of X = a^2 X + q - (a b X)^2 / (r + b^2 X)."""
    s = q * b * b - r * (1 - a * a)
    return (s + (s * s + 4 * b * b * q * r).sqrt()) / (2 * b * b)


P, Sigma = riccati(A, B, C * C, R), riccati(A, C, 1, SIGMA_Z**2)
Gamma, zeta = A * B * P / (R + B * B * P), Sigma * C / (SIGMA_Z**2 + C * C * Sigma)
rho, upsilon, drift = A - B * Gamma, A - A * zeta * C, 2 * (RADIUS + Gamma * RADIUS)
kappa_bar = 2 * RADIUS + zeta * drift  # Phi(A) = 1 for one state.
beta_bar = 2 * zeta * RADIUS * (1 + drift) + drift
xi_bar = zeta * (rho + drift) + 2 * B * Gamma * RADIUS
noise = (C * Sigma.sqrt() + SIGMA_Z) * (2 * (2 * T / DELTA).log()).sqrt()
Delta_bar = 10 * (kappa_bar / (1 - SIGMA) + beta_bar * xi_bar / (1 - SIGMA) ** 2) * noise
X_tilde = 2 * zeta * (C * Delta_bar + noise) / (1 - rho)
Y_tilde = rho * C * X_tilde + noise + C * Delta_bar
chance = (Y_tilde / (arb(2).sqrt() * C * B * SIGMA_U)).erf()

hypotheses = {
    "Assumptions 2.1 and 2.2, with positive signs": 0 < A < 1 and B > 0 and C > 0,
    "Assumption 2.3, with rho, upsilon < sigma < 1": abs(rho).max(abs(upsilon)) < SIGMA < 1,
}
for name, holds in hypotheses.items():
    print("Hypothesis", "holds:" if holds else "FAILS:", name)
print("Y-tilde is at most", Y_tilde.str(5))
print("The paper promises that it bounds y with a chance of at least", (1 - 3 * DELTA).str(5))
print("At t = T_w the chance is at most", chance.str(5))
raise SystemExit(0 if all(hypotheses.values()) and chance < 1 - 3 * DELTA else 1)
