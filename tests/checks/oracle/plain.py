"""Every op in plain float64 numpy, without lqgopt: the correct program that the mutants break.

The warm-up terms and the regret terms come from the independent transcription of the paper.
"""

import math
from functools import cache
from types import SimpleNamespace

import numpy as np
from numpy.linalg import inv, matrix_power, norm, pinv, svd
from scipy.linalg import solve_discrete_are
from scipy.optimize import minimize

from judges import transcription as paper


def require(condition):
    if not condition:
        raise ValueError("not a valid input")


def two_norm(X):
    return norm(X, 2)


def spectral_radius(X):
    return max(abs(np.linalg.eigvals(X)))


def riccati(A, B, Q, R):
    return solve_discrete_are(A, B, (Q + Q.T) / 2, R)


def dare(given):
    return {"X": riccati(**given)}


def gains(A, B, C, Q, R):
    P = riccati(A, B, C.T @ Q @ C, R)
    return P, inv(R + B.T @ P @ B) @ B.T @ P @ A


def cost(C, L, P, Q, Sigma_e):
    return np.trace((P - C.T @ Q @ C) @ L @ Sigma_e @ L.T) + np.trace(Q @ Sigma_e)


def covariance(A, C, s):
    return riccati(A.T, C.T, s["sigma_w"] ** 2 * np.eye(len(A)), s["sigma_z"] ** 2 * np.eye(len(C)))


def lqg(given):
    s = given["system"]
    A, B, C, Q, R = (s[name] for name in "ABCQR")
    P, K = gains(A, B, C, Q, R)
    Sigma = covariance(A, C, s)
    Sigma_e = C @ Sigma @ C.T + s["sigma_z"] ** 2 * np.eye(len(C))
    L = Sigma @ C.T @ inv(Sigma_e)
    return {"P": P, "K": K, "Sigma": Sigma, "L": L, "F": A @ L, "J": cost(C, L, P, Q, Sigma_e)}


def filter(given):
    A, B, C, L = (given["model"][name] for name in "ABCL")
    require(given["y"].shape[1] == len(C))
    predicted, filtered = [np.zeros(len(A))], []
    for y, u in zip(given["y"], given["u"], strict=True):
        filtered.append(predicted[-1] + L @ (y - C @ predicted[-1]))
        predicted.append(A @ filtered[-1] + B @ u)
    return {"x_predicted": np.array(predicted), "x_filtered": np.array(filtered)}


def simulate(given, switch):
    """`switch(t, y, u)` may give a new model, gain and filter state."""
    s, noise, T_w = given["system"], given["noise"], given["T_w"]
    require(len(noise["u"]) >= T_w)
    x, x_hat, y, u = [noise["x_0"]], [], [], []
    model, K, guess = None, None, 0 * x[0]
    for t in range(len(noise["z"])):
        y.append(s["C"] @ x[t] + noise["z"][t])
        if new := switch(t, y, u):
            model, K, guess = new[0], new[1], guess if new[2] is None else new[2]
        x_hat.append(guess + model["L"] @ (y[t] - model["C"] @ guess) if model else guess)
        u.append(noise["u"][t] if t < T_w else -K @ x_hat[t])
        guess = model["A"] @ x_hat[t] + model["B"] @ u[t] if model else guess
        x.append(s["A"] @ x[t] + s["B"] @ u[t] + noise["w"][t])
    return {"x": np.array(x[:-1]), "y": np.array(y), "u": np.array(u), "x_hat": np.array(x_hat)}


def closed_loop(given):
    return simulate(given, lambda t, *_: t == 0 and (given["model"], given["K"], None))


def markov(given):
    (A, B, C), F = (given["system"][name] for name in "ABC"), lqg(given)["F"]
    rows = [C @ matrix_power(A - F @ C, k) for k in range(given["H"])]
    return {"M": np.hstack([row @ X for X in (F, B) for row in rows])}


def noise_evolution(given):
    (A, B, C), solution, H = (given["system"][name] for name in "ABC"), lqg(given), given["H"]
    G_ol, G_cl = paper.G_ol(A, B, C, H), paper.G_cl(A, B, C, solution["K"], solution["L"], H)
    return {"sigma_min_ol": norm(G_ol, -2), "sigma_min_cl": norm(G_cl, -2)}


def arx_estimate(given):
    y, u, H, lam = given["y"], given["u"], given["H"], given["lambda"]
    require(lam > 0 and H < len(y) <= len(u) + 1)
    lags = range(1, H + 1)
    Phi = np.hstack([x[H - lag : len(y) - lag] for x in (y, u) for lag in lags])
    V = Phi.T @ Phi + lam * np.eye(Phi.shape[1])
    return {"M_hat": np.linalg.solve(V, Phi.T @ y[H:]).T, "log_det_V": np.linalg.slogdet(V)[1]}


