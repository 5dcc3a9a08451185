"""A second, model-made transcription of the paper's formulas, used as a judge in tests.

It was written without sight of the implementation. The paper is Lale, Azizzadenesheli, Hassibi
and Anandkumar, "Adaptive Control and Regret Minimization in Linear Quadratic Gaussian (LQG)
Setting". Every formula is as printed, including where the print looks wrong: do not correct one
to make a test pass. Arithmetic is float64 and logarithms are natural.

Each scalar formula takes a namespace `s` and reads every symbol from it; none calls another.
Attributes are named after the printed symbols. The less obvious ones:

    lam              lambda, the regulariser
    Phi, rho_A       Phi(A) and the spectral radius of A (`rho` is that of Assumption 2.3)
    norm_Sigma_e     ||C Sigma C^T + sigma_z^2 I||
    norm_Hankel      the norm of the concatenated Hankel matrix (`H` is the truncation length)
    sigma_n_X        the n-th singular value of X
    sigma_o          sigma_o, and also sigma_min(G^ol)
    sigma            the contraction rate of Appendix D
    error            ||M_hat - M||
"""

import math

import numpy as np

# Scalar formulas: Section 3


def beta_t(s):
    """Theorem 3.2."""
    log_ratio = s.log_det_V_t / 2 - (math.log(s.delta) + s.log_det_V / 2)
    return (
        math.sqrt(s.m * s.norm_Sigma_e * log_ratio)
        + s.S * math.sqrt(s.lam)
        + s.t * math.sqrt(s.H) / s.T**2
    ) ** 2


def beta_A(s):
    """Theorem 3.4, equation (15)."""
    fraction = math.sqrt(s.n * s.H) * (s.norm_Hankel + s.sigma_n_Hankel) / s.sigma_n_Hankel**2
    return s.c_1 * fraction * s.error


def beta_B(s):
    """Theorem 3.4, equation (15); beta_C is printed as equal to it."""
    return math.sqrt(20 * s.n * s.H / s.sigma_n_Hankel) * s.error


def beta_L(s):
    """Theorem 3.4, the line after equation (15)."""
    first = s.c_2 * s.norm_Hankel / math.sqrt(s.sigma_n_Hankel) * s.beta_A
    fraction = math.sqrt(s.n * s.H) * (s.norm_Hankel + s.sigma_n_Hankel) / s.sigma_n_Hankel**1.5
    return first + s.c_3 * fraction * s.error


# Scalar formulas: Appendix A


def T_o_statement(s):
    """Appendix A.1, T_o as defined before Lemma A.1."""
    numerator = 32 * s.Upsilon_w**4 * math.log(2 * s.H * (s.m + s.p) / s.delta) ** 2
    return numerator / (s.sigma_o**4 * min(s.sigma_w**4, s.sigma_z**4, s.sigma_u**4))


def T_o_proof(s):
    """Appendix A.1, T_o as defined at the end of the proof of Lemma A.1."""
    numerator = 32 * s.Upsilon_w**4 * s.H**2 * math.log(2 * s.H * (s.m + s.p) / s.delta)
    return numerator / (s.sigma_o**4 * min(s.sigma_w**4, s.sigma_z**4, s.sigma_u**4))


def warmup_excitation(s):
    """Lemma A.1, right side of equation (21)."""
    return s.t * s.sigma_o**2 * min(s.sigma_w**2, s.sigma_z**2, s.sigma_u**2) / 2


def G_r(s):
    """Appendix A.2, before Lemma A.2."""
    return s.G + s.sigma_c * math.sqrt(s.H * (s.m + s.p)) / 2


