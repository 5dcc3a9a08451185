"""Plausible mistakes, each made in an otherwise correct program. All must be caught and placed."""

import pytest

from lqgopt.checks.oracle import ObjectCandidate, check_candidate
from lqgopt.checks.oracle.suite.case import KINDS

SOLVE = "solve_discrete_are(A, B, (Q + Q.T) / 2, R)"
OTHER_ROOT = f"""(X := {SOLVE}) if X_is_not_scalar(A, B) else -Q * R / (B * B * {SOLVE})

def X_is_not_scalar(A, B):
    return B.size > 1 or not (A.item() and B.item())"""
ITERATED = """iterate(A, B, Q, R)

def iterate(A, B, Q, R):
    X = Q
    for _ in range(300):
        X = Q + A.T @ X @ A - A.T @ X @ B @ inv(R + B.T @ X @ B) @ B.T @ X @ A
    return X"""
REGRESSORS = "for x in (y, u) for lag in lags"

# name: (stage, the quantity first found wrong, correct text, wrong text)
# fmt: off
MUTANTS = {
    "non-stabilising Riccati root": ("dare", "X", SOLVE, OTHER_ROOT),
    "Riccati iteration from X = Q": ("dare", "X", SOLVE, ITERATED),
    "float32 Riccati solution": ("dare", "X", SOLVE, f"{SOLVE}.astype('f4')"),
    "transposed A": ("dare", "X", "solve_discrete_are(A, B", "solve_discrete_are(A.T, B"),
    "Q left out of CᵀQC": ("lqg", "P", "B, C.T @ Q @ C, R)", "B, C.T @ C, R)"),
    "u = +Kx": ("lqg", "K", "return P, inv(", "return P, -inv("),
    "continuous-time gain": ("lqg", "K", "inv(R + B.T @ P @ B) @ B.T @ P @ A", "inv(R) @ B.T @ P"),
    "σ for σ²": ("lqg", "Sigma", 's["sigma_w"] ** 2', 's["sigma_w"]'),
    "predictor gain for filter gain": ("lqg", "L", "L = Sigma @ C.T", "L = A @ Sigma @ C.T"),
    "filter gain for predictor gain": ("lqg", "F", '"F": A @ L', '"F": L'),
    "cost without the output term": ("lqg", "J", " + np.trace(Q @ Sigma_e)", ""),
    "update without the innovation": ("filter", "x_filtered", "(y - C @ predicted[-1])", "y"),
    "prediction from the prediction": (
        "filter", "x_predicted", "A @ filtered[-1]", "A @ predicted[-1]"),
    "process noise one step late": ("closed_loop", "x", 'noise["w"][t]', 'noise["w"][t - 1]'),
    "feedback on the prediction": ("closed_loop", "u", "-K @ x_hat[t]", "-K @ guess"),
    "filter with the plant's B": ("closed_loop", "x_hat", 'model["B"] @ u[t]', 's["B"] @ u[t]'),
    "A for Ā": ("markov", "M", "matrix_power(A - F @ C, k)", "matrix_power(A, k)"),
    "B before F": ("markov", "M", "for X in (F, B)", "for X in (B, F)"),
    "F in G^cl": ("noise_evolution", "sigma_min_cl", 'solution["L"]', 'solution["F"]'),
    "φ oldest first": ("arx_estimate", "M_hat", "range(1, H + 1)", "range(H, 0, -1)"),
    "φ interleaved": ("arx_estimate", "M_hat", REGRESSORS, "for lag in lags for x in (y, u)"),
    "φ with u first": ("arx_estimate", "M_hat", REGRESSORS, "for x in (u, y) for lag in lags"),
    "φ off by one lag": ("arx_estimate", "log_det_V", "range(1, H + 1)", "range(H)"),
    "missing λ": ("arx_estimate", "log_det_V", " + lam * np.eye(", " + 0 * np.eye("),
    "λ² for λ": ("arx_estimate", "log_det_V", " + lam * np.eye(", " + lam**2 * np.eye("),
    "float32 data": ("arx_estimate", "log_det_V", "Phi.T @ Phi", "Phi.T @ Phi.astype('f4')"),
    "overflowing determinant": (
        "arx_estimate", "log_det_V", "np.linalg.slogdet(V)[1]", "np.log(np.linalg.det(V))"),
    "det V left out of β": ("beta", "beta", " - size * math.log(lam)", ""),
    "t counted from 1": ("beta", "beta", 'len(given["y"]) - 1', 'len(given["y"])'),
    "transposed V": ("sysid", "C·B", "Vt[:n]", "Vt.T[:n]"),
    "shifted Hankel block": ("sysid", "C·B", "d_1, 0, d_2)", "d_1, 1, d_2)"),
    "Σ for its root": ("sysid", "C·B", "U[:, :n] * np.sqrt(values[:n])", "U[:, :n] * values[:n]"),
    "Ā for A": ("sysid", "C·A^k·B", " + F @ C", ""),
    "F for L": ("sysid", "C·A^k·L", "pinv(A) @ pinv(left)", "pinv(left)"),
    "σ_n(𝒩) for σ_n(𝓗)": ("radii", "beta_A", "whole[0], whole[n - 1]", "whole[0], N[n - 1]"),
    "c₂ without its square": ("radii", "beta_L", "least**2", "least"),
    "the smaller T_o": ("warmup_terms", "T_o", "max(paper.T_o", "min(paper.T_o"),
    "radii at T, not T_w": ("warmup_terms", "Upsilon_c", "math.sqrt(s.T_w)", "math.sqrt(s.T)"),
    "I + CL": ("model_cost", "Sigma_e", "np.eye(len(C)) - C @ L", "np.eye(len(C)) + C @ L"),
    "no optimism": ("optimistic", "cost", "return solved(*best)", "return solved(*0 * best)"),
    "radii doubled": ("optimistic", "model", "* U * np.sin(S)", "* U * 2 * np.sin(S)"),
    "the estimate's cost reported": (
        "optimistic", "J", "return solved(*best)",
        'return solved(*best) | {"J": solved(*0 * best)["J"]}'),
    "the policy never updated": ("regret_terms", "R_1", "schedule.get(t + 1, now)", "now"),
    "prior for posterior": ("regret_terms", "R_1", '(I - true["L"] @ s["C"]) @ true', "true"),
    "epochs of equal length": (
        "lqgopt", None, "T_w * 2 ** len(estimates)", "T_w * (1 + len(estimates))"),
    "stale filter state": ("lqgopt", "u", "else replayed", "else None"),
    "T steps of J* for T + 1": ("lqgopt", "regret", "len(costs) * J", "(len(costs) - 1) * J"),
}
# fmt: on


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", MUTANTS)
def test_the_mistake_is_caught_at_its_stage(name, program):
    stage, quantity, *edit = MUTANTS[name]
    ids = ["*/n1-m1-p2", "*/n2-m2-p2", f"{stage}/*"]  # A sample of the other stages is enough.
    ids[-1] = "optimistic/corner" if stage == "optimistic" else ids[-1]
    small = set(KINDS) - {"large"}
    result = check_candidate(ObjectCandidate(program(edit)), ids=ids, kinds=small, fail_fast=True)
    assert not result.passed
    wrong = result.earliest
    assert (wrong.op, wrong.mismatch and wrong.mismatch.quantity) == (stage, quantity)
    assert wrong.reproduce == f"lqgopt oracle check --module plain --case {wrong.case}"


