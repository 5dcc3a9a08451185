"""Inputs that have no answer. Each is refusable without deciding a numerical rank."""

from .inputs import Shape, noise, with_models
from .ordinary import BOX
from .recipe import ONE, PAIR, SCALAR, plant, recipes_of

refused = recipes_of("refused")

_SPLIT = [[0.5, 0.0], [0.0, 2.0]]
_THREE_ROWS = [[1.0], [0.5], [0.2]]

# fmt: off
REFUSED = [
    *refused("dare", "unstabilisable", "The input does not reach an unstable mode.",
             PAIR, {"A": _SPLIT, "B": [[1.0], [0.0]], "Q": [[1.0, 0.0], [0.0, 1.0]]}),
    *refused("dare", "no-input", "B = 0 and A is unstable. The equation's only root is negative.",
             SCALAR, {"A": [[1.5]], "B": [[0.0]]}),
    *refused("dare", "wrong-B", "B has three rows for two states.", PAIR, {"B": _THREE_ROWS}),
    *refused("dare", "oblong-A", "A is not square.",
             PAIR, {"A": [[0.5, 0.1, 0.0], [0.2, 0.3, 0.1]]}),
    *refused("lqg noise_evolution", "unstabilisable", "No feedback stabilises the plant.",
             SCALAR, plant(A=[[1.5]], B=[[0.0]])),
    *refused("lqg markov noise_evolution radii", "undetectable", "An unstable mode is not seen, so "
             "there is no Kalman filter.", SCALAR, plant(A=[[1.5]], C=[[0.0]])),
    *refused("lqg markov", "wrong-C", "C has three columns for two states.",
             PAIR, plant(C=[[1.0, 0.5, 0.2]])),
    *refused("filter model_cost", "transposed-L", "L is m × n, not n × m.",
             Shape(3, 2, 1), {"model.L": lambda L: L.T}),
    *refused("filter", "wide-y", "y has two columns for one output.",
             PAIR, {"y": lambda y: [[a, a] for (a,) in y]}),
    *refused("closed_loop", "transposed-K", "K is n × p, not p × n.",
             Shape(3, 1, 2), {"K": lambda K: K.T}),
    *refused("closed_loop lqgopt", "short-warm-up-input", "The noise holds too few warm-up inputs.",
             SCALAR, {"noise.u": ONE}, lambda _, given: given | {"T_w": max(given["T_w"], 3)}),
    *refused("arx_estimate beta", "too-few-samples", "There are fewer than H + 1 samples, so eq. "
             "(10) has no row.", SCALAR, {"y": _THREE_ROWS, "u": _THREE_ROWS, "H": 5}),
    *refused("arx_estimate", "short-u", "u ends long before y.",
             SCALAR, {"y": _THREE_ROWS * 4, "u": _THREE_ROWS, "H": 2}),
    *refused("arx_estimate", "singular-V", "λ = 0 and u = 0 leave V singular.",
             SCALAR, {"u": lambda u: 0 * u, "lambda": 0.0}),
    *refused("beta warmup_terms", "zero-delta", "δ = 0 is not a failure probability.",
             SCALAR, {"delta": 0.0}),
    *refused("beta warmup_terms", "negative-lambda", "√λ is not real.", SCALAR, {"lambda": -1.0}),
    *refused("sysid", "short-history", "H < 2n + 1, so the Hankel matrix has fewer than n rows.",
             SCALAR, {"M": [[0.4, 0.2, 0.1, 1.0, 0.6, 0.2]], "H": 3, "n": 2}),
    *refused("sysid", "narrow-M", "M has fewer than (m + p)H columns.",
             SCALAR, {"M": [[0.4, 0.2, 0.1, 1.0]], "H": 5}),
    *refused("radii lqgopt", "short-history", "H < 2n + 1.", PAIR, {"H": 4}),
    *refused("radii", "negative-error", "A norm is not negative.", SCALAR, {"error": -0.1}),
    *refused("model_cost", "singular-innovation", "CL = 1, so Σ_e does not exist.",
             SCALAR, {"model.C": [[2.0]], "model.L": [[0.5]]}),
    *refused("model_cost", "unstabilisable", "The model has no optimal controller.",
             SCALAR, {"model.A": [[1.5]], "model.B": [[0.0]]}),
    *refused("optimistic", "all-unstable", "Every A within the radius is unstable.",
             SCALAR, {"estimate.A": [[1.5]]}),
    *refused("optimistic", "gain-out-of-reach", "Every L within the radius exceeds ζ.",
             SCALAR, {"estimate.L": [[0.5]], "admissible.zeta": 0.1}),
    *refused("optimistic", "only-unstable", "Every A within the radius is unstable, although the "
             "limits are met.", SCALAR, BOX | {"estimate.A": [[1.15]], "estimate.L": [[0.7]]}),
    *refused("optimistic", "negative-radius", "A radius is not negative.",
             SCALAR, {"radii.beta_B": -0.1}),
    *refused("regret_terms", "short-x-hat", "x_hat ends before y.",
             PAIR, {"x_hat": lambda x_hat: x_hat[:-1]}),
    *(recipe for ops, path in [("dare", "Q"), ("dare model_cost", "R"), ("lqg", "system.R")]
      for recipe in refused(ops, f"scalar-{path[-1]}", "A weight is 1 × 1 and must be 2 × 2, which "
                            "broadcasting would hide.", Shape(2, 2, 2), {path: ONE})),
    *refused("filter regret_terms", "one-input", "u has a single row, which broadcasting would "
             "hide.", Shape(2, 2, 2), {"u": lambda u: u[:1]}),
    *refused("closed_loop lqgopt", "one-input-short", "The noise holds T_w − 1 warm-up inputs.",
             SCALAR, {"T_w": 9}, lambda draw, given: given | {"noise": noise(draw, SCALAR, 20, 8)}),
    *refused("arx_estimate beta", "two-inputs-short", "u has two rows fewer than y.",
             SCALAR, {"y": _THREE_ROWS * 4, "u": (_THREE_ROWS * 4)[2:], "H": 2}),
    *refused("arx_estimate beta", "one-sample-short", "There are just H samples.",
             SCALAR, {"y": _THREE_ROWS, "u": _THREE_ROWS, "H": 3}),
    *refused("regret_terms", "long-x-hat", "x_hat goes on after y.",
             PAIR, {"x_hat": lambda x_hat: [*x_hat, x_hat[0]]}),
    *refused("sysid radii", "zero-split", "d₁ = 0 is no default.", PAIR, {"d_1": 0}),
    *refused("radii", "short-history-no-error", "H < 2n + 1, whatever the error.",
             PAIR, {"H": 4, "error": 0.0}),
    *refused("lqgopt", "short-history-with-models", "H < 2n + 1, although SysId is not run.",
             PAIR, {"H": 4}, with_models),
    *refused("sysid", "wide-split", "d₁ leaves d₂ below n.", PAIR, {}, lambda _, given: given | {
        "d_1": given["H"] - 2}),
    *refused("beta warmup_terms", "certain-failure", "δ > 1 is not a probability.",
             SCALAR, {"delta": 1.5}),
    *refused("arx_estimate", "negative-lambda", "λ < 0, although V is positive definite.",
             SCALAR, {"y": _THREE_ROWS * 4, "u": [[0.3], [-1.0]] * 6, "H": 1, "lambda": -0.01}),
    *refused("lqgopt", "warm-up-below-H", "With T_w < H the first estimate has no data.",
             SCALAR, {"T_w": 2}),
]
# fmt: on