def T_c(s):
    """Appendix A.2, before Lemma A.2."""
    fraction = (
        32 * s.H * s.Upsilon_c * math.sqrt(2) * s.eta_T
        + 32 * s.H * s.eta_T**2
        + 16 * max(s.sigma_w**2, s.sigma_z**2)
    ) / (s.sigma_c**2 * min(s.sigma_w**2, s.sigma_z**2))
    first = math.log(s.H * (s.m + s.p) / s.delta)
    second = s.H**2 * (s.m + s.p) * (s.m + s.n) * math.log(s.G_r + fraction)
    numerator = 2048 * s.Upsilon_c**4 * s.H**2 * (first + second)
    return numerator / (s.sigma_c**4 * min(s.sigma_w**4, s.sigma_z**4))


def adaptive_excitation(s):
    """Lemma A.2, right side of equation (25)."""
    return s.t * s.sigma_c**2 * min(s.sigma_w**2, s.sigma_z**2) / 16


def T_G(s):
    """Appendix A.2, proof of Lemma A.2."""
    numerator = 2 * s.H + 2 * s.H * s.Gamma * s.zeta + 2 * s.H * (s.H - 1) * s.Gamma * s.zeta
    return s.T_B * (numerator / s.sigma_c) ** 2


def eta_T(s):
    """Appendix A.2, after equation (27)."""
    process = s.sigma_w * math.sqrt(2 * s.n * math.log(2 * s.n * s.T / s.delta))
    measurement = s.sigma_z * math.sqrt(2 * s.m * math.log(2 * s.m * s.T / s.delta))
    return process + measurement


# Scalar formulas: Appendix B


def X_w(s):
    """Equation (33)."""
    fraction = (s.sigma_w + s.sigma_u * s.norm_B) * s.Phi * s.rho_A / math.sqrt(1 - s.rho_A**2)
    return fraction * math.sqrt(2 * s.n * math.log(12 * s.n * s.T_w / s.delta))


def Z(s):
    """Equation (34)."""
    return s.sigma_z * math.sqrt(2 * s.m * math.log(12 * s.m * s.T_w / s.delta))


def U_w(s):
    """Equation (35)."""
    return s.sigma_u * math.sqrt(2 * s.p * math.log(12 * s.p * s.T_w / s.delta))


def Upsilon_w(s):
    """Appendix B, after equation (36)."""
    return s.norm_C * s.X_w + s.Z + s.U_w


def X_ac(s):
    """Equation (37)."""
    root = math.sqrt(2 * s.n * math.log(2 * s.n * s.T / s.delta))
    return math.sqrt(s.norm_Sigma) * root + s.Delta_bar + s.X_tilde


def Upsilon_c(s):
    """Appendix B, after equation (39)."""
    return s.Y_tilde + s.Gamma * s.X_tilde


def H_rule(s):
    """Appendix B, the H picked before equation (40), not rounded."""
    numerator = (
        2 * math.log(s.T)
        + math.log(max(s.Upsilon_c * s.X_ac, s.Upsilon_w * s.X_w))
        + 0.5 * math.log(s.m / s.lam)
        + math.log(s.norm_C)
    )
    return numerator / math.log(1 / s.upsilon)


def warmup_error(s):
    """Appendix B, proof of Theorem 3.3: the middle expression of the warm-up bound."""
    ratio = (s.lam * (s.m + s.p) + s.t * s.Upsilon_w**2) / (s.lam * (s.m + s.p))
    logs = math.log(1 / s.delta) + s.H * (s.m + s.p) / 2 * math.log(ratio)
    numerator = (
        math.sqrt(s.m * s.norm_Sigma_e * logs)
        + s.S * math.sqrt(s.lam)
        + s.t * math.sqrt(s.H) / s.T**2
    )
    warm = s.sigma_o**2 * min(s.sigma_w**2, s.sigma_z**2, s.sigma_u**2) / 2
    return numerator / math.sqrt(s.t * warm)


