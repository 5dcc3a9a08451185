"""The well-conditioned cases: a spread of dimensions, and the edges of each definition."""

from typing import Any

from ..ops.catalogue import OPS
from ..ops.op import Values
from ..values.draw import InputDraw
from .inputs import Shape, exact_markov, noise, with_models
from .recipe import ONE, PAIR, SCALAR, Recipe, plant, recipes_of

_SHAPES = {
    SCALAR: "Everything is a scalar, so the case can be checked by hand.",
    PAIR: "Two states behind one input and one output: the order of a product matters.",
    Shape(2, 2, 2): "All matrices are square, so a wrong transpose raises no shape error.",
    Shape(3, 1, 1): "Three states behind one input and one output.",
    Shape(3, 2, 2): "m = p < n, so inputs and outputs can be swapped without a shape error.",
    Shape(3, 3, 3): "Square again, with blocks too large for a wrong stride to go unnoticed.",
    Shape(2, 2, 1): "m > p with m = n, so C and L can be transposed without a shape error.",
    Shape(2, 1, 2): "p > m with p = n, so B and K can be transposed without a shape error.",
    Shape(3, 2, 1): "m > p, and no two dimensions are equal.",
    Shape(3, 1, 2): "p > m, and no two dimensions are equal.",
    Shape(1, 2, 1): "m > p and m > n: more sensors than states.",
    Shape(1, 1, 2): "p > m and p > n: more actuators than states.",
    Shape(2, 3, 1): "m > n > p, so C has dependent rows.",
    Shape(2, 1, 3): "p > n > m, so B has dependent columns.",
}
_LARGEST_ORDER = {"lqgopt": 2, "optimistic": 2}

ordinary, rectangular = recipes_of("ordinary"), recipes_of("rectangular")


def _by_shape() -> list[Recipe]:
    return [
        Recipe(op, "n{}-m{}-p{}".format(*s), "ordinary" if s.m == s.p else "rectangular", why, s)
        for op in OPS
        for s, why in _SHAPES.items()
        if s.n <= _LARGEST_ORDER.get(op, 3)
    ]


def realisable(H: int, **model: list[list[Any]]) -> Values:
    """Changes that give SysId the exact M of a model."""
    return {"M": exact_markov(model, H), "H": H}


def longer(T: int, T_w: int, shape: Shape = SCALAR) -> object:
    return lambda draw, given: given | {"T_w": T_w, "noise": noise(draw, shape, T, T_w)}


def _with_history_8(draw: InputDraw, given: Values) -> Values:
    return given | {"H": 8} | ({"M": draw.matrix(1, 16)} if "M" in given else {})


def _three_epochs(draw: InputDraw, given: Values) -> Values:
    return with_models(draw, given | {"T_w": 6, "noise": noise(draw, PAIR, 26, 6)})


BOX = {
    "Q": ONE,
    "R": ONE,
    "estimate": {"A": [[0.6]], "B": ONE, "C": ONE, "L": [[0.5]]},
    "radii": {"beta_A": 0.1, "beta_B": 0.3, "beta_C": 0.1, "beta_L": 0.2},
    "sigma_z": 1.0,
}

