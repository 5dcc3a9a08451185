"""A well-posed input of given dimensions for each op, for the vectors and for Hypothesis alike."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ....reference.control.lqg import design_controller
from ....reference.control.system import Model
from ....reference.identification.arx import markov_parameters
from ....reference.lqgopt import epoch_starts
from ....reference.numbers.arithmetic import Matrix
from ....reference.numbers.multiprecision import multiprecision
from ....reference.numbers.rational import RATIONAL
from ..ops.op import Values
from ..values.draw import InputDraw

_NUMBERS = multiprecision(20)


class Shape(NamedTuple):
    n: int
    m: int
    p: int


def cut(X: Matrix, places: int) -> Matrix:
    """Exact entries, cut off after so many decimal places."""
    entries = [Fraction(int(x * 10**places), 10**places) for x in X.flat]
    return np.array(entries, dtype=object).reshape(X.shape)


def stable(draw: InputDraw, n: int) -> Matrix:
    if n == 1:
        return RATIONAL.array([[draw.real(0.3, 0.9)]])
    A: Matrix = draw.matrix(n, n, 0.6) + RATIONAL.identity(n) * Fraction(3, 10)
    while _NUMBERS.spectral_radius(A) > 0.9049:
        A = cut(A * Fraction(4, 5), 2)
    return A


def coupling(draw: InputDraw, rows: int, columns: int) -> Matrix:
    """Ones on the diagonal keep the simplest draw controllable and observable."""
    X: Matrix = draw.matrix(rows, columns, 0.7) + np.eye(rows, columns, dtype=int).astype(object)
    return X


def weight(draw: InputDraw, n: int) -> Matrix:
    root = draw.matrix(n, n, 1, places=1)
    W: Matrix = root @ root.T + RATIONAL.identity(n) * draw.real(0.5, 2, 1)
    return W


def system(draw: InputDraw, shape: Shape) -> Values:
    n, m, p = shape
    matrices = stable(draw, n), coupling(draw, n, p), coupling(draw, m, n)
    scales = {f"sigma_{name}": draw.real(0.3, 0.9, 1) for name in "wzu"}
    weights = {"Q": weight(draw, m), "R": weight(draw, p)}
    return dict(zip("ABC", matrices, strict=True)) | weights | scales


def model_near(draw: InputDraw, plant: Values) -> Values:
    """L is a multiple of Cᵀ with 0 ⪯ CL ≺ I, which every Kalman gain's Σ_e ⪰ σ_z²I needs."""
    A, B, C = (draw.near(plant[name], 0.05) for name in "ABC")
    gain = Fraction(int(70 / (Fraction(1, 2) + (C * C).sum())), 100)
    return {"A": A, "B": B, "C": C, "L": C.T * gain}


def general_model(draw: InputDraw, plant: Values) -> Values:
    """One whose CL is not symmetric."""
    model = model_near(draw, plant)
    return model | {"L": draw.near(cut(model["L"], 2), 0.04)}


def noise(draw: InputDraw, shape: Shape, T: int, T_w: int) -> Values:
    return {
        "x_0": draw.matrix(1, shape.n)[0],
        "w": draw.matrix(T + 1, shape.n),
        "z": draw.matrix(T + 1, shape.m, 0.5),
        "u": draw.matrix(max(T_w, 1), shape.p, 2),
    }


def designed_gain(model: Values, plant: Values) -> Matrix:
    """The model's optimal K, to three places."""
    A, B, C, L, Q, R = (
        _NUMBERS.array(RATIONAL.array(X)) for X in (*map(model.get, "ABCL"), plant["Q"], plant["R"])
    )
    return cut(design_controller(Model(A, B, C, L), Q, R).K, 3)


def dare(draw: InputDraw, shape: Shape) -> Values:
    n, _, p = shape
    A, B = draw.matrix(n, n, 1.2), coupling(draw, n, p)
    return {"A": A, "B": B, "Q": weight(draw, n), "R": weight(draw, p)}


def lqg(draw: InputDraw, shape: Shape) -> Values:
    return {"system": system(draw, shape)}


def window(draw: InputDraw, shape: Shape) -> Values:
    return lqg(draw, shape) | {"H": draw.integer(2, 5)}


def signals(draw: InputDraw, shape: Shape, steps: int) -> Values:
    return {"y": draw.matrix(steps, shape.m, 2), "u": draw.matrix(steps, shape.p, 2)}


def kalman_filter(draw: InputDraw, shape: Shape) -> Values:
    model = general_model(draw, system(draw, shape))
    return {"model": model} | signals(draw, shape, draw.integer(2, 10))


def closed_loop(draw: InputDraw, shape: Shape) -> Values:
    plant, T_w = system(draw, shape), draw.integer(0, 4)
    return {
        "system": plant,
        "model": general_model(draw, plant),
        "K": draw.matrix(shape.p, shape.n, 0.4),
        "T_w": T_w,
        "noise": noise(draw, shape, T_w + draw.integer(2, 8), T_w),
    }


def arx_estimate(draw: InputDraw, shape: Shape) -> Values:
    H = shape.n + draw.integer(0, 1)
    steps = H + draw.integer(1, 3 * H * (shape.m + shape.p))
    return signals(draw, shape, steps) | {"H": H, "lambda": draw.real(0.1, 3, 1)}


