"""Small cases with a special structure, scale or option."""

from fractions import Fraction

from ....reference.numbers.rational import RATIONAL
from ..ops.op import Values
from ..values.draw import InputDraw
from .inputs import Shape, cut, designed_gain, general_model, noise, signals
from .ordinary import longer, ordinary, realisable
from .recipe import ONE, PAIR, SCALAR, SQUARE, plant, recipes_of, scaled

_TURN = RATIONAL.array([[0.36, 0.48, -0.8], [-0.8, 0.6, 0], [0.48, 0.64, 0.6]])
"""An orthogonal matrix."""
_RANK_ONE = [[1.0, -2.0], [-2.0, 4.0]]

DEFECTIVE_PLANT = plant(
    A=[[0.78, 0.09], [-0.16, 1.02]], B=[[1.0], [0.5]], C=[[0.6, 0.8]], sigma_w=0.25, sigma_z=0.5
)
"""A = [0.9, b; 0, 0.9] and C = [1, 0], rotated. With σ_w = 2bσ_z, Ā has a double pole."""

DEFECTIVE_MODEL = {
    "A": [[0.8, 0.5], [0.0, 0.8]],
    "B": [[0.3], [1.0]],
    "C": [[1.0, 0.0]],
    "L": [[0.4375], [0.1]],
}
"""Ā = [0.4, 0.5; −0.08, 0.8] has the double pole 0.6, with one eigenvector."""


def _under_its_own_policy(_: InputDraw, given: Values) -> Values:
    """u = −K̃x̂, to three places of K̃."""
    for epoch in given["epochs"]:
        K, later = designed_gain(epoch["model"], given["system"]), slice(epoch["start"], None)
        given["u"][later] = -given["x_hat"][later] @ K.T
    return given


def _brief_epochs(draw: InputDraw, given: Values) -> Values:
    epochs = [{"start": t, "model": general_model(draw, given["system"])} for t in (2, 3, 4, 11)]
    return given | {"epochs": epochs, "x_hat": draw.matrix(12, 2)} | signals(draw, SQUARE, 12)


def _in_units(factor: Fraction) -> object:
    def finish(draw: InputDraw, given: Values) -> Values:
        data = {name: X * factor for name, X in signals(draw, SQUARE, 40).items()}
        return given | data | {"H": 5, "lambda": factor**2}

    return finish


def _spare_inputs(draw: InputDraw, given: Values) -> Values:
    return given | {"T_w": 12, "noise": noise(draw, PAIR, 30, 31)}


_TINY, _HUGE = Fraction(1, 10**6), Fraction(10**6)
_ALL = "lqg markov noise_evolution radii"

