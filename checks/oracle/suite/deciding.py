"""Small cases in which one thing decides: a constraint, a branch, a structure or a scale."""

from fractions import Fraction

from ..ops.op import Values
from ..values.draw import InputDraw
from .inputs import Shape, cut, designed_gain, general_model, noise, signals
from .ordinary import BOX, longer, ordinary, realisable
from .recipe import PAIR, SCALAR, plant, scaled

_ONE = [[1.0]]
_SQUARE = Shape(2, 2, 2)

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


def _radii(**sizes: float) -> Values:
    return {"radii": {f"beta_{name}": sizes.get(name, 0.0) for name in "ABCL"}}


def _pair(*matrices: list[list[float]]) -> Values:
    estimate = dict(zip("ABCL", matrices, strict=True))
    return {"estimate": estimate, "Q": _ONE, "R": _ONE, "sigma_z": 1.0}


def _under_its_own_policy(_: InputDraw, given: Values) -> Values:
    """u = −K̃x̂, to three places of K̃."""
    for epoch in given["epochs"]:
        K, later = designed_gain(epoch["model"], given["system"]), slice(epoch["start"], None)
        given["u"][later] = -given["x_hat"][later] @ K.T
    return given


def _brief_epochs(draw: InputDraw, given: Values) -> Values:
    epochs = [{"start": t, "model": general_model(draw, given["system"])} for t in (2, 3, 4, 11)]
    return given | {"epochs": epochs, "x_hat": draw.matrix(12, 2)} | signals(draw, _SQUARE, 12)


def _spare_inputs(draw: InputDraw, given: Values) -> Values:
    return given | {"T_w": 12, "noise": noise(draw, PAIR, 30, 31)}


_TINY, _HUGE = Fraction(1, 10**6), Fraction(10**6)
_BY_RADIUS = {"admissible.contraction": "radius"}
_TWISTED = _pair([[0.1, 0.2], [0.6, -0.6]], [[-0.2], [0.8]], [[-0.9, 0.6]], [[-0.1], [0.5]])
_ALL = "lqg markov noise_evolution radii"

