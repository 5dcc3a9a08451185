"""Cases with zeros, or nearly so, where a program may take a short cut that does not apply."""

from fractions import Fraction

import numpy as np

from ....reference.numbers.arithmetic import Matrix
from ..ops.op import Values
from ..values.draw import InputDraw
from .ordinary import ordinary
from .recipe import SQUARE, Recipe, scaled

_SYSTEM = "system.A system.B system.C system.Q system.R"

_ZERO = {
    "dare": "B Q",
    "lqg": "system.A system.B system.C system.Q",
    "filter": "model.A model.C model.L y u",
    "closed_loop": "K model.L noise.x_0 noise.w noise.z noise.u",
    "markov": "system.B",
    "arx_estimate": "y",
    "beta": "S",
    "model_cost": "model.B model.L",
    "regret_terms": "x_hat u",
}
_DIAGONAL = {"dare": "A B Q R", "lqg": _SYSTEM, "model_cost": "model.A model.B model.C model.L Q R"}


def _name(path: str) -> str:
    return path.split(".")[-1].replace("_", "-")


def _diagonal(X: Matrix) -> Matrix:
    return X * np.eye(len(X), dtype=int)


def _zero(op: str, path: str) -> list[Recipe]:
    stable = {"A": [[0.5, 0.3], [-0.2, 0.7]]} if op == "dare" else {}
    changes = stable | scaled(Fraction(0), path)
    return ordinary(op, f"without-{_name(path)}", f"{path} is 0.", SQUARE, changes)


def _coupled_by(op: str, path: str) -> list[Recipe]:
    changes = {other: _diagonal for other in _DIAGONAL[op].split() if other != path}
    why = f"Every matrix but {path} is diagonal, so the channels do not decouple."
    return ordinary(op, f"coupled-by-{_name(path)}", why, SQUARE, changes)


def _nearly_true(_: InputDraw, given: Values) -> Values:
    close = {name: given["system"][name] * Fraction(1000003, 1000000) for name in "ABC"}
    return given | {"model": given["model"] | close}


def _true_but_for_L(_: InputDraw, given: Values) -> Values:
    true = {name: given["system"][name] for name in "ABC"}
    return given | {"epochs": [e | {"model": e["model"] | true} for e in given["epochs"]]}


# fmt: off
SPARSE = [
    *(r for op, paths in _ZERO.items() for path in paths.split() for r in _zero(op, path)),
    *(r for op, paths in _DIAGONAL.items() for one in paths.split() for r in _coupled_by(op, one)),
    *(recipe for op, path in [("dare", "B"), ("lqg", "system.B")] for recipe in ordinary(
        op, "idle-input", "One input moves nothing, but R ties it to the other.",
        SQUARE, {path: lambda B: B * [1, 0]})),
    *ordinary("closed_loop", "nearly-true-model", "The model is within 3e-6 of the plant, and is "
              "not the plant.", SQUARE, {}, _nearly_true),
    *ordinary("regret_terms", "true-but-for-L", "Each model has the plant's A, B and C, and its "
              "own L.", SQUARE, {}, _true_but_for_L),
    *ordinary("model_cost", "nearly-symmetric-gain", "CL is within 1e-5 of a symmetric matrix.",
              SQUARE, {"model.C": [[1.0, 0.0], [0.0, 1.0]],
                        "model.L": [[0.5, 0.10001], [0.1, 0.4]]}),
    *ordinary("lqg", "faint-coupling", "Q is tiny, and far from diagonal.",
              SQUARE, scaled(Fraction(10**4), "system.C", "system.sigma_z")
              | {"system.Q": [[1e-8, 5e-9], [5e-9, 1e-8]]}),
    *ordinary("arx_estimate beta", "heavy-ridge", "λ is far above the data's sum of squares.",
              SQUARE, {"lambda": 5000.0}),
]
# fmt: on
