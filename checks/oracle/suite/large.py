"""Cases of the sizes at which blocks, buffers, short cuts and schedules come into play.

Lengths lie at, just past and well away from powers of 2.
"""

from collections.abc import Callable
from fractions import Fraction
from itertools import accumulate

from ....reference.lqgopt import epoch_starts
from ..ops.op import Values
from ..values.compact import DrawnSeries
from ..values.draw import InputDraw
from .inputs import Shape, cut, designed_gain, exact_markov, general_model, stable, system
from .recipe import BY_RADIUS, ONE, PAIR, SCALAR, SQUARE, Recipe, plant, recipes_of
from .siblings import barely_changed, changed
from .special import DEFECTIVE_MODEL, DEFECTIVE_PLANT

Finish = Callable[[InputDraw, Values], Values]

large = recipes_of("large")

_TALL, _WIDE = Shape(3, 2, 1), Shape(3, 1, 2)
_TWENTY = Shape(20, 3, 4)
_SLOW_MODEL = {"A": [[0.999]], "B": [[0.05]], "C": ONE, "L": [[0.002]]}
_CHAIN = {
    "A": [[1.0, 2.0, 0.0], [0.0, 0.875, 2.0], [0.0, 0.0, 0.875]],
    "B": [[0.0], [0.0], [0.01]],
    "C": [[1.0, 0.0, 0.0]],
    "L": [[0.125], [0.0], [0.0]],
}
"""Ā is one Jordan block, exact in binary, whose powers grow a hundredfold before they fall."""
_SLOW_LOOP = plant(A=[[0.97]], B=[[0.05]], C=ONE, Q=ONE, R=ONE, sigma_w=0.03, sigma_z=0.5)


def _series(draw: InputDraw, rows: int, columns: int, limit: int = 200, window: int = 1) -> Values:
    label = f"series {draw.integer(0, 10**9)}"
    sizes = {"rows": rows, "columns": columns, "limit": limit, "places": 2, "window": window}
    return DrawnSeries(drawn=label, **sizes).model_dump()


def _data(rows: int, window: int = 1) -> Finish:
    """Longer series in place of `y`, `u` and `x_hat`."""

    def finish(draw: InputDraw, given: Values) -> Values:
        widths = {name: given[name].shape[1] for name in ("y", "u", "x_hat") if name in given}
        return given | {k: _series(draw, rows, d, window=window) for k, d in widths.items()}

    return finish


def _run(T: int, T_w: int, *more: Finish) -> Finish:
    def finish(draw: InputDraw, given: Values) -> Values:
        old = given["noise"]
        sizes = {"w": (T + 1, 100), "z": (T + 1, 50), "u": (T_w, 200)}
        noise = {
            k: _series(draw, rows, old[k].shape[1], limit) for k, (rows, limit) in sizes.items()
        }
        given = given | {"T_w": T_w, "noise": old | noise}
        if "K" in given:
            given["K"] = designed_gain(given["model"], given["system"])
        for step in more:
            given = step(draw, given)
        return given

    return finish


def _epoch_count(run: Values) -> int:
    return len(epoch_starts(run["T_w"], run["noise"]["z"]["rows"] - 1))


def _fresh_models(draw: InputDraw, run: Values) -> Values:
    return run | {"models": [general_model(draw, run["system"]) for _ in range(_epoch_count(run))]}


def _similar_models(draw: InputDraw, plant: Values) -> list[Values]:
    """Nine: each differs from the last in one entry, or not at all, and the first comes back."""
    steps = [
        *((k, changed) for k in "LCBA"),
        ("A", barely_changed),
        ("A", lambda A: A),
        ("L", changed),
    ]
    first = general_model(draw, plant)
    models = accumulate(steps, lambda m, step: m | {step[0]: step[1](m[step[0]])}, initial=first)
    return [*models, first]


def _similar_epochs(draw: InputDraw, given: Values) -> Values:
    models = _similar_models(draw, given["system"])
    epochs = [{"start": 9 << i, "model": model} for i, model in enumerate(models)]
    return _data(4100)(draw, given) | {"epochs": epochs}


def _markov_with_errors(shape: Shape, H: int, error: float) -> Finish:
    def finish(draw: InputDraw, given: Values) -> Values:
        M = cut(exact_markov(general_model(draw, system(draw, shape)), H), 4)
        return given | {"M": draw.near(M, error, 4), "H": H}

    return finish


