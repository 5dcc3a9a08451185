"""Algorithm 2 on a system's true M and on M̂ = M + Δ, side by side."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TypeAlias

import numpy as np

from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Array, Count, Fields, Instance
from lqgopt.checks.evidence.statements import Inequality, Measurement
from lqgopt.reference.control.system import Model
from lqgopt.reference.errors import PrecisionError
from lqgopt.reference.identification.arx import markov_parameters
from lqgopt.reference.identification.hankel import HankelConstants
from lqgopt.reference.identification.sysid import Realisation, hankel_split, sysid
from lqgopt.reference.limits import MAX_SIDE
from lqgopt.reference.numbers.arithmetic import Arithmetic, Matrix, Scalar
from lqgopt.reference.numbers.float64 import FLOAT64
from lqgopt.reference.numbers.linalg import (
    frobenius_norm,
    norm,
    require_shape,
    singular_values,
    svd,
)

from .derived import DerivedQuantities

PAIR_FIELDS: Fields = {
    **SYSTEM_FIELDS,
    "H": Count(3, 60, shapes=True, sysid=True, regressor=MAX_SIDE),
    "d_1": Count(1, 58),
    "Delta": Array(),
}

HankelTerm: TypeAlias = Callable[[HankelConstants, Scalar], Scalar]
"""A warm-up term such as T_N, as a function of the constants and T_M."""

_VISIBLE = 1e-12
"""In float64, what is smaller than this share of ‖𝓗‖ is too close to rounding to steer by."""


@dataclass(frozen=True, eq=False)
class TrueRealisation:
    """The true M, what Algorithm 2 makes of it, and Assumptions 2.1 and 2.2."""

    M: Matrix
    realisation: Realisation
    h: HankelConstants
    hypotheses: dict[str, bool]


def truth_of(instance: Instance, numbers: Arithmetic) -> TrueRealisation:
    """It does not depend on Δ, Q, R or σ_u, so a search that moves those reuses it."""
    H, d_1 = instance["H"], instance["d_1"]
    if numbers is not FLOAT64:
        derived = DerivedQuantities(instance, numbers)
        return _realise(derived.lqg.model, derived.identifiable, H, d_1)
    matrices = (tuple(map(tuple, FLOAT64.array(instance[name]))) for name in "ABC")
    noise_ratio = float(instance["sigma_w"] / instance["sigma_z"])
    return _rough_truth((*matrices,), noise_ratio, H, d_1)


_Rows: TypeAlias = tuple[tuple[float, ...], ...]


@lru_cache(maxsize=16)
def _rough_truth(
    matrices: tuple[_Rows, ...], noise_ratio: float, H: int, d_1: int
) -> TrueRealisation:
    truth = _realise(*_rough_model(matrices, noise_ratio), H, d_1)
    if truth.h.sigma_n_N < _VISIBLE * truth.h.norm_hankel:
        raise PrecisionError("the weakest state is lost in rounding")
    return truth


@lru_cache(maxsize=512)
def _rough_model(matrices: tuple[_Rows, ...], noise_ratio: float) -> tuple[Model, dict[str, bool]]:
    A, B, C = map(np.array, matrices)
    weights = {"Q": np.eye(len(C)), "R": np.eye(B.shape[1])}
    scales = {"sigma_w": noise_ratio, "sigma_z": 1.0, "sigma_u": 1.0}
    derived = DerivedQuantities({"A": A, "B": B, "C": C, **weights, **scales}, FLOAT64)
    return derived.lqg.model, derived.identifiable


def _realise(model: Model, hypotheses: dict[str, bool], H: int, d_1: int) -> TrueRealisation:
    n, p = model.B.shape
    M = markov_parameters(model, H)
    found = sysid(M, H, n, p, d_1)
    whole = singular_values(found.hankel)
    h = HankelConstants(
        n=n,
        H=H,
        norm_hankel=whole[0],
        sigma_n_hankel=whole[n - 1],
        sigma_n_N=found.singular_values[-1],
        sigma_n_A=singular_values(found.model.A)[-1],
        norm_F=norm(found.F),
        norm_C=norm(found.model.C),
    )
    return TrueRealisation(M, found, h, hypotheses)


def procrustes(Z: Matrix, Z_hat: Matrix) -> Matrix:
    """The orthogonal T at which ‖Ẑ − ZT‖_F is least: UVᵀ, where ZᵀẐ = UΣVᵀ."""
    parts = svd(Z.T @ Z_hat)
    T: Matrix = parts.U @ parts.V.T
    return T


class RealisationPair:
    """`true` is Θ̄ with its intermediates, and `estimate` the same from M̂."""

    def __init__(self, instance: Instance, numbers: Arithmetic) -> None:
        self.numbers, self.truth = numbers, truth_of(instance, numbers)
        self.true, self.h = self.truth.realisation, self.truth.h
        self.d_1, self.d_2 = hankel_split(self.h.H, self.h.n, instance["d_1"])
        self.Delta = numbers.array(instance["Delta"])
        require_shape("Delta", self.Delta, self.truth.M.shape)
        self.error = norm(self.Delta)
        if numbers is FLOAT64 and self.error < _VISIBLE * self.h.norm_hankel:
            raise PrecisionError("the perturbation is lost in rounding")
        p = self.true.model.B.shape[1]
        self.estimate = sysid(self.truth.M + self.Delta, self.h.H, self.h.n, p, self.d_1)

    @cached_property
    def N_error(self) -> Scalar:
        """‖𝒩 − 𝒩̂‖."""
        return norm(self.true.N - self.estimate.N)

    @cached_property
    def T(self) -> Matrix:
        """The orthogonal T that is best for eq. (41), which the rest of the proof keeps."""
        Z, Z_hat = (
            np.vstack([found.observability, found.controllability.T])
            for found in (self.true, self.estimate)
        )
        return procrustes(Z, Z_hat)

    @property
    def separated(self) -> dict[str, bool]:
        """The assumptions, and the hypothesis of Lemma C.2."""
        holds = bool(self.h.sigma_n_N >= 2 * self.N_error)
        return {**self.truth.hypotheses, "σ_n(𝒩) ≥ 2‖𝒩 − 𝒩̂‖": holds}

    def after(self, name: str, term: HankelTerm) -> dict[str, bool]:
        """The assumptions, and all that Theorem 3.3 says of M̂ once T_w reaches this term."""
        holds = bool(frobenius_norm(self.Delta) ** 2 * term(self.h, 1) <= 1)
        return {**self.truth.hypotheses, f"‖M̂ − M‖_F² ≤ T_M/{name}": holds}


def pair_inequality(
    name: str, measure: Callable[[RealisationPair], Measurement], observed: str, allowed: str
) -> Inequality:
    def on_instance(instance: Instance, numbers: Arithmetic) -> Measurement:
        return measure(RealisationPair(instance, numbers))

    return Inequality(name, PAIR_FIELDS, on_instance, observed, allowed)