# fmt: off
SPECIAL = [
    *ordinary("dare", "defective-loop", "The closed loop has a double pole with one eigenvector.",
              PAIR, {"A": [[0.78, -0.16], [0.09, 1.02]], "B": [[0.6], [0.8]],
                     "Q": [[0.25, 0.0], [0.0, 0.25]], "R": ONE}),
    *ordinary(_ALL, "defective-predictor", "Ā has a double pole with one eigenvector, so it has no "
              "eigendecomposition.", PAIR, DEFECTIVE_PLANT),
    *ordinary("filter closed_loop model_cost", "defective-model", "Neither the model's A nor its Ā "
              "has an eigendecomposition.", PAIR, {"model": DEFECTIVE_MODEL}),
    *ordinary("closed_loop noise_evolution regret_terms", "jordan-plant", "The plant's A has no "
              "eigendecomposition.", PAIR, plant(A=[[0.7, 1.0], [0.0, 0.7]])),
    *ordinary("sysid", "defective-predictor", "Ā has no eigendecomposition.",
              PAIR, realisable(7, **DEFECTIVE_MODEL)),
    *ordinary("lqg markov noise_evolution", "delay-line", "A and Ā are nilpotent.",
              PAIR, plant(A=[[0.0, 1.0], [0.0, 0.0]], C=[[1.0, 0.0]])),
    *ordinary("lqg markov", "turned-delay-line", "Ā is nilpotent of order 3, and "
              "not triangular.", Shape(3, 1, 1),
              plant(A=_TURN[:, :2] @ _TURN.T[1:], C=_TURN.T[:1])),
    *ordinary(_ALL, "negative-pole", "A, B and C are all negative.",
              SCALAR, plant(A=[[-0.8]], B=[[-0.7]], C=[[-1.2]])),
    *ordinary(_ALL, "lightly-damped", "A pair of complex poles of modulus 0.996.",
              PAIR, plant(A=[[0.6, 0.795], [-0.795, 0.6]], sigma_w=0.05, R=[[30.0]])),
    *ordinary(_ALL, "slow-riccati", "Both Riccati iterations need thousands of "
              "steps.", SCALAR, plant(A=[[0.998]], B=[[0.002]], C=ONE, sigma_w=0.001)),
    *ordinary("model_cost", "slow-riccati", "The Riccati iteration needs thousands of steps.",
              SCALAR, {"model.A": [[0.998]], "model.B": [[0.002]]}),
    *ordinary("markov", "unstable-plant", "A is unstable, and Ā is not.",
              PAIR, plant(A=[[1.2, 0.4], [-0.3, 0.9]]) | {"H": 20}),
    *(recipe for name, factor in [("tiny", _TINY), ("huge", _HUGE)] for ops, changes in [
        ("filter", scaled(factor**3, "y", "u")),
        ("arx_estimate beta", scaled(factor, "y", "u") | scaled(factor**2, "lambda")),
        ("lqgopt", scaled(factor, "noise.x_0", "noise.w", "noise.z", "noise.u")
                   | scaled(factor**2, "lambda")),
    ] for recipe in ordinary(ops, f"{name}-units", "An ordinary problem in other units, where an "
                             "absolute tolerance or limit goes wrong.", PAIR, changes)),
    *ordinary("sysid", "tiny-units", "Every singular value is below 1e-11, and none is noise.",
              PAIR, {"M": lambda M: cut(M, 4) * _TINY**2}),

    *ordinary("radii", "faint-plant", "Every Hankel singular value is below 1e-7.",
              PAIR, scaled(Fraction(1, 10**8), "system.B") | plant(sigma_w=0.00005)),
    *(recipe for name, factor in [("tiny", _TINY**3), ("huge", _HUGE**3)] for recipe in ordinary(
        "arx_estimate beta", f"{name}-determinant", "Even the root of det V is out of float64's "
        "range.", SQUARE, {}, _in_units(factor))),
    *ordinary("lqg noise_evolution regret_terms", "free-output", "Q is singular: one mix of the "
              "outputs costs nothing.", SQUARE, plant(Q=_RANK_ONE)),
    *ordinary("model_cost", "free-output", "Q is singular.", SQUARE, {"Q": _RANK_ONE}),
    *ordinary(_ALL, "dead-time", "CF and CB are 0, and later lags are not.",
              PAIR, plant(A=[[0.0, 1.0], [0.5, 0.0]], B=[[0.0], [1.0]], C=[[1.0, 0.0]])),
    *ordinary("dare", "unstable-rotation", "X = 0 solves the equation too, but leaves two unstable "
              "imaginary poles.", PAIR, {"A": [[0.0, 1.2], [-1.2, 0.0]], "Q": lambda Q: 0 * Q}),
    *ordinary("dare", "slow-hidden-mode", "A pole at 1 − 1e-7 is neither reached nor weighted.",
              PAIR, {"A": [[0.5, 0.0], [0.0, 0.9999999]], "B": [[1.0], [0.0]],
                     "Q": [[1.0, 0.0], [0.0, 0.0]]}),
    *ordinary("dare", "slow-riccati", "The Riccati iteration needs thousands of steps.",
              SCALAR, {"A": [[0.998]], "B": [[0.002]]}),
    *(recipe for name, L in [("negative", -0.6), ("excessive", 1.4)] for recipe in ordinary(
        "model_cost", f"{name}-gain", f"CL = {L}, as a noisy estimate may have. It is not in 𝒮, "
        "but it has a J.", SCALAR, {"model.C": ONE, "model.L": [[L]]})),
    *ordinary("model_cost", "many-sharp-sensors", "I − CL is I/100 of order 8, with a tiny "
              "determinant and no ill-conditioning.", Shape(8, 8, 1), {
                  "model.C": RATIONAL.identity(8), "model.L": RATIONAL.identity(8) * 99 / 100}),

    *ordinary("closed_loop", "no-feedback", "The warm-up outlasts the run.",
              PAIR, {}, lambda draw, given: given | {"T_w": 12, "noise": noise(draw, PAIR, 8, 12)}),
    *ordinary("closed_loop lqgopt", "spare-inputs", "The noise holds more inputs than the warm-up "
              "uses.", PAIR, {}, _spare_inputs),
    *ordinary("arx_estimate beta", "no-last-input", "u has one row fewer than y, as in a run.",
              SQUARE, {"u": lambda u: u[:-1]}),
    *(recipe for bits in (16, 32) for recipe in ordinary(
        "beta warmup_terms", f"horizon-2-to-{bits}", f"T² is 0 in an integer of {2 * bits} bits.",
        PAIR, {"T": float(2**bits)})),
    *ordinary("beta", "short-horizon", "T is so small that the truncation term decides.",
              PAIR, {"T": 2.0}),
    *ordinary("beta", "tiny-delta", "1 − δ rounds to 1.", PAIR, {"delta": 1e-30}),
    *ordinary("sysid radii", "lopsided-split", "d₁ = n, the least allowed, with m ≠ p.",
              Shape(2, 2, 1), {"d_1": 2, "H": 12}, lambda draw, given: given | (
                  {"M": draw.matrix(2, 36)} if "M" in given else {})),
    *ordinary("sysid", "tall-hankel", "d₂ = n, so the Hankel matrix is far taller than wide.",
              Shape(3, 2, 2), {"d_1": 16, "H": 20},
              lambda draw, given: given | {"M": draw.matrix(2, 80)}),
    *ordinary("sysid", "unstable-estimate", "A and Ā are both unstable, and must stay so.",
              SCALAR, realisable(5, A=[["1.5"]], B=ONE, C=ONE, L=[["0.2"]])),
    *ordinary("radii", "unstable-plant", "σ_n(A) is above 1.", SCALAR, plant(A=[[1.3]])),
    *(recipe for shape in (Shape(2, 5, 1), Shape(2, 1, 5)) for recipe in recipes_of("rectangular")(
        "lqg filter markov sysid model_cost", "n{}-m{}-p{}".format(*shape), "There are over twice "
        "as many channels as states, where Woodbury's identity pays.", shape)),
    *recipes_of("rectangular")("arx_estimate", "wide-series", "There are more channels than rows.",
                               Shape(1, 5, 4), {"H": 1}, lambda draw, given: given | signals(
                                   draw, Shape(1, 5, 4), 3)),
    *ordinary("radii", "large-error", "The error is far above 1, where nothing is clipped.",
              SQUARE, {"error": 300.0}),

    *ordinary("regret_terms", "own-policy", "u is close to −K̃x̂, as in a run.",
              SQUARE, {}, _under_its_own_policy),
    *ordinary("regret_terms", "brief-epochs", "Some epochs last one step, the last among them.",
              SQUARE, {}, _brief_epochs),
    *ordinary("lqgopt", "ends-at-a-switch", "T = 4T_w, so the last step starts an epoch.",
              SCALAR, {}, longer(60, 15)),
    *ordinary("lqgopt", "ends-before-a-switch", "T = 4T_w − 1, so there are only two epochs.",
              SCALAR, {}, longer(59, 15)),
    *ordinary("lqgopt", "ends-with-the-warm-up", "T = T_w.", SCALAR, {}, longer(15, 15)),
    *ordinary("lqgopt", "unstable-filter", "The filter is unstable, and is replayed all the "
              "same.", SCALAR, {"models": [{"A": [[1.3]], "B": ONE, "C": ONE, "L": [[0.2]]}]},
              longer(19, 12)),
    *ordinary("lqgopt", "chosen-split", "d₁ is given, and is not the default.",
              PAIR, {"H": 9, "d_1": 2}, longer(90, 40, PAIR)),
]
# fmt: on