def _mildly_unstable(draw: InputDraw, given: Values) -> Values:
    return given | {"A": stable(draw, len(given["A"])) * Fraction(3, 2)}


def _with_H(ops: str, H: int, shape: Shape, why: str, *how: Finish) -> list[Recipe]:
    return large(ops, "n{}-m{}-p{}-H{}".format(*shape, H), why, shape, {"H": H}, *how)


_FITS = "arx_estimate beta"
_SMALL_RADII = {"radii": {"beta_A": 0.02, "beta_B": 0.02, "beta_C": 0.005, "beta_L": 0.002}}

# fmt: off
LARGE = [
    *large("dare", "n11-p1", "Eleven states, one input.", Shape(11, 1, 1), {}, _mildly_unstable),
    *large("dare", "n20-p4", "Twenty states, some unstable.", _TWENTY, {}, _mildly_unstable),
    *large("lqg model_cost", "n20-m3-p4", "Twenty states.", _TWENTY),
    *large("lqg model_cost", "n9-m10-p9", "Ten outputs and nine inputs.", Shape(9, 10, 9)),

    *(recipe for rows, shape in [(1025, _TALL), (4096, _WIDE), (10007, PAIR)] for recipe in large(
        "filter", f"rows-{rows}", "The state must cross every block.", shape, {}, _data(rows))),
    *large("filter", "slow-filter", "Ā = 0.997, so no recent stretch of the data fixes the state.",
           SCALAR, {"model": _SLOW_MODEL}, _data(5000)),
    *large("filter", "long-defective", "Ā has no eigendecomposition.",
           PAIR, {"model": DEFECTIVE_MODEL}, _data(2500)),
    *large("filter", "long-jordan", "Ā is a Jordan block whose powers first grow.",
           Shape(3, 1, 1), {"model": _CHAIN}, _data(700)),
    *large("filter", "long-unstable", "Ā = 1.2, so the state grows to 1e47.",
           SCALAR, {"model": _SLOW_MODEL | {"A": [[1.2]]}}, _data(600)),
    *large("filter", "mild-jordan", "Ā is a Jordan block of order 2, exact in binary.", PAIR,
           {"model": DEFECTIVE_MODEL | {"A": [[1.0, 0.25], [0.0, 0.75]], "L": [[0.25], [0.0]]}},
           _data(400)),
    *(Recipe("filter", f"long-sibling-{name}", "large",
             f"The model of long-defective, but for {name}.",
             PAIR, {"model": DEFECTIVE_MODEL | {name: X}}, _data(600))
      for name, X in [("L", [[0.3], [0.1]]), ("B", [[0.5], [1.0]])]),
    *large("filter", "n20-m3-p4", "Twenty states.", _TWENTY, {}, _data(530)),
    *(recipe for T, T_w, shape in [(1024, 256, _TALL), (4095, 1100, _WIDE), (8300, 37, SCALAR)]
      for recipe in large("closed_loop", f"steps-{T + 1}", "The states must cross every block, and "
                          "the end of the warm-up.", shape, {}, _run(T, T_w))),
    *large("closed_loop", "slow-loop", "The loop forgets its state over hundreds of steps.",
           SCALAR, _SLOW_LOOP | {"model": _SLOW_MODEL}, _run(5000, 4200)),
    *large("closed_loop", "long-defective", "Neither A nor Ā has an eigendecomposition.",
           PAIR, DEFECTIVE_PLANT | {"model": DEFECTIVE_MODEL}, _run(2200, 1050)),
    *large("closed_loop", "long-jordan", "A is a Jordan block, exact in binary.",
           PAIR, plant(A=[[0.75, 1.0], [0.0, 0.75]]), _run(900, 520)),
    *large("closed_loop", "long-unstable", "The loop diverges, to about 1e100.",
           SCALAR, plant(A=[[1.5]]) | {"model": _SLOW_MODEL}, _run(600, 20)),
    *large("closed_loop", "n20-m3-p4", "Twenty states.", _TWENTY, {}, _run(299, 70)),

    *_with_H("markov", 60, _TALL, "The late lags are far below the first."),
    *_with_H("markov", 33, _TWENTY, "Twenty states, and one lag past a power of 2."),
    *large("markov noise_evolution radii", "slow-H60", "The last of sixty lags still counts.",
           SCALAR, _SLOW_LOOP | {"H": 60}),
    *large("markov", "defective-H60", "Sixty powers of an Ā without an eigendecomposition.",
           PAIR, DEFECTIVE_PLANT | {"H": 60}),
    *large("noise_evolution", "slow-H35", "A long history with two outputs.", Shape(2, 2, 1),
           plant(A=[[0.9, 0.3], [-0.3, 0.9]], R=[[50.0]], sigma_w=0.1) | {"H": 35}),
    *_with_H("noise_evolution", 4, Shape(12, 4, 3), "Twelve states."),

    *large(_FITS, "rows-4096", "Exactly 4,096 rows in eq. (10), and H = 60.",
           SCALAR, {"H": 60}, _data(4156)),
    *large(_FITS, "rows-20011", "Every row counts, from the first to the last.",
           _TALL, {"H": 5}, _data(20011)),
    *large(_FITS, "slow-signals", "Smooth data, on which an iterative solver is slow.",
           _WIDE, {"H": 17}, _data(3000, window=25)),
    *large("arx_estimate", "rows-1025", "One row past a block, and H = 32.",
           SQUARE, {"H": 32}, _data(1057)),
    *large(_FITS, "few-rows", "There are fewer rows than unknowns.", _TALL, {"H": 40}, _data(140)),
    *large("arx_estimate", "many-channels", "Six outputs and five inputs.",
           Shape(2, 6, 5), {"H": 3}, _data(2048)),

    *(recipe for shape, H, error in [(Shape(4, 2, 2), 60, 0.05), (Shape(3, 1, 1), 59, 0.1),
                                     (Shape(20, 3, 2), 45, 0.02)] for recipe in large(
        "sysid", "n{}-m{}-p{}-H{}".format(*shape, H), "The singular values past the n-th fall "
        "slowly, so an approximate SVD is off.", shape, {}, _markov_with_errors(shape, H, error))),
    *_with_H("radii", 60, Shape(3, 2, 2), "A long history."),
    *_with_H("radii", 21, Shape(10, 4, 3), "Ten states."),

    *large("optimistic", "n3-m2-p2", "Three states.", Shape(3, 2, 2), BY_RADIUS),
    *large("optimistic", "n5-m1-p2", "Five states.", Shape(5, 1, 2), BY_RADIUS),
    *large("optimistic", "n8-m2-p1", "Eight states.", Shape(8, 2, 1), BY_RADIUS | _SMALL_RADII),
    *large("regret_terms", "nine-epochs", "Successive models differ in one entry, so none may be "
           "taken for another.", PAIR, {}, _similar_epochs),
    *large("regret_terms", "late-start", "The true filter is slow, and runs from t = 0 to the "
           "first epoch.", SCALAR, plant(A=[[0.998]], sigma_w=0.002)
           | {"epochs": lambda epochs: [epochs[0] | {"start": 1200}]}, _data(1500)),
    *large("regret_terms", "n5-m3-p2", "Five states.", Shape(5, 3, 2), {}, _data(1030)),

    *large("lqgopt", "nine-epochs", "Each estimate uses all the data, at t = 2ⁱT_w.",
           SCALAR, {"H": 4}, _run(7000, 25)),
    *large("lqgopt", "eight-epochs", "The same with two outputs, a chosen d₁, and a last step that "
           "starts an epoch.", Shape(2, 2, 1), {"H": 7, "d_1": 2}, _run(5120, 40)),
    *large("lqgopt", "H60", "A long history.", SCALAR, {"H": 60}, _run(2100, 500)),
    *large("lqgopt", "similar-models", "Successive models differ in one entry, so none may be "
           "taken for another.", PAIR, {}, _run(2100, 8, lambda draw, run: run | {
               "models": _similar_models(draw, run["system"])})),
    *large("lqgopt", "carried-state", "Eight epochs, with the filter's state carried over.",
           _WIDE, {"filter_switch": "carry"}, _run(1500, 11, _fresh_models)),
    *(recipe for name, option in [("default", {}), ("1100", {"replay_steps": 1100})]
      for recipe in large(
          "lqgopt", f"replay-{name}", "The filter is so slow that the oldest replayed sample "
          "counts.", SCALAR, _SLOW_LOOP | option | {"models": [_SLOW_MODEL] * 4}, _run(2500, 300))),
    *large("lqgopt", "n8-m2-p2", "Eight states, with supplied models.",
           Shape(8, 2, 2), {}, _run(700, 150, _fresh_models)),
]
# fmt: on
