"""Cases in which one branch of a formula, or one constraint of eq. (16), decides."""

from ..ops.op import Values
from .inputs import Shape
from .ordinary import BOX, ordinary
from .recipe import BY_RADIUS, ONE, PAIR, SCALAR, SQUARE, Recipe, recipes_of

_I = [[1.0, 0.0], [0.0, 1.0]]


def _radii(**sizes: float) -> Values:
    return {"radii": {f"beta_{name}": sizes.get(name, 0.0) for name in "ABCL"}}


def _pair(*matrices: list[list[float]]) -> Values:
    estimate = dict(zip("ABCL", matrices, strict=True))
    return {"estimate": estimate, "Q": ONE, "R": ONE, "sigma_z": 1.0}


_TWISTED = _pair([[0.1, 0.2], [0.6, -0.6]], [[-0.2], [0.8]], [[-0.9, 0.6]], [[-0.1], [0.5]])
_ALONE = _radii() | _pair([[0.5, 0.2], [-0.1, 0.4]], [[1.0], [0.5]], [[1.0, 0.3]], [[0.4], [0.1]])
_DIAGONAL = {"estimate.A": [[0.5, 0.0], [0.0, 0.4]]}
_TWO_BY_TWO = {"Q": _I, "R": _I, "estimate.B": _I, "estimate.C": _I}


def _empty(name: str, fault: str, changes: Values) -> list[Recipe]:
    why = f"The radii are 0, and {fault}."
    return recipes_of("refused")("optimistic", f"alone-{name}", why, PAIR, _ALONE | changes)


# fmt: off
BINDING = [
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
    *(recipe for low, high in [("rho", "upsilon"), ("upsilon", "rho")] for recipe in ordinary(
        "warmup_terms", f"sigma-below-{high}", "σ lies between ρ and υ, so two terms of eq. "
        "(46) are still defined.", PAIR, {low: 0.3, "sigma": 0.5, high: 0.7})),
    *(recipe for name in ("sigma_n_A", "sigma_o") for recipe in ordinary(
        "warmup_terms", f"zero-{name.replace('_', '-')}", "A divisor is 0, and an infinite factor "
        "wins over a zero one.", PAIR, {name: 0.0})),
    *ordinary("warmup_terms", "small-divisors", "Each divisor is far below any threshold for 0.",
              PAIR, dict.fromkeys(("sigma_n_A", "sigma_n_N", "sigma_n_hankel", "sigma_o"), 1e-13)
              | {"T": 1e200, "T_w": 1e190}),
    *ordinary("warmup_terms", "vacuous", "T_w > T, as for nearly every real system.",
              PAIR, {"T": 1e6, "T_w": 1e40}),

    *ordinary("optimistic", "negative-corner", "The cheapest corner, with every sign turned.",
              SCALAR, BOX | {"estimate": {"A": [[-0.6]], "B": [[-1.0]], "C": [[-1.0]],
                                          "L": [[-0.5]]}}),
    *ordinary("optimistic", "wide-radius", "β_B is many times ‖B‖, as the paper's radii are.",
              SCALAR, BOX | _radii(B=20.0)),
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
              | BY_RADIUS),
    *ordinary("optimistic", "binding-norm", "υ limits the norm of Ā, which the cheapest model "
              "exceeds and its spectral radius does not.",
              PAIR, _TWISTED | _radii(L=0.1) | {"admissible.upsilon": 0.525}),
    *ordinary("optimistic", "binding-radius-upsilon", "υ limits the spectral radius of Ā.",
              PAIR, _TWISTED | _radii(L=0.1) | BY_RADIUS | {"admissible.upsilon": 0.485}),
    *ordinary("optimistic", "binding-radius-rho", "ρ limits the spectral radius of A − BK.",
              PAIR, _radii(C=0.1) | BY_RADIUS | {"admissible.rho": 0.74} | _pair(
                  [[-0.2, -0.5], [-0.7, -0.3]], [[-0.9], [-0.6]], [[0.3, -0.6]], [[-0.2], [-0.7]])),
    *ordinary("optimistic", "spectral-norms", "Every radius and limit is met in the spectral norm, "
              "and would not be in the Frobenius norm.", SQUARE, {
                  "estimate": {"A": [[0.6, 0.1], [-0.1, 0.6]], "B": [[1.0, 0.1], [0.0, 1.0]],
                               "C": [[1.0, 0.0], [0.0, 1.0]], "L": [[0.5, 0.0], [0.0, 0.5]]},
                  "Q": [[1.0, 0.0], [0.0, 1.0]], "R": [[1.0, 0.0], [0.0, 1.0]],
                  "admissible": {"rho": 0.31, "upsilon": 0.34, "D": 1.3, "Gamma": 0.37,
                                 "zeta": 0.52}} | _radii(A=0.05, B=0.05, C=0.05, L=0.05)),
    *ordinary("optimistic", "alone-above-the-floor", "The radii are 0, and σ_min(G^cl) is tiny but "
              "above σ_c.", SCALAR, BOX | _radii() | {"H": 16, "admissible.sigma_c": 1e-9}),
    *_empty("below-the-floor", "σ_min(G^cl) is below a σ_c of 1e-9",
            BOX | _radii() | {"H": 18, "admissible.sigma_c": 1e-9}),
    *_empty("uncontrollable", "B misses a mode", _DIAGONAL | {"estimate.B": [[1.0], [0.0]]}),
    *_empty("unobservable", "C misses a mode", _DIAGONAL | {"estimate.C": [[1.0, 0.0]]}),
    *_empty("unexcited", "F = AL misses a mode that L reaches",
            {"estimate.A": [[0.5, 0.0], [0.0, 0.0]]}),
    *_empty("skew-gain", "‖2CL − I‖ > 1, although both eigenvalues of CL are 1/2",
            _TWO_BY_TWO | {"estimate.L": [[0.5, 0.7], [0.0, 0.5]]}),
    *_empty("unstable-rotation", "A has unstable imaginary poles", _TWO_BY_TWO | {
        "estimate.A": [[0.0, 1.05], [-1.05, 0.0]], "estimate.L": [[0.6, 0.0], [0.0, 0.6]]}),
]
# fmt: on
