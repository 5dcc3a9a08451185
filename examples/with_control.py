"""The ops that python-control has.    lqgopt oracle check --module examples/with_control.py"""

import control
import numpy as np


def dare(given):
    return {"X": control.dare(*(given[name] for name in "ABQR"))[0]}


def lqg(given):
    s = given["system"]
    A, B, C, Q, R = (s[name] for name in "ABCQR")
    I, V = np.eye(len(A)), s["sigma_z"] ** 2 * np.eye(len(C))
    weight = C.T @ Q @ C
    K, P, _ = control.dlqr(A, B, (weight + weight.T) / 2, R)
    # dlqe returns the predictor gain F. The paper's L is the filter gain.
    F, Sigma, _ = control.dlqe(A, I, C, s["sigma_w"] ** 2 * I, V)
    Sigma_e = C @ Sigma @ C.T + V
    L = np.linalg.solve(Sigma_e, C @ Sigma).T
    J = np.trace((P - weight) @ L @ Sigma_e @ L.T) + np.trace(Q @ Sigma_e)
    return {"P": P, "K": K, "Sigma": Sigma, "L": L, "F": F, "J": J}


def filter(given):
    A, B, C, L = (given["model"][name] for name in "ABCL")
    y, u, keep = given["y"], given["u"], np.eye(len(A)) - L @ C
    kalman = control.ss(A @ keep, np.hstack([A @ L, B]), keep, np.hstack([L, 0 * B]), dt=1)
    inputs = np.pad(np.hstack([y, u]), ((0, 1), (0, 0)))
    response = control.forced_response(kalman, np.arange(len(inputs)), inputs.T, squeeze=False)
    return {"x_predicted": response.states.T, "x_filtered": response.outputs.T[:-1]}


def sysid(given):
    """Algorithm 2 is the eigensystem realisation of the predictor, whose inputs are y and u."""
    M, H, n = given["M"], given["H"], given["n"]
    m, d_1 = len(M), given.get("d_1", (H - 1) // 2)
    if min(d_1, H - 1 - d_1) < n:
        raise ValueError("d_1 and d_2 must be at least n")
    pairs = zip(np.hsplit(M[:, : m * H], H), np.hsplit(M[:, m * H :], H), strict=True)
    blocks = [np.hstack(pair) for pair in pairs]
    impulse = np.stack([0 * blocks[0], *blocks], axis=2)
    predictor, _ = control.eigensys_realization(impulse, n, m=d_1, n=H - 1 - d_1)
    F, B, C = predictor.B[:, :m], predictor.B[:, m:], predictor.C
    A = predictor.A + F @ C
    return {"A": A, "B": B, "C": C, "L": np.linalg.pinv(A) @ F, "F": F}
