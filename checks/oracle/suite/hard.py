"""The ill-conditioned cases. Some are beyond float64 on purpose, and must be reported as such."""

from fractions import Fraction

from ..ops.op import Values
from ..values.draw import InputDraw
from .inputs import cut, exact_markov, signals
from .ordinary import longer
from .recipe import ONE, PAIR, SCALAR, SQUARE, Recipe, plant, recipes_of, scaled

hard = recipes_of("ill-conditioned")


def _feedback_data(lam: float) -> object:
    def finish(draw: InputDraw, given: Values) -> Values:
        y = signals(draw, SCALAR, 30)["y"]
        return given | {"y": y, "u": y * Fraction(-7, 10), "H": 2, "lambda": lam}

    return finish


def _weak_mode(reach: str) -> Values:
    A, B, L = [["0.7", "0"], ["0", "-0.4"]], [["1"], [reach]], [["0.5"], [reach]]
    return {"M": cut(exact_markov({"A": A, "B": B, "C": [["1", "1"]], "L": L}, 5), 15), "H": 5}


def _balanced_on_a_pole(steps: int) -> Values:
    """x = 3x − 0.2 stays at 0.1 exactly, and any error in it triples at each step."""
    noise = {"x_0": [0.1], "w": [[-0.2]] * steps, "z": [[0.25]] * steps, "u": [[0.0]]}
    return {"system.A": [[3.0]], "K": [[0.0]], "T_w": 0, "noise": noise}