# fmt: off
DECIDING = [
    *ordinary("dare", "defective-loop", "The closed loop has a double pole with one eigenvector.",
              PAIR, {"A": [[0.78, -0.16], [0.09, 1.02]], "B": [[0.6], [0.8]],
                     "Q": [[0.25, 0.0], [0.0, 0.25]], "R": _ONE}),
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
    *ordinary(_ALL, "negative-pole", "A, B and C are all negative.",
              SCALAR, plant(A=[[-0.8]], B=[[-0.7]], C=[[-1.2]])),
    *ordinary(_ALL, "lightly-damped", "A pair of complex poles of modulus 0.996.",
              PAIR, plant(A=[[0.6, 0.795], [-0.795, 0.6]], sigma_w=0.05, R=[[30.0]])),
    *ordinary(_ALL, "slow-riccati", "Both Riccati iterations need thousands of "
              "steps.", SCALAR, plant(A=[[0.998]], B=[[0.002]], C=_ONE, sigma_w=0.001)),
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

    *ordinary("closed_loop", "no-feedback", "The warm-up outlasts the run.",
              PAIR, {}, lambda draw, given: given | {"T_w": 9, "noise": noise(draw, PAIR, 8, 9)}),
    *ordinary("closed_loop lqgopt", "spare-inputs", "The noise holds more inputs than the warm-up "
              "uses.", PAIR, {}, _spare_inputs),
    *ordinary("arx_estimate beta", "no-last-input", "u has one row fewer than y, as in a run.",
              _SQUARE, {"u": lambda u: u[:-1]}),
    *(recipe for bits in (16, 32) for recipe in ordinary(
        "beta warmup_terms", f"horizon-2-to-{bits}", f"T² is 0 in an integer of {2 * bits} bits.",
        PAIR, {"T": float(2**bits)})),
    *ordinary("beta", "short-horizon", "T is so small that the truncation term decides.",
              PAIR, {"T": 2.0}),
    *ordinary("beta", "tiny-delta", "1 − δ rounds to 1.", PAIR, {"delta": 1e-30}),
    *ordinary("sysid radii", "lopsided-split", "d₁ = n, the least allowed, with m ≠ p.",
              Shape(2, 2, 1), {"d_1": 2, "H": 12}, lambda draw, given: given | (
                  {"M": draw.matrix(2, 36)} if "M" in given else {})),
    *ordinary("radii", "large-error", "The error is far above 1, where nothing is clipped.",
              _SQUARE, {"error": 300.0}),

    *(recipe for order in ("wzu", "wuz", "zwu", "zuw", "uwz", "uzw") for recipe in ordinary(
        "warmup_terms", f"least-noise-{order}", "σ_{} < σ_{} < σ_{}, which decides each minimum "
        "and maximum.".format(*order), Shape(3, 2, 1),
        dict(zip((f"sigma_{k}" for k in order), (0.3, 0.8, 1.7), strict=True)))),
    *ordinary("warmup_terms", "stated-T-o", "log(2H(m + p)/δ) > H², so the stated form of T_o is "
              "the larger.", SCALAR, {"H": 3, "delta": 1e-9}),
    *ordinary("warmup_terms", "strong-excitation", "σ_c is so large that its term decides G_r.",
              PAIR, {"sigma_c": 1e4, "T": 1e14, "T_w": 1e13}),
    *ordinary("warmup_terms", "large-G", "G is so large that it decides the logarithm in T_c.",
              PAIR, {"sigma_c": 0.5, "G": 1e30}),
    *ordinary("warmup_terms", "long-warm-up", "The radii are small, so the noise decides Υ_c.",
              PAIR, {"T": 1e32, "T_w": 1e30}),
    *ordinary("warmup_terms", "short-horizon", "T is so small that the term in 1/T counts.",
              PAIR, {"T": 30.0, "T_w": 10.0}),
    *ordinary("warmup_terms", "long-history", "H⁴ overflows a 64-bit integer.", PAIR, {"H": 65536}),
    *ordinary("warmup_terms", "own-sigma", "σ is not the midpoint of max(ρ, υ) and 1.",
              PAIR, {"sigma": 0.97}),
    *ordinary("warmup_terms", "unstable-plant", "With ρ(A) > 1 the warm-up has no bound.",
              PAIR, {"rho_A": 1.2}),

    *ordinary("optimistic", "negative-corner", "The cheapest corner, with every sign turned.",
              SCALAR, BOX | {"estimate": {"A": [[-0.6]], "B": [[-1.0]], "C": [[-1.0]],
                                          "L": [[-0.5]]}}),
    *ordinary("optimistic", "binding-rho", "The cheapest model within the radii has ‖A − BK‖ > ρ.",
              SCALAR, BOX | _radii(A=0.01, C=0.5) | {"admissible.rho": 0.36}),
    *ordinary("optimistic", "binding-upsilon", "The cheapest model within the radii has ‖Ā‖ > υ.",
              SCALAR, BOX | _radii(A=0.01, L=0.3) | {"admissible.upsilon": 0.4}),
    *ordinary("optimistic", "binding-innovation", "The cheapest model within the radii has CL < 0, "
              "so Σ_e ≺ σ_z²I.", SCALAR, BOX | _radii(L=0.3) | {"estimate.L": [[0.16]]}),
    *ordinary("optimistic", "binding-D", "The estimate has ‖P‖ > D, and so has the cheapest model "
              "within the radii.", PAIR, _radii(C=0.2) | {"admissible.D": 1.4} | _pair(
                  [[0.5, 0.0], [0.0, 0.7]], [[1.0], [0.2]], [[0.5, 1.0]], [[0.8], [0.02]])),
    *ordinary("optimistic", "binding-zeta", "The estimate has ‖L‖ > ζ, and so has the cheapest "
              "model within the radii.", PAIR, _radii(L=0.15) | {"admissible.zeta": 0.47} | _pair(
                  [[0.6, 0.0], [0.0, 0.2]], [[1.0], [0.5]], [[1.0, 0.1]], [[0.3], [0.5]])),
    *ordinary("optimistic", "binding-Gamma", "With two states, the cheapest model within the radii "
              "has ‖K‖ > Γ.", PAIR, _radii(B=0.1) | {"admissible.Gamma": 0.27} | _pair(
                  [[-0.7, -0.5], [-0.5, 0.0]], [[0.0], [0.2]], [[0.1, 0.8]], [[0.5], [0.5]])
              | _BY_RADIUS),
    *ordinary("optimistic", "binding-norm", "υ limits the norm of Ā, which the cheapest model "
              "exceeds and its spectral radius does not.",
              PAIR, _TWISTED | _radii(L=0.1) | {"admissible.upsilon": 0.525}),
    *ordinary("optimistic", "binding-radius-upsilon", "υ limits the spectral radius of Ā.",
              PAIR, _TWISTED | _radii(L=0.1) | _BY_RADIUS | {"admissible.upsilon": 0.485}),
    *ordinary("optimistic", "binding-radius-rho", "ρ limits the spectral radius of A − BK.",
              PAIR, _radii(C=0.1) | _BY_RADIUS | {"admissible.rho": 0.74} | _pair(
                  [[-0.2, -0.5], [-0.7, -0.3]], [[-0.9], [-0.6]], [[0.3, -0.6]], [[-0.2], [-0.7]])),
    *ordinary("optimistic", "spectral-norms", "Every radius and limit is met in the spectral norm, "
              "and would not be in the Frobenius norm.", _SQUARE, {
                  "estimate": {"A": [[0.6, 0.1], [-0.1, 0.6]], "B": [[1.0, 0.1], [0.0, 1.0]],
                               "C": [[1.0, 0.0], [0.0, 1.0]], "L": [[0.5, 0.0], [0.0, 0.5]]},
                  "Q": [[1.0, 0.0], [0.0, 1.0]], "R": [[1.0, 0.0], [0.0, 1.0]],
                  "admissible": {"rho": 0.31, "upsilon": 0.34, "D": 1.3, "Gamma": 0.37,
                                 "zeta": 0.52}} | _radii(A=0.05, B=0.05, C=0.05, L=0.05)),

    *ordinary("regret_terms", "own-policy", "u is close to −K̃x̂, as in a run.",
              _SQUARE, {}, _under_its_own_policy),
    *ordinary("regret_terms", "brief-epochs", "Some epochs last one step, the last among them.",
              _SQUARE, {}, _brief_epochs),
    *ordinary("lqgopt", "ends-at-a-switch", "T = 4T_w, so the last step starts an epoch.",
              SCALAR, {}, longer(60, 15)),
    *ordinary("lqgopt", "ends-before-a-switch", "T = 4T_w − 1, so there are only two epochs.",
              SCALAR, {}, longer(59, 15)),
    *ordinary("lqgopt", "ends-with-the-warm-up", "T = T_w.", SCALAR, {}, longer(15, 15)),
    *ordinary("lqgopt", "chosen-split", "d₁ is given, and is not the default.",
              PAIR, {"H": 9, "d_1": 2}, longer(90, 40, PAIR)),
]
# fmt: on