def R_warm(s):
    """Appendix B, proof of Theorem 3.3."""
    ratio = (s.lam * (s.m + s.p) + s.T_w * s.Upsilon_w**2) / (s.lam * (s.m + s.p))
    logs = math.log(1 / s.delta) + s.H * (s.m + s.p) / 2 * math.log(ratio)
    numerator = (
        math.sqrt(2 * s.m * s.norm_Sigma_e * logs)
        + s.S * math.sqrt(2 * s.lam)
        + math.sqrt(2 * s.H) / s.T
    )
    return numerator / (s.sigma_o * min(s.sigma_w, s.sigma_z, s.sigma_u))


def T_M(s):
    """Appendix B, proof of Theorem 3.3."""
    return s.R_warm**2


def adaptive_error(s):
    """Appendix B, proof of Theorem 3.3: the first bound for the adaptive period."""
    largest = max(s.Upsilon_w**2, s.Upsilon_c**2)
    ratio = (s.lam * (s.m + s.p) + s.t * largest) / (s.lam * (s.m + s.p))
    logs = math.log(1 / s.delta) + s.H * (s.m + s.p) / 2 * math.log(ratio)
    numerator = (
        math.sqrt(s.m * s.norm_Sigma_e * logs)
        + s.S * math.sqrt(s.lam)
        + s.t * math.sqrt(s.H) / s.T**2
    )
    warm = s.sigma_o**2 * min(s.sigma_w**2, s.sigma_z**2, s.sigma_u**2) / 2
    adaptive = s.sigma_c**2 * min(s.sigma_w**2, s.sigma_z**2) / 16
    return numerator / math.sqrt(s.T_w * warm + (s.t - s.T_w) * adaptive)


def adaptive_error_simplified(s):
    """Appendix B, proof of Theorem 3.3: the second bound for the adaptive period."""
    largest = max(s.Upsilon_w**2, s.Upsilon_c**2)
    ratio = (s.lam * (s.m + s.p) + s.T * largest) / (s.lam * (s.m + s.p))
    logs = math.log(1 / s.delta) + s.H * (s.m + s.p) / 2 * math.log(ratio)
    numerator = (
        math.sqrt(s.m * s.norm_Sigma_e * logs) + s.S * math.sqrt(s.lam) + math.sqrt(s.H) / s.T
    )
    warm = s.sigma_o**2 * min(s.sigma_w**2, s.sigma_z**2, s.sigma_u**2) / 2
    adaptive = s.sigma_c**2 * min(s.sigma_w**2, s.sigma_z**2) / 16
    return numerator / (math.sqrt(s.t) * math.sqrt(min(warm, adaptive)))


# Scalar formulas: Appendix C


def T_N(s):
    """Appendix C, before equation (41)."""
    return s.T_M * 8 * s.H / s.sigma_n_Hankel**2


def T_B(s):
    """Appendix C, between equations (41) and (42)."""
    return s.T_M * 20 * s.n * s.H / s.sigma_n_Hankel


def T_A(s):
    """Equation (44)."""
    numerator = (
        62 * math.sqrt(2 * s.n * s.H) * s.norm_Hankel / (2 * s.sigma_n_N**2)
        + 26 * math.sqrt(s.n * s.H) / (2 * math.sqrt(2) * s.sigma_n_N)
        + (s.norm_Fbar + s.norm_Cbar) * math.sqrt(80 * s.n * s.H / s.sigma_n_N)
        + math.sqrt(40 * s.n * s.H * s.sigma_n_Abar / s.sigma_n_N)
    )
    return s.T_M * (numerator / s.sigma_n_Abar) ** 2


# Scalar formulas: Appendix D


def T_u(s):
    """Appendix D, after equation (45)."""
    return s.T_B * (2 * s.zeta * s.rho / (1 - s.rho)) ** 2


def T_alpha(s):
    """Equation (46)."""
    return s.T_B * (s.Gamma * (1 + s.zeta * (1 + s.norm_C)) / (s.sigma - s.upsilon)) ** 2