# fmt: off
HARD = [
    *(recipe for e in (3, 6, 14) for recipe in hard(
        "dare", f"slow-loop-{e}", f"The closed-loop pole is about 1e-{e} from the unit circle.",
        SCALAR, {"A": ONE, "B": ONE, "Q": [[float(f"1e-{2 * e}")]], "R": ONE})),
    *hard("dare", "weak-input", "The input barely reaches an unstable mode, so X is large.",
          PAIR, {"A": [[0.5, 0.0], [0.0, 1.2]], "B": [[1.0], [0.0001]]}),
    *hard("dare", "cheap-control", "R is nearly 0, so R⁻¹ must not be formed.",
          PAIR, {"R": [[1e-10]]}),
    *hard("dare", "close-modes", "One input must separate two unstable modes 1e-3 apart.",
          PAIR, {"A": [[1.1, 0.0], [0.0, 1.101]], "B": [[1.0], [1.0]]}),
    *hard("dare", "non-normal", "A is stable, but its powers first grow a hundredfold.",
          PAIR, {"A": [[0.5, 100.0], [0.0, 0.6]]}),
    *hard("lqg markov", "slow-pole", "A pole at 0.9999 that the noise hardly drives.",
          SCALAR, plant(A=[[0.9999]], sigma_w=0.001)),
    *hard("lqg markov", "sharp-sensor", "With σ_z = 1e-5, I − LC is a difference of nearly equal "
          "terms.", SQUARE, plant(sigma_z=0.00001)),
    *hard("lqg", "twin-sensors", "Two precise sensors read nearly the same thing.",
          SQUARE, plant(C=[[1.0, 0.5], [1.0, 0.5001]], sigma_z=0.0001)),
    *hard("lqg radii", "mixed-units", "The states differ in scale by a factor of 100.",
          PAIR, plant(A=[[0.5, 30.0], [-0.002, 0.6]], B=[[100.0], [0.5]], C=[[0.01, 0.7]])),
    *hard("filter", "unstable-filter", "The filter diverges, and so may its error.",
          SCALAR, {"model.A": [[4.0]], "model.L": [[0.1]]},
          lambda draw, given: given | signals(draw, SCALAR, 20)),
    *hard("filter", "large-offset", "Outputs near 1e8 bury the part that varies.",
          PAIR, {"y": lambda y: y + 10**8}),
    *hard("closed_loop", "unstable-loop", "The gain destabilises the plant; early rows must still "
          "be exact.", SCALAR, {"K": [[-6.0]]}, longer(30, 3)),
    *hard("closed_loop", "growing-error", "The state stays at 0.1 while any error triples at each "
          "step.", SCALAR, _balanced_on_a_pole(18)),
    *hard("closed_loop", "lost-state", "The same, for so long that float64 loses every digit.",
          SCALAR, _balanced_on_a_pole(42)),
    *(recipe for H in (8, 12, 24) for recipe in hard(
        "noise_evolution", f"history-{H}", "σ_min(G^cl) falls geometrically with H, and a Gram "
        "matrix squares the loss.", SCALAR, {"H": H} | plant(A=[[0.6]], B=ONE, C=ONE))),
    *hard("noise_evolution", "weak-feedback", "Costly control leaves K, and so σ_min(G^cl), tiny.",
          PAIR, plant(R=[[10000.0]])),
    *(recipe for e in (4, 8, 14) for recipe in hard(
        "arx_estimate beta", f"pure-feedback-{e}", f"u = −0.7y makes Φ singular, and λ is 1e-{e}.",
        SCALAR, {}, _feedback_data(float(f"1e-{e}")))),
    *hard("arx_estimate", "mixed-units", "Outputs are a thousand times the inputs.",
          PAIR, {"y": lambda y: y * 1000}),
    *hard("arx_estimate", "overflowing-determinant", "det V overflows float64, but its logarithm "
          "does not.", SQUARE, {}, lambda draw, given: {"H": 3, "lambda": 1e40} | {
              name: X * 10**20 for name, X in signals(draw, SQUARE, 20).items()}),
    *(recipe for e in (3, 6, 13) for recipe in hard(
        "sysid", f"weak-mode-{e}", f"One mode is reached with a gain of only 1e-{e}.",
        PAIR, _weak_mode(f"1e-{e}"))),
    *hard("sysid", "fast-pole", "A has a pole at 3e-7, which L = A⁻¹F must not lose.", PAIR, {
        "H": 5, "M": cut(exact_markov({"A": [["0.7", "0"], ["0", "3e-7"]], "B": [["1"], ["1"]],
                                       "C": [["1", "1"]], "L": [["0.5"], ["0.3"]]}, 5), 15)}),
    *hard("radii", "weak-mode", "σ_n of the Hankel matrix is tiny, and β_A divides by its square.",
          PAIR, plant(A=[[0.7, 0.0], [0.0, -0.4]], C=[[1.0, 0.0001]])),
    *hard("radii", "nearly-singular-A", "β_L divides by the square of σ_n(A).",
          PAIR, plant(A=[[0.6, 0.3], [0.4, 0.2001]])),
    *hard("warmup_terms", "thin-margin", "σ is within 1e-7 of both ρ and 1.",
          PAIR, {"rho": 0.9999998, "sigma": 0.9999999}),
    *hard("warmup_terms", "slow-plant", "1 − ρ(A)² is a difference of nearly equal terms.",
          PAIR, {"rho_A": 0.999999999}),
    *(recipe for e in (5, 15) for recipe in hard(
        "model_cost", f"gain-near-one-{e}", f"1 − CL is 1e-{e}, and Σ_e divides by it.",
        SCALAR, {"model.C": ONE, "model.L": [[1 - Fraction(1, 10**e)]]})),
    *hard("optimistic", "tiny-radii", "The radii are 1e-9, below most optimisers' tolerances.",
          SCALAR, {"radii": lambda radii: dict.fromkeys(radii, 1e-9)}),
    *hard("regret_terms", "nearly-true-model", "The model is within 1e-8 of the plant, so most "
          "terms cancel.", PAIR, {}, lambda _, given: given | {"epochs": [
              {"start": 0, "model": {"L": given["epochs"][0]["model"]["L"]} | {
                  name: given["system"][name] + Fraction(1, 10**8) for name in "ABC"}}]}),
    *(recipe for name, factor in [("tiny", Fraction(1, 10**6)), ("huge", Fraction(10**6))]
      for ops, changes in [("dare model_cost", scaled(factor**2, "Q", "R")),
                           ("lqg markov", scaled(factor, "system.sigma_w", "system.sigma_z"))]
      for recipe in hard(ops, f"{name}-units", "Both weights of a Riccati equation are far from 1, "
                         "where an absolute tolerance goes wrong.", PAIR, changes)),
    *(Recipe("dare", f"tiny-sibling-{k}", "ill-conditioned", "The weights differ by less than a "
             "rounded key can tell.", PAIR, {"Q": [[q, 0.0], [0.0, q]], "R": [[1e-11]]},
             like="tiny-sibling") for k, q in enumerate((1e-11, 4e-11), 1)),
    *hard("dare", "small-input", "The input is in such units that B is near 1e-9.",
          PAIR, {"A": [[0.9, 0.3], [-0.2, 0.7]], "B": [[1e-9], [2e-9]], "R": [[1e-18]]}),
    *hard("lqg", "slower-loop", "Both Riccati iterations need 100,000 steps.",
          SCALAR, plant(A=[[0.99995]], B=[[0.00005]], C=ONE, sigma_w=0.00002)),
    *hard("dare", "small-state", "The state is in such units that X is near 1e-18.",
          PAIR, scaled(Fraction(10**9), "B") | scaled(Fraction(1, 10**18), "Q")),
    *hard("lqg markov", "small-output", "The output is in such units that Σ_e is near 1e-18.",
          PAIR, scaled(Fraction(1, 10**9), "system.C", "system.sigma_z")
          | scaled(Fraction(10**18), "system.Q")),
    *hard("lqgopt", "little-data", "The first estimate has fewer rows than unknowns, and λ is "
          "1e-6.", SCALAR, {"lambda": 1e-6}, longer(13, 6)),
]
# fmt: on
