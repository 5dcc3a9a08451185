"""The ops that scipy has.    lqgopt oracle check --module examples/with_scipy.py"""

import numpy as np
from scipy import linalg, signal


def dare(given):
    return {"X": linalg.solve_discrete_are(given["A"], given["B"], given["Q"], given["R"])}


def lqg(given, dare=dare):
    s = given["system"]
    A, B, C, Q, R = (s[name] for name in "ABCQR")
    W, V = s["sigma_w"] ** 2 * np.eye(len(A)), s["sigma_z"] ** 2 * np.eye(len(C))
    P = dare({"A": A, "B": B, "Q": C.T @ Q @ C, "R": R})["X"]
    Sigma = dare({"A": A.T, "B": C.T, "Q": W, "R": V})["X"]
    K = np.linalg.solve(R + B.T @ P @ B, B.T @ P @ A)
    L = np.linalg.solve(C @ Sigma @ C.T + V, C @ Sigma).T
    # The cost with the state known, plus the price of the filter's error, plus that of z.
    J = np.trace(P @ W + A.T @ P @ B @ K @ (Sigma - L @ C @ Sigma)) + np.trace(Q @ V)
    return {"P": P, "K": K, "Sigma": Sigma, "L": L, "F": A @ L, "J": J}


def markov(given):
    A, B, C = (given["system"][name] for name in "ABC")
    F, H = lqg(given)["F"], given["H"]
    halves = []
    for gain in (F, B):
        predictor = (A - F @ C, gain, C, np.zeros((len(C), gain.shape[1])), 1)
        _, responses = signal.dimpulse(predictor, n=H + 1)
        halves.extend(np.stack(responses, axis=2)[1:])
    return {"M": np.hstack(halves)}


def arx_estimate(given):
    """By QR on the stacked problem, which does not square the condition number."""
    y, u, H, lam = given["y"], given["u"], given["H"], given["lambda"]
    if not lam > 0 or len(y) <= H or len(u) < len(y) - 1:
        raise ValueError("eq. (11) needs a positive lambda, H + 1 outputs and their inputs")
    Phi = np.hstack([x[H - lag : len(y) - lag] for x in (y, u) for lag in range(1, H + 1)])
    Q, R = linalg.qr(np.vstack([Phi, np.sqrt(lam) * np.eye(Phi.shape[1])]), mode="economic")
    M_hat = linalg.solve_triangular(R, Q[: len(Phi)].T @ y[H:]).T
    return {"M_hat": M_hat, "log_det_V": 2 * np.log(np.abs(np.diag(R))).sum()}