def T_beta(s):
    """Equation (46)."""
    numerator = (
        s.Gamma
        * s.norm_B
        * (1 + s.zeta + s.zeta * s.norm_C)
        * (s.Phi * s.zeta + (1 + s.Gamma) * (1 + s.zeta))
    )
    return s.T_A * s.sigma_n_Abar**2 / 4 * (numerator / (1 - s.sigma) ** 2) ** 2


def T_gamma(s):
    """Equation (46)."""
    numerator = 1 + s.Gamma * (1 + s.zeta * s.norm_B)
    return s.T_A * s.sigma_n_Abar**2 / 4 * (numerator / (s.sigma - s.rho)) ** 2


def Delta_bar(s):
    """Appendix D, after equation (46); the radii in `s` are those at time T_w."""
    radius = s.beta_A + s.Gamma * s.beta_B
    kappa_bar = 2 * s.Phi * s.beta_L + 2 * s.zeta * radius
    beta_bar = 2 * s.zeta * s.beta_C * (s.Phi + 2 * radius) + 2 * radius
    xi_bar = s.zeta * (s.rho + 2 * radius) + 2 * s.norm_B * s.Gamma * s.beta_L
    return (
        10
        * (kappa_bar / (1 - s.sigma) + beta_bar * xi_bar / (1 - s.sigma) ** 2)
        * (s.norm_C * math.sqrt(s.norm_Sigma) + s.sigma_z)
        * math.sqrt(2 * s.m * math.log(2 * s.m * s.T / s.delta))
    )


def X_tilde(s):
    """Equation (50)."""
    scale = s.norm_C * math.sqrt(s.norm_Sigma) + s.sigma_z
    root = math.sqrt(2 * s.n * math.log(2 * s.n * s.T / s.delta))
    return 2 * s.zeta * (s.norm_C * s.Delta_bar + scale * root) / (1 - s.rho)


def Y_tilde(s):
    """Appendix D, right side of the closing bound on ||y_t||."""
    scale = s.norm_C * math.sqrt(s.norm_Sigma) + s.sigma_z
    root = math.sqrt(2 * s.m * math.log(2 * s.m * s.T / s.delta))
    return s.rho * s.norm_C * s.X_tilde + scale * root + s.norm_C * s.Delta_bar


# Matrices


def markov(A, B, C, L, H):
    """M of equation (9), with F = A L and A_bar = A - F C as under equation (7)."""
    F = A @ L
    A_bar = A - F @ C
    left = [C @ np.linalg.matrix_power(A_bar, k) for k in range(H)]
    return np.hstack([factor @ F for factor in left] + [factor @ B for factor in left])


def _staircase(rows, width):
    """Stack H block rows over 2H block columns of `width`, row i starting at block column i.

    The rows have H blocks each, so the last block column of the stated shape is zero.
    """
    H = len(rows)
    return np.vstack(
        [np.pad(row, ((0, 0), (i * width, (H - i) * width))) for i, row in enumerate(rows)]
    )


def G_ol(A, B, C, H):
    """Equations (19) and (20), of shape H(m+p) x 2H(n+m+p)."""
    (n, p), m = B.shape, C.shape[0]
    first = np.block(
        [
            [np.zeros((m, n)), np.eye(m), np.zeros((m, p))],
            [np.zeros((p, n)), np.zeros((p, m)), np.eye(p)],
        ]
    )
    blocks = [first]
    for k in range(H - 1):
        CAk = C @ np.linalg.matrix_power(A, k)
        top = np.hstack([CAk, np.zeros((m, m)), CAk @ B])
        blocks.append(np.vstack([top, np.zeros((p, n + m + p))]))
    return _staircase([np.hstack(blocks)] * H, n + m + p)


