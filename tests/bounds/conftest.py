"""A float64 judge of the whole calculation, which shares no code with lqgopt.

It is built from scipy's Riccati solver, dense SVDs and the second transcription of the formulas.
"""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.linalg import solve_discrete_are

from judges import transcription as paper

_TERMS = ("T_M", "T_N", "T_B", "T_A", "T_c", "T_G", "T_u", "T_alpha", "T_beta", "T_gamma")


def _norm(X):
    return np.linalg.norm(X, 2)


def _values(X):
    return np.linalg.svd(X, compute_uv=False)


class Judge:
    """Every symbol of one system, as attributes of the namespaces that the methods return."""

    def __init__(self, system, delta=0.05, lam=1.0):
        A, B, C, Q, R = (np.array(getattr(system, name), dtype=float) for name in "ABCQR")
        (m, n), p = C.shape, B.shape[1]
        scales = {k: float(getattr(system, k)) for k in ("sigma_w", "sigma_z", "sigma_u")}
        s = self.s = SimpleNamespace(n=n, m=m, p=p, delta=delta, lam=lam, **scales)
        Sigma = solve_discrete_are(A.T, C.T, s.sigma_w**2 * np.eye(n), s.sigma_z**2 * np.eye(m))
        Sigma_e = C @ Sigma @ C.T + s.sigma_z**2 * np.eye(m)
        L = Sigma @ C.T @ np.linalg.inv(Sigma_e)

        def design(A, B, C, L):
            P = solve_discrete_are(A, B, C.T @ Q @ C, R)
            K = np.linalg.solve(R + B.T @ P @ B, B.T @ P @ A)
            return K, [_norm(X) for X in (A - B @ K, A - A @ L @ C, P, K, L)]

        K, own = design(A, B, C, L)
        _, balanced = design(*paper.sysid(paper.markov(A, B, C, L, 121), 121, n, p, 60)[:4])
        rho, upsilon, *sizes = np.maximum(own, balanced)
        s.rho, s.upsilon = (r + min(r, 1 - r) / 10 for r in (rho, upsilon))
        s.D, s.Gamma, s.zeta = (1.1 * size for size in sizes)
        s.sigma = (1 + max(s.rho, s.upsilon)) / 2
        s.norm_B, s.norm_C, s.norm_Sigma, s.norm_Sigma_e = map(_norm, (B, C, Sigma, Sigma_e))
        s.rho_A = max(abs(np.linalg.eigvals(A)))
        s.Phi = max(_norm(np.linalg.matrix_power(A / s.rho_A, k)) for k in range(400))
        self.A, self.B, self.C, self.K, self.L = A, B, C, K, L

    def at_H(self, H):
        A, B, C, K, L = self.A, self.B, self.C, self.K, self.L
        s = SimpleNamespace(**vars(self.s), H=H)
        M, d_1 = paper.markov(A, B, C, L, H), (H - 1) // 2
        halves = np.hsplit(M[:, : s.m * H], H), np.hsplit(M[:, s.m * H :], H)

        def hankel(columns):
            rows = [[b[i + j] for b in halves for j in range(columns)] for i in range(d_1)]
            return _values(np.block(rows))

        s.norm_Hankel, s.sigma_n_Hankel = hankel(H - d_1)[[0, s.n - 1]]
        s.sigma_n_N = hankel(H - d_1 - 1)[s.n - 1]
        A_bar, _, C_bar, _, F_bar = paper.sysid(M, H, s.n, s.p, d_1)
        s.sigma_n_Abar, s.norm_Fbar, s.norm_Cbar = _values(A_bar)[-1], _norm(F_bar), _norm(C_bar)
        s.c_1 = 31 / math.sqrt(2) + s.sigma_n_N * (5 * math.sqrt(s.n / 2) + math.sqrt(20))
        s.c_2, s.c_3 = 5 / (math.sqrt(2) * s.sigma_n_Abar**2), math.sqrt(80) / s.sigma_n_Abar
        G_cl = paper.G_cl(A, B, C, K, L, H)
        s.S, s.G = np.linalg.norm(M), 1.1 * np.linalg.norm(G_cl)
        s.sigma_o, s.sigma_c = _values(paper.G_ol(A, B, C, H))[-1], _values(G_cl)[-1]
        return s

    @staticmethod
    def terms(at_H, T, T_w):
        s = SimpleNamespace(**vars(at_H), T=float(T), T_w=float(T_w))

        def derive(*names):
            for name in names:
                setattr(s, name, getattr(paper, name)(s))

        derive("X_w", "Z", "U_w", "Upsilon_w", "R_warm", "eta_T", "G_r")
        s.error = s.R_warm / math.sqrt(s.T_w)
        derive("beta_A", "beta_B", "beta_L")
        s.beta_C = s.beta_B
        derive("Delta_bar", "X_tilde", "Y_tilde", "X_ac", "Upsilon_c", "H_rule")
        derive("T_o_statement", "T_o_proof", *_TERMS)
        s.T_o = max(s.T_o_statement, s.T_o_proof)
        s.c_H = s.norm_C * max(s.Upsilon_c * s.X_ac, s.Upsilon_w * s.X_w)
        s.largest = max(getattr(s, name) for name in ("T_o", *_TERMS))
        return s

    def solve(self, H, T):
        """The terms where they cross T_w, by plain bisection in log T_w."""
        at_H, low, high = self.at_H(H), 0.0, 600.0
        for _ in range(60):
            middle = (low + high) / 2
            short = self.terms(at_H, T, math.exp(middle)).largest > math.exp(middle)
            low, high = (middle, high) if short else (low, middle)
        return self.terms(at_H, T, math.exp(high))


@pytest.fixture(scope="session")
def judge():
    return Judge