# fmt: off
ORDINARY = [
    *_by_shape(),
    *ordinary("dare", "two-roots", "With Q = 0, X = 0 solves the equation too, but only X = 5 "
              "stabilises.", SCALAR, {"A": [[1.5]], "B": ONE, "Q": [[0.0]], "R": [[4.0]]}),
    *ordinary("dare", "singular-A", "A has no inverse, which the symplectic matrix needs.",
              PAIR, {"A": [[0.6, 0.3], [0.4, 0.2]]}),
    *ordinary("dare", "zero-A", "With A = 0 the solution is Q.", SCALAR, {"A": [[0.0]]}),
    *ordinary("dare", "stabilisable", "A stable mode is out of the input's reach.",
              PAIR, {"A": [[1.3, 0.5], [0.0, 0.7]], "B": [[1.0], [0.0]]}),
    *ordinary("dare", "low-rank-Q", "Q = CᵀC has rank 1, as in eq. (2) with one output.",
              PAIR, {"Q": [[0.49, -0.21], [-0.21, 0.09]]}),
    *ordinary("dare lqg", "six-states", "More states than any closed form covers.", Shape(6, 2, 2)),
    *ordinary("lqg markov", "jordan-block", "A is not diagonalisable.",
              PAIR, plant(A=[[0.7, 1.0], [0.0, 0.7]])),
    *ordinary("lqg", "unstable-plant", "The LQG solution exists although A is unstable.",
              PAIR, plant(A=[[1.2, 0.4], [-0.3, 0.9]])),
    *ordinary("lqg", "singular-A", "L cannot be recovered from the predictor gain as A⁻¹F.",
              PAIR, plant(A=[[0.6, 0.3], [0.4, 0.2]])),
    *ordinary("markov noise_evolution arx_estimate", "one-lag", "H = 1, the least allowed.",
              Shape(2, 2, 2), {"H": 1}),
    *rectangular("noise_evolution", "too-short", "Two lags of one output cannot excite three "
                 "inputs, so σ_min(G^cl) is 0.", Shape(3, 1, 3), {"H": 2}),
    *ordinary("markov", "long-history", "The late blocks are many orders below the first.",
              PAIR, {"H": 30}),
    *ordinary("filter", "one-step", "A single sample fixes where the filter starts.",
              PAIR, {"y": [[1.5]], "u": [[-0.5]]}),
    *ordinary("closed_loop", "long-run", "Long enough to cross the blocks of a vectorised loop.",
              SCALAR, {}, longer(70, 19)),
    *ordinary("closed_loop", "no-warm-up", "The feedback acts from t = 0.", PAIR, {"T_w": 0}),
    *ordinary("arx_estimate beta", "one-row", "H + 1 samples give one row, and λ does the rest.",
              SCALAR, {"H": 2, "y": [[1.0], [-0.5], [0.8]], "u": [[0.3], [0.7], [-0.2]]}),
    *ordinary("arx_estimate", "no-input", "With u = 0, only λ keeps V invertible.",
              PAIR, {"u": lambda u: 0 * u}),
    *ordinary("sysid", "exact", "M is exactly that of a model, which SysId must give back.",
              PAIR, realisable(5, A=[["0.5", "0.2"], ["-0.3", "0.4"]], B=[["1"], ["0.5"]],
                               C=[["1", "0"]], L=[["0.5"], ["0.1"]])),
    *ordinary("sysid", "repeated-singular-values", "Two equal channels, so the singular vectors "
              "are fixed only up to a rotation.", Shape(2, 2, 2),
              realisable(5, A=[["0.6", "0"], ["0", "0.6"]], B=[["0.6", "0.8"], ["-0.8", "0.6"]],
                         C=[["1", "0"], ["0", "1"]], L=[["0.5", "0"], ["0", "0.5"]])),
    *ordinary("sysid radii", "chosen-split", "d₁ is given, and is not the default.",
              PAIR, {"d_1": 4}, _with_history_8),
    *ordinary("sysid", "reduced-order", "n is below the order of the data, so the truncation to "
              "rank n matters.", Shape(3, 2, 2), {"n": 2}),
    *ordinary("radii", "no-error", "With an exact estimate every radius is 0.",
              PAIR, {"error": 0.0}),
    *ordinary("warmup_terms", "no-excitation", "With σ_c = 0, T_c and T_G are infinite.",
              PAIR, {"sigma_c": 0.0}),
    *ordinary("warmup_terms", "not-contractible", "With ρ > 1, a term that divides by 1 − ρ is "
              "infinite, not large.", PAIR, {"rho": 1.2, "sigma": 1.1}),
    *ordinary("warmup_terms", "true-scale", "The sizes that the theorem really asks for overflow "
              "integers and float32.", PAIR, {"T": 1e120, "T_w": 1e100, "sigma_c": 3e-30}),
    *ordinary("model_cost", "unstable-model", "A noisy estimate can be unstable and still have a "
              "cost.", PAIR, {"model.A": [[1.1, 0.3], [-0.2, 0.8]]}),
    *ordinary("optimistic", "no-radius", "With radii of 0 the estimate is the only model.",
              PAIR, {"radii": lambda radii: dict.fromkeys(radii, 0.0)}),
    *ordinary("optimistic", "corner", "The least cost is at a corner of the box, in closed form.",
              SCALAR, BOX),
    *ordinary("optimistic", "limited-gain", "The cheapest model within the radii has ‖K‖ > Γ.",
              SCALAR, BOX | {"radii.beta_A": 0.01, "estimate.B": [[0.2]],
                              "admissible.Gamma": 0.22}),
    *ordinary("optimistic", "excitation-floor", "The cheapest model within the radii excites the "
              "loop less than σ_c.", SCALAR, BOX | {"admissible.sigma_c": 0.003}),
    *ordinary("optimistic", "spectral-radius", "‖A − BK‖ exceeds ρ, but its spectral radius does "
              "not.", PAIR, {"estimate.A": [[0.4, 1.5], [0.0, 0.3]],
                             "admissible.contraction": "radius"}),
    *ordinary("regret_terms", "one-epoch", "Without a switch of policy, R_update is 0.",
              PAIR, {"epochs": lambda epochs: epochs[:1]}),
    *ordinary("lqgopt", "three-epochs", "Epochs start at T_w, 2T_w and 4T_w, not at 3T_w.",
              SCALAR, {}, longer(52, 12)),
    *ordinary("lqgopt", "short-replay", "The new filter is run over the last 3 samples only.",
              SCALAR, {"replay_steps": 3}),
    *ordinary("lqgopt", "carry-from-zero", "As printed, the first filter starts from 0. With one "
              "epoch no basis is involved.", SCALAR, {"filter_switch": "carry"}, longer(20, 12)),
    *ordinary("lqgopt", "given-models", "Each epoch's model is supplied, in place of an optimistic "
              "step.", PAIR, {}, _three_epochs),
    *ordinary("lqgopt", "given-models-carry", "Supplied models, with the filter's state carried "
              "over as printed.", PAIR, {"filter_switch": "carry"}, _three_epochs),
]
# fmt: on