def G_cl(A, B, C, K, L, H):
    """Equation (24), of shape H(m+p) x 2H(n+m)."""
    (n, p), m = B.shape, C.shape[0]
    G_1 = np.block([[C, np.eye(m)], [-K @ L @ C, -K @ L]])
    Gamma = np.block([[C, np.zeros((m, n))], [np.zeros((p, n)), -K]])
    G_2 = np.block([[A, -B @ K], [L @ C @ A, (np.eye(n) - L @ C) @ (A - B @ K) - L @ C @ B @ K]])
    G_3 = np.block([[np.eye(n), np.zeros((n, m))], [L @ C, L]])
    blocks = [G_1] + [Gamma @ np.linalg.matrix_power(G_2, k) @ G_3 for k in range(1, H)]
    return _staircase([np.hstack(blocks)] * H, n + m)


def G_cl_t(A, B, C, models, t, H):
    """Equation (23), of shape H(m+p) x 2H(n+m).

    `models[k]` holds the optimistic A, B, C, K, L at time k; times t-2H+1 to t-1 are read.
    The printed list for G_bar_t has H+1 blocks and its stated shape has H: the first H are kept.
    """
    (n, p), m = B.shape, C.shape[0]

    def G_1(k):
        now = models[k]
        return np.block([[C, np.eye(m)], [-now.K @ now.L @ C, -now.K @ now.L]])

    def Gamma(k):
        return np.block([[C, np.zeros((m, n))], [np.zeros((p, n)), -models[k].K]])

    def G_2(k):
        now, before = models[k], models[k - 1]
        filtered = (np.eye(n) - now.L @ now.C) @ (before.A - before.B @ before.K)
        return np.block([[A, -B @ before.K], [now.L @ C @ A, filtered - now.L @ C @ B @ before.K]])

    def G_3(k):
        now = models[k]
        return np.block([[np.eye(n), np.zeros((n, m))], [now.L @ C, now.L]])

    def G_bar(k):
        blocks = [G_1(k)]
        product = Gamma(k)
        for j in range(1, H):
            product = product @ G_2(k - j + 1)
            blocks.append(product @ G_3(k - j))
        return np.hstack(blocks)

    return _staircase([G_bar(t - i) for i in range(1, H + 1)], n + m)


def sysid(M, H, n, p, d_1):
    """Algorithm 2; returns A, B, C, L, F, in the basis that the SVD happens to give.

    Hankel block (i, j), counted from 1, is Markov parameter i+j-1, and the printed V is V^T.
    """
    m = M.shape[0]
    d_2 = H - d_1 - 1
    F_blocks = np.hsplit(M[:, : m * H], H)
    G_blocks = np.hsplit(M[:, m * H :], H)
    columns = [
        np.vstack([blocks[i + j] for i in range(d_1)])
        for blocks in (F_blocks, G_blocks)
        for j in range(d_2 + 1)
    ]

    def discarding(*numbers):
        return np.hstack([column for j, column in enumerate(columns, 1) if j not in numbers])

    H_minus = discarding(d_2 + 1, 2 * d_2 + 2)
    U, values, Vt = np.linalg.svd(H_minus, full_matrices=False)
    N = U[:, :n] @ np.diag(values[:n]) @ Vt[:n]
    U, values, Vt = np.linalg.svd(N, full_matrices=False)
    root = np.diag(np.sqrt(values[:n]))
    observability = U[:, :n] @ root
    controllability = root @ Vt[:n]
    C_F, C_B = controllability[:, : m * d_2], controllability[:, m * d_2 :]
    C = observability[:m]
    B = C_B[:, :p]
    F = C_F[:, :m]
    H_plus = discarding(1, d_2 + 2)
    A_bar = np.linalg.pinv(observability) @ H_plus @ np.linalg.pinv(controllability)
    A = A_bar + F @ C
    L = (np.linalg.pinv(A) @ np.linalg.pinv(observability) @ H_minus)[:n, :m]
    return A, B, C, L, F


def _expected(weight, mean, covariance):
    """E[v^T weight v] for a vector v with this mean and covariance."""
    return mean @ weight @ mean + np.trace(weight @ covariance)