def beta(given):
    estimate, lam, t = arx_estimate(given), given["lambda"], len(given["y"]) - 1
    require(given["delta"] < 1)
    m, size = estimate["M_hat"].shape
    volume = (estimate["log_det_V"] - size * math.log(lam)) / 2 - math.log(given["delta"])
    noise = math.sqrt(m * given["norm_Sigma_e"] * volume)
    truncation = t * math.sqrt(given["H"]) / given["T"] ** 2
    return {"beta": (noise + given["S"] * math.sqrt(lam) + truncation) ** 2}


def hankel(M, H, d_1, first, columns):
    m = len(M)
    halves = np.hsplit(M[:, : m * H], H), np.hsplit(M[:, m * H :], H)
    return np.block(
        [[half[first + i + j] for half in halves for j in range(columns)] for i in range(d_1)]
    )


def sysid(given):
    M, H, n, p = (given[name] for name in "MHnp")
    m, d_1 = len(M), given.get("d_1", (H - 1) // 2)
    d_2 = H - 1 - d_1
    require(min(d_1, d_2) >= n)
    minus, plus = hankel(M, H, d_1, 0, d_2), hankel(M, H, d_1, 1, d_2)
    U, values, Vt = svd(minus)
    left, right = U[:, :n] * np.sqrt(values[:n]), np.sqrt(values[:n, None]) * Vt[:n]
    C, F, B = left[:m], right[:, :m], right[:, m * d_2 : m * d_2 + p]
    A = pinv(left) @ plus @ pinv(right) + F @ C
    return {"A": A, "B": B, "C": C, "L": pinv(A) @ pinv(left) @ minus[:, :m], "F": F}


def radius_formulas(s):
    sigma, least = s.sigma_n_N, s.sigma_n_Abar
    s.c_1 = 31 / 2**0.5 + sigma * (5 * (s.n / 2) ** 0.5 + 20**0.5)
    s.c_2, s.c_3 = 5 / (2**0.5 * least**2), 80**0.5 / least
    s.beta_A, s.beta_B, s.beta_C = paper.beta_A(s), paper.beta_B(s), paper.beta_B(s)
    s.beta_L = paper.beta_L(s)
    return {f"beta_{name}": getattr(s, f"beta_{name}") for name in "ABCL"}


def radii(given):
    (n, p), H, M = given["system"]["B"].shape, given["H"], markov(given)["M"]
    require(given["error"] >= 0)
    A, d_1 = sysid(given | {"M": M, "n": n, "p": p})["A"], given.get("d_1", (H - 1) // 2)
    whole, N = (svd(hankel(M, H, d_1, 0, H - d_1 - less))[1] for less in (0, 1))
    s = SimpleNamespace(n=n, H=H, error=given["error"], sigma_n_Abar=norm(A, -2))
    s.norm_Hankel, s.sigma_n_Hankel, s.sigma_n_N = whole[0], whole[n - 1], N[n - 1]
    return radius_formulas(s)


def warmup_terms(given):
    require(0 < given["delta"] < 1 and given["lambda"] > 0)
    if 0 in given.values() or max(given["rho"], given["rho_A"]) >= 1:
        raise NotImplementedError("the transcription has no infinite bounds")
    s = SimpleNamespace(**given, lam=given["lambda"])
    s.norm_Hankel, s.sigma_n_Hankel, s.sigma_n_Abar = s.norm_hankel, s.sigma_n_hankel, s.sigma_n_A
    s.norm_Fbar, s.norm_Cbar = s.norm_F_bar, s.norm_C_bar

    def define(names):
        for name in names.split():
            setattr(s, name, getattr(paper, name)(s))

    define("X_w Z U_w Upsilon_w R_warm")
    s.error = s.R_warm / math.sqrt(s.T_w)
    radius_formulas(s)
    define("Delta_bar X_tilde Y_tilde Upsilon_c eta_T G_r")
    define("T_M T_N T_B T_A T_u T_alpha T_beta T_gamma T_G T_c")
    s.T_o = max(paper.T_o_statement(s), paper.T_o_proof(s))
    return vars(s)


def model_cost(given):
    A, B, C, L = (given["model"][name] for name in "ABCL")
    P, K = gains(A, B, C, given["Q"], given["R"])
    Sigma_e = given["sigma_z"] ** 2 * inv(np.eye(len(C)) - C @ L)
    Sigma_e = (Sigma_e + Sigma_e.T) / 2
    return {"P": P, "K": K, "Sigma_e": Sigma_e, "J": cost(C, L, P, given["Q"], Sigma_e)}


def optimistic(given):
    """SLSQP on Z, where a matrix moves by its radius times U sin(S) Vᵀ for Z = U S Vᵀ."""
    estimate, admissible = given["estimate"], given["admissible"]
    require(min(given["radii"].values()) >= 0)
    free = [name for name in "ABCL" if given["radii"][f"beta_{name}"]]
    edges = np.cumsum([0] + [estimate[name].size for name in free])
    (m, n), by_radius = estimate["C"].shape, admissible.get("contraction") == "radius"
    if m > n or edges[-1] > 4:
        raise NotImplementedError

    @cache
    def solved(*z):
        model = dict(estimate)
        for name, Z in zip(free, np.split(np.array(z), edges[1:]), strict=False):
            U, S, Vt = svd(Z.reshape(model[name].shape), full_matrices=False)
            model[name] = model[name] + given["radii"][f"beta_{name}"] * U * np.sin(S) @ Vt
        return model | model_cost(given | {"model": model})

    def room(z):
        A, B, C, L, P, K = map(solved(*z).get, "ABCLPK")
        rate = spectral_radius if by_radius else two_norm
        sizes = {"rho": rate(A - B @ K), "upsilon": rate(A - A @ L @ C), "D": two_norm(P)}
        sizes |= {"Gamma": two_norm(K), "zeta": two_norm(L)}
        spare = [admissible[k] - size for k, size in sizes.items()]
        if admissible.get("sigma_c", 0):
            spare.append(norm(paper.G_cl(A, B, C, K, L, given["H"]), -2) - admissible["sigma_c"])
        return [1 - spectral_radius(A), 1 - two_norm(2 * C @ L - np.eye(m)), *spare]

    best, limits = np.zeros(edges[-1]), {"type": "ineq", "fun": room}
    if free:
        best = minimize(lambda z: solved(*z)["J"], best, constraints=limits, tol=1e-9).x
    require(min(room(best)) > (-1e-8 if free else 0))
    A, B, C, L = map(solved(*best).get, "ABCL")
    for X, Y in [(A, B), (A.T, C.T), (A, A @ L)] * (not free):
        require(np.linalg.matrix_rank(np.hstack([matrix_power(X, k) @ Y for k in range(n)])) == n)
    return solved(*best)


def regret_terms(given):
    s, true, steps = given["system"], lqg(given), len(given["y"])
    require(len(given["x_hat"]) == steps)
    plant, I = s | {"L": true["L"]}, np.eye(len(s["A"]))
    x_true = filter(given | {"model": plant})["x_filtered"]
    posterior = (I - true["L"] @ s["C"]) @ true["Sigma"]
    schedule, total = {}, {}
    for epoch in given["epochs"]:
        model = SimpleNamespace(**epoch["model"])
        model.P, model.K = gains(model.A, model.B, model.C, s["Q"], s["R"])
        model.belief = (I - model.L @ model.C) @ covariance(model.A, model.C, s)
        schedule |= dict.fromkeys(range(epoch["start"], steps), model)
    for t, now in schedule.items():
        models = SimpleNamespace(**plant), now, schedule.get(t + 1, now)
        states = given["x_hat"][t], x_true[t], given["y"][t], posterior, now.belief
        terms = paper.regret_terms(*models, s["Q"], s["R"], s["sigma_w"], s["sigma_z"], *states)
        total = {name: total.get(name, 0) + term for name, term in terms.items()}
    return total


def lqgopt(given):
    s, T_w, estimates = given["system"], given["T_w"], []
    n, p = s["B"].shape
    require(given["H"] >= 2 * n + 1)

    def switch(t, y, u):
        if t != T_w * 2 ** len(estimates):
            return None
        y, u = np.array(y), np.array(u)
        estimates.append(arx_estimate(given | {"y": y, "u": u})["M_hat"])
        if "models" in given:
            model = given["models"][len(estimates) - 1]
        else:
            model = sysid(given | {"M": estimates[-1], "n": n, "p": p})
        recent = slice(max(0, t - given.get("replay_steps", 500)), t)
        replayed = filter({"model": model, "y": y[recent], "u": u[recent]})["x_predicted"][-1]
        _, K = gains(model["A"], model["B"], model["C"], s["Q"], s["R"])
        return model, K, None if given.get("filter_switch") == "carry" else replayed

    run, J = simulate(given, switch), lqg(given)["J"]
    costs = [y @ s["Q"] @ y + u @ s["R"] @ u for y, u in zip(run["y"], run["u"], strict=True)]
    return run | {"J_star": J, "M_hat": estimates, "regret": sum(costs) - len(costs) * J}