FILTERED = "filtered.append(predicted[-1] +"
RESET = "predicted[-1] = predicted[-1] * bool(len(filtered) % 1024)\n        " + FILTERED
FIT = "    V = Phi.T @ Phi"
POWERS = "matrix_power(A - F @ C, k)"
EIGEN = "((e := np.linalg.eig(A - F @ C))[1] * e[0] ** k @ inv(e[1])).real"
SPARE = "for k, size in sizes.items()"
MODEL = 'given["models"][len(estimates) - 1]'

# name: (the case that is there to catch it, correct text, wrong text)
# fmt: off
SHORT_CUTS = {
    "state reset between blocks": ("filter/rows-1025", FILTERED, RESET),
    "row lost at a block's end": (
        "arx_estimate/rows-1025", FIT, "    Phi[1024::1024] = 0\n" + FIT),
    "sliding window": ("arx_estimate/rows-20011", FIT, "    Phi[:-16384] = 0\n" + FIT),
    "defective Ā diagonalised": ("markov/turned-delay-line", POWERS, EIGEN),
    "lags capped": ("markov/n3-m2-p1-H60", POWERS, "matrix_power(A - F @ C, min(k, 50))"),
    "T² in 64 bits": ("beta/horizon-2-to-32", 'given["T"] ** 2', 'np.int64(given["T"]) ** 2'),
    "G_r without σ_c": (
        "warmup_terms/strong-excitation", 'eta_T G_r")', 'eta_T")\n    s.G_r = s.G'),
    "the proof's T_o alone": ("warmup_terms/stated-T-o", "paper.T_o_statement(s)", "0"),
    **{f"{k} dropped": (f"optimistic/binding-{k}", SPARE, f"{SPARE} if k != {k!r}")
       for k in ("rho", "upsilon", "D", "Gamma", "zeta")},
    "σ_c dropped": ("optimistic/excitation-floor", '.get("sigma_c", 0)', '.get("", 0)'),
    "Σ_e dropped": (
        "optimistic/binding-innovation", "1 - two_norm(2 * C @ L - np.eye(m))", "1"),
    "stability dropped": ("optimistic/only-unstable", "1 - spectral_radius(A)", "1"),
    "radius for norm": ("optimistic/binding-norm", "if by_radius else", "if True else"),
    "schedule stops": ("lqgopt/nine-epochs", "2 ** len(estimates)", "2 ** min(len(estimates), 7)"),
    "replay of 512": ("lqgopt/replay-default", '"replay_steps", 500', '"replay_steps", 512'),
    "d₁ not passed on": ("lqgopt/chosen-split", 'given | {"M": est', '{"H": given["H"], "M": est'),
    "controller cached by A": ("lqgopt/similar-models", MODEL, (
        f'next(m for m in given["models"] if (m["A"] == {MODEL}["A"]).all())')),
}
# fmt: on


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", SHORT_CUTS)
def test_a_short_cut_is_caught_by_the_case_that_is_there_for_it(name, program):
    case, *edit = SHORT_CUTS[name]
    assert check_candidate(ObjectCandidate(program(edit)), ids=[case]).failures


def test_a_method_that_squares_the_condition_number_is_imprecise_and_not_wrong(program):
    gram = program(("norm(G_cl, -2)", "norm(G_cl @ G_cl.T, -2) ** 0.5"))
    result = check_candidate(ObjectCandidate(gram), ids=["noise_evolution/history-*"])
    assert result.passed
    assert result.counts()["imprecise"] > 0


def test_later_stages_fail_too_but_the_first_is_named(program):
    candidate = ObjectCandidate(program(MUTANTS["predictor gain for filter gain"][2:]))
    result = check_candidate(candidate, ops=["radii", "markov", "lqg"])
    assert {outcome.op for outcome in result.failures} == {"lqg", "markov", "radii"}
    assert (result.earliest.op, result.earliest.equation) == ("lqg", "the filter gain, eq. (5)")


@pytest.mark.parametrize("name", ["float32 Riccati solution", "float32 data"])
def test_float32_inside_passes_once_it_is_declared(name, program):
    stage, _, *edit = MUTANTS[name]
    candidate = ObjectCandidate(program(edit))
    assert 6 < check_candidate(candidate, ops=[stage]).earliest.digits < 10
    assert check_candidate(candidate, ops=[stage], precision="float32").passed
