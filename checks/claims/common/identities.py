"""Identities as inequalities, and the instances that they are evaluated on."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Array, Fields, Instance
from lqgopt.checks.evidence.statements import Inequality, Measurement
from lqgopt.reference.control.lqg import Controller, design_controller
from lqgopt.reference.control.system import Model
from lqgopt.reference.errors import InputError
from lqgopt.reference.numbers.arithmetic import Arithmetic, Matrix, Scalar, Series, Vector
from lqgopt.reference.numbers.linalg import identity, require_shape

from .derived import DerivedQuantities

Equations: TypeAlias = dict[str, tuple[Any, Any]]
"""Equations by name: two scalars, or two arrays of one shape."""

Mean: TypeAlias = Callable[[Callable[..., Scalar], Sequence[Matrix]], Scalar]
"""E[f(v₁, v₂, …)] for a quadratic f and independent centred vectors with given covariances."""


def arrays(names: str) -> dict[str, Array]:
    return dict.fromkeys(names.split(), Array())


MODEL_FIELDS: Fields = {**SYSTEM_FIELDS, **arrays("A_model B_model C_model")}
FREE_GAIN_FIELDS: Fields = {**MODEL_FIELDS, **arrays("L_model")}


class IdentityInstance(DerivedQuantities):
    """A system with signals, one row per step, and perhaps a model of the same sizes."""

    def matrix(self, name: str, rows: int, columns: int) -> Matrix:
        require_shape(name, self.instance[name], (rows, columns))
        return self.numbers.array(self.instance[name])

    def vector(self, name: str, length: int) -> Vector:
        row: Vector = self.matrix(name, 1, length)[0]
        return row

    def signals(self, least: int, **widths: int) -> list[Series]:
        """Series of one length, which is at least `least`."""
        steps = len(self.instance[next(iter(widths))])
        if steps < least:
            raise InputError(f"{', '.join(widths)} need at least {least} rows")
        return [self.matrix(name, steps, width) for name, width in widths.items()]

    @cached_property
    def believed(self) -> DerivedQuantities:
        """The model as a system of its own, with the true weights and noise scales."""
        dynamics = {name: self.instance[f"{name}_model"] for name in "ABC"}
        for name, X in dynamics.items():
            require_shape(f"{name}_model", X, self.instance[name].shape)
        return DerivedQuantities({**self.instance, **dynamics}, self.numbers)

    @cached_property
    def controller(self) -> Controller:
        """The model's optimal controller: with L_model if there is one, else the Riccati gain."""
        if "L_model" not in self.instance:
            return self.believed.lqg.controller
        own = self.believed.system
        model = Model(own.A, own.B, own.C, self.matrix("L_model", own.n, own.m))
        return design_controller(model, own.Q, own.R)


def size(X: Any) -> Scalar:
    """The sum of the absolute values of the entries."""
    return sum(abs(x) for x in np.asarray(X).flat)


def residual(sides: Mapping[str, tuple[Any, Any]]) -> Scalar:
    return sum(size(left - right) for left, right in sides.values())


def agreement(
    name: str, fields: Fields, equations: Callable[[IdentityInstance], Equations]
) -> Inequality:
    """The equations as |right| + |left − right| ≤ |right|, which no residual can pass.

    Adding |right| gives the residual a scale, so that a search in floats tells it from rounding.
    """

    def measure(instance: Instance, numbers: Arithmetic) -> Measurement:
        sides = equations(IdentityInstance(instance, numbers))
        scale = sum(size(right) for _, right in sides.values())
        return Measurement(scale + residual(sides), scale)

    return Inequality(name, fields, measure, "|right side| + |residual|", "|right side|")


def quadratic_mean(function: Callable[..., Scalar], covariances: Sequence[Matrix]) -> Scalar:
    """A `Mean` for numbers, exact for a quadratic, that needs no square root of a covariance.

    For f(v) = vᵀWv + bᵀv + c and the columns s_i of the covariance, f(e_i + s_i) − f(e_i − s_i)
    is 4 e_iᵀWs_i + 2 bᵀs_i. Summed over i, the first part is 4 tr(W · covariance).
    """
    origin = [0 * covariance[0] for covariance in covariances]
    total = function(*origin)
    for k, covariance in enumerate(covariances):
        columns = zip(identity(len(covariance), covariance), covariance.T, strict=True)
        for centre, step in [*columns, (origin[k], -covariance.sum(axis=1))]:
            above, below = (
                function(*origin[:k], v, *origin[k + 1 :]) for v in (centre + step, centre - step)
            )
            total = total + (above - below) / 4
    return total