def regret_terms(
    true, model, following, Q, R, sigma_w, sigma_z, x_model, x_true, y, cov_true, cov_model
):
    """Appendix E: the summands at one time t of R_1, ..., R_11 and R_update.

    Each has the sign of its own definition (so R_5 and R_6 include their leading minus), not the
    sign it takes in equation (61). `model` and `following` are the optimistic models at t and t+1.
    `x_model` stands for the filtered state whether its subscript is Theta-hat or Theta-tilde.
    x_t is N(x_true, cov_true), except in the first halves of R_9 and R_10, where x_t - x_model is
    N(0, cov_model). `R` appears in no printed term and is not read.
    """
    A, B, C, L = true.A, true.B, true.C, true.L
    At, Bt, Ct, Lt, Kt = model.A, model.B, model.C, model.L, model.K
    m, n = C.shape
    cov_w, cov_z = sigma_w**2 * np.eye(n), sigma_z**2 * np.eye(m)
    zero_n, zero_m = np.zeros(n), np.zeros(m)

    W = model.P - Ct.T @ Q @ Ct
    W_next = following.P - following.C.T @ Q @ following.C
    loop_model = At - Bt @ Kt
    loop_true = A - B @ Kt
    I_LC = np.eye(n) - L @ C
    gap = x_true - x_model  # also the mean of x_t - x_model

    # y_{t+1} of the true system, equation (55).
    y_mean = C @ A @ x_model - C @ B @ Kt @ x_model + C @ A @ gap
    y_cov = C @ cov_w @ C.T + (C @ A) @ cov_true @ (C @ A).T + cov_z
    # The next filtered state of the true system, equation (59).
    x_mean = loop_true @ x_model + L @ C @ A @ gap + I_LC @ A @ gap
    x_cov = (L @ C) @ cov_w @ (L @ C).T + (L @ C @ A) @ cov_true @ (L @ C @ A).T + L @ cov_z @ L.T

    terms = {
        "R_1": x_model @ W @ x_model - _expected(W_next, x_mean, x_cov),
        "R_2": y @ Q @ y - _expected(Q, y_mean, y_cov),
        "R_3": (
            x_model @ loop_model.T @ Ct.T @ Q @ Ct @ loop_model @ x_model
            - x_model @ loop_true.T @ C.T @ Q @ C @ loop_true @ x_model
        ),
        "R_4": (
            x_model @ loop_model.T @ W @ loop_model @ x_model
            - x_model @ loop_true.T @ W @ loop_true @ x_model
        ),
        "R_5": -(2 * x_model @ loop_true.T @ W @ I_LC @ A @ gap),
        "R_6": -(gap @ A.T @ I_LC.T @ W @ I_LC @ A @ gap),
        "R_7": _expected(Ct.T @ Q @ Ct, zero_n, cov_w) - _expected(C.T @ Q @ C, zero_n, cov_w),
        "R_8": (
            _expected(Ct.T @ Lt.T @ W @ Lt @ Ct, zero_n, cov_w)
            - _expected(C.T @ L.T @ W @ L @ C, zero_n, cov_w)
        ),
        "R_9": (
            _expected(At.T @ Ct.T @ Q @ Ct @ At, zero_n, cov_model)
            - _expected(A.T @ C.T @ Q @ C @ A, gap, cov_true)
        ),
        "R_10": (
            _expected(At.T @ Ct.T @ Lt.T @ W @ Lt @ Ct @ At, zero_n, cov_model)
            - _expected(A.T @ C.T @ L.T @ W @ L @ C @ A, gap, cov_true)
        ),
        "R_11": (
            2 * _expected(L.T @ W @ (Lt - L), zero_m, cov_z)
            + _expected((Lt - L).T @ W @ (Lt - L), zero_m, cov_z)
        ),
        "R_update": _expected(W - W_next, x_mean, x_cov),
    }
    return {name: float(value) for name, value in terms.items()}