def beta(draw: InputDraw, shape: Shape) -> Values:
    return arx_estimate(draw, shape) | {
        "norm_Sigma_e": draw.real(0.2, 3),
        "S": draw.real(0.5, 4),
        "delta": draw.real(0.01, 0.2),
        "T": draw.real(100, 300, 0),
    }


def exact_markov(model: Values, H: int) -> Matrix:
    return markov_parameters(Model(**{k: RATIONAL.array(X) for k, X in model.items()}), H)


def sysid(draw: InputDraw, shape: Shape) -> Values:
    """A model's M with errors, so that the choice of blocks and the truncation matter."""
    H = 2 * shape.n + 1 + draw.integer(0, 3)
    M = cut(exact_markov(general_model(draw, system(draw, shape)), H), 4)
    return {"M": draw.near(M, 0.005, 4), "H": H, "n": shape.n, "p": shape.p}


def radii(draw: InputDraw, shape: Shape) -> Values:
    H = 2 * shape.n + 1 + draw.integer(0, 3)
    return lqg(draw, shape) | {"H": H, "error": draw.real(0.001, 0.2, 3)}


def warmup_terms(draw: InputDraw, shape: Shape) -> Values:
    sizes = ["norm_B", "norm_C", "norm_Sigma", "norm_Sigma_e", "Gamma", "zeta", "lambda"]
    sizes += ("sigma_w", "sigma_z", "sigma_u", "norm_F_bar", "norm_C_bar", "S", "G")
    rates = ("rho_A", "rho", "upsilon", "sigma_n_A", "sigma_o", "sigma_n_N")
    symbols = {k: draw.real(0.2, 3) for k in sizes} | {k: draw.real(0.1, 0.8) for k in rates}
    return {
        **shape._asdict(),
        "H": 2 * shape.n + 1 + draw.integer(0, 20),
        "T": Fraction(10 ** draw.integer(6, 12)),
        "T_w": Fraction(10 ** draw.integer(2, 5)),
        "delta": draw.real(0.01, 0.2),
        "Phi": draw.real(1, 4),
        **symbols,
        "sigma": (1 + max(symbols["rho"], symbols["upsilon"])) / 2,
        "sigma_n_hankel": symbols["sigma_n_N"] + draw.real(0.01, 0.1),
        "norm_hankel": draw.real(1, 5),
        "sigma_c": draw.real(1, 9, 1) / 10 ** draw.integer(1, 6),
    }


def _weights(plant: Values) -> Values:
    return {name: plant[name] for name in ("Q", "R", "sigma_z")}


def model_cost(draw: InputDraw, shape: Shape) -> Values:
    plant = system(draw, shape)
    return {"model": general_model(draw, plant)} | _weights(plant)


def _tame_system(draw: InputDraw, shape: Shape) -> Values:
    """A is a contraction and far from singular."""
    plant = system(draw, shape)
    return plant | {"A": cut((plant["A"] + RATIONAL.identity(shape.n)) * Fraction(7, 20), 2)}


def optimistic(draw: InputDraw, shape: Shape) -> Values:
    """A is well inside the limits, so that the estimate is a member of 𝒮."""
    plant = _tame_system(draw, shape)
    sizes = {f"beta_{k}": draw.real(0.02, 0.08) for k in "ABCL"}
    limits = {"rho": 0.95, "upsilon": 0.95, "D": 100.0, "Gamma": 10.0, "zeta": 10.0}
    region = {"estimate": model_near(draw, plant), "radii": sizes, "admissible": limits}
    return region | _weights(plant) | {"H": 2 * shape.n + 1, "T": 10000.0}


def regret_terms(draw: InputDraw, shape: Shape) -> Values:
    plant, first = system(draw, shape), draw.integer(0, 2)
    starts = [first, first + draw.integer(1, 3)]
    steps = starts[-1] + draw.integer(1, 3)
    epochs = [{"start": start, "model": general_model(draw, plant)} for start in starts]
    given = {"system": plant, "epochs": epochs, "x_hat": draw.matrix(steps, shape.n)}
    return given | signals(draw, shape, steps)


def lqgopt(draw: InputDraw, shape: Shape) -> Values:
    """Two epochs. Without `models` the run is certainty equivalent."""
    T_w = 2 * shape.n + 1 + draw.integer(8, 16)
    return {
        "system": _tame_system(draw, shape),
        "T_w": T_w,
        "H": 2 * shape.n + 1,
        "lambda": draw.real(0.5, 2, 1),
        "noise": noise(draw, shape, 2 * T_w + draw.integer(0, 4), T_w),
    }


def with_models(draw: InputDraw, run: Values) -> Values:
    starts = epoch_starts(run["T_w"], len(run["noise"]["z"]) - 1)
    return run | {"models": [general_model(draw, run["system"]) for _ in starts]}


BUILDERS: dict[str, Callable[[InputDraw, Shape], Values]] = {
    "dare": dare,
    "lqg": lqg,
    "filter": kalman_filter,
    "closed_loop": closed_loop,
    "markov": window,
    "noise_evolution": window,
    "arx_estimate": arx_estimate,
    "beta": beta,
    "sysid": sysid,
    "radii": radii,
    "warmup_terms": warmup_terms,
    "model_cost": model_cost,
    "optimistic": optimistic,
    "regret_terms": regret_terms,
    "lqgopt": lqgopt,
}
