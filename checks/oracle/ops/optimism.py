"""The optimistic step, eq. (16). Its answer is not unique, so the op is about one exact model.

A witness is a member of 𝒞 ∩ 𝒮 found by a fixed rule. Its cost bounds the infimum from above, so
whatever solves eq. (16) costs at most 1/T more.
"""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ....reference.control.admissible import AdmissibleSet
from ....reference.control.lqg import design_controller, implied_innovation_covariance
from ....reference.control.system import Model
from ....reference.errors import NoSolutionError
from ....reference.identification.radii import Radii
from ....reference.limits import MAX_REGRESSOR, check_regressor
from ....reference.numbers.arithmetic import Arithmetic, Matrix, Scalar
from ....reference.numbers.float64 import FLOAT64
from ....reference.numbers.linalg import norm, svd, symmetric_eigenvalues
from ....reference.numbers.multiprecision import Multiprecision, multiprecision
from ....reference.numbers.rational import RATIONAL
from ....reference.solvers.optimism.region import SearchRegion
from ....reference.solvers.optimism.search import optimistic_model
from ..values.decimals import max_abs, rounded_decimal
from ..values.fields import (
    AT_LEAST_ONE,
    MATRIX,
    MODEL,
    NOT_NEGATIVE,
    POSITIVE,
    Object,
    OneOf,
    Whole,
)
from .control import cost_of, system_of
from .op import Op, OpOutput, Values

_NUMBERS = multiprecision(40)
_EXACT_SLACK = Fraction(1, 10**30)
_SEARCH_SLACK = Fraction(1, 10**12)
_SEARCH_MARGIN = Fraction(1, 10**9)


def cost(exact: Values, model: Model, numbers: Multiprecision = _NUMBERS) -> Scalar:
    weights = {name: exact[name] for name in ("Q", "R", "sigma_z")}
    return cost_of({"model": model, **weights}, numbers)["J"]


def _region(exact: Values, numbers: Arithmetic, slack: Fraction) -> SearchRegion:
    """𝒞 ∩ 𝒮 with each radius and limit moved outwards by the fraction `slack`."""
    admissible, scalar = exact["admissible"], numbers.scalar
    limits = {name: scalar(limit * (1 + slack)) for name, limit in admissible.limits.items()}
    return SearchRegion(
        system_of(exact["estimate"], exact).to(numbers),
        exact["estimate"].to(numbers),
        Radii(*(scalar(radius * (1 + slack)) for radius in exact["radii"].values)),
        replace(admissible, **limits, sigma_c=scalar(admissible.sigma_c * (1 - slack))),
        exact["H"],
    )


def broken_conditions(
    exact: Values, model: Model, slack: Fraction, closure: bool = False
) -> list[str]:
    """The conditions of 𝒞 ∩ 𝒮 that an exact model breaks by more than the fraction `slack`.

    The `closure` leaves out the ranks of Assumption 2.2, which the least move can restore.
    """
    numbers = multiprecision(max(40, 2 * len(str(slack.denominator))))
    pairs = zip(exact["estimate"].matrices, model.matrices, exact["radii"].values, strict=True)
    outside = [
        f"beta_{name}"
        for name, (X_hat, X, radius) in zip("ABCL", pairs, strict=True)
        if norm(numbers.array(X - X_hat))
        > numbers.scalar(radius + slack * (radius + max_abs(X_hat)))
    ]
    if outside:
        return outside
    region, model = _region(exact, numbers, slack), model.to(numbers)
    try:
        controller = design_controller(model, region.system.Q, region.system.R)
        least = symmetric_eigenvalues(implied_innovation_covariance(model, 1))[-1]
    except NoSolutionError as error:
        return [str(error)]
    forgiven = ["beta_", *["Sigma_e"] * (least >= numbers.scalar(1 - slack)), *["(A, "] * closure]
    return [k for k in region.failures(controller) if not k.startswith(tuple(forgiven))]


def _corner(exact: Values) -> Model | None:
    """The least-cost model of 𝒞, where that is known.

    With no radius it is the estimate. For n = m = p = 1, P − C²Q = A²PR/(R + B²P) and
    Σ_e = σ_z²/(1 − CL), so on 𝒮 the cost rises with |A|, |C| and |L| and falls with |B|.
    """
    estimate, radii = exact["estimate"], exact["radii"].values
    if not any(radii):
        return Model(*estimate.matrices)
    if any(X.size > 1 for X in estimate.matrices):
        return None
    moves = zip(estimate.matrices, radii, (-1, 1, -1, -1), strict=True)
    entries = [np.sign(X.item()) * max(abs(X.item()) + way * r, 0) for X, r, way in moves]
    return Model(*(RATIONAL.array([[entry]]) for entry in entries))


def _exact_decimals(X: Matrix, digits: int) -> Matrix:
    """Exact decimals, with `digits` digits in the largest entry."""
    place = Decimal(1).scaleb(rounded_decimal(max_abs(X), 12).adjusted() + 1 - digits)
    context = Context(prec=digits + 20)
    entries = [Fraction(context.quantize(rounded_decimal(x, digits + 6), place)) for x in X.flat]
    return np.array(entries, dtype=object).reshape(X.shape)


def _steepest_step(exact: Values, name: str, radius: Fraction, J: Scalar) -> Matrix:
    """Nearly the step of spectral norm `radius` in one matrix that lowers J most at first order."""
    estimate, h = exact["estimate"], Fraction(1, 10**18)
    X = getattr(estimate, name)
    slope = _NUMBERS.zeros(*X.shape)
    for index in np.ndindex(X.shape) if radius else ():
        moved = X.copy()
        moved[index] += h
        slope[index] = (cost(exact, replace(estimate, **{name: moved})) - J) / _NUMBERS.scalar(h)
    if max_abs(slope) <= abs(J) * 1e-9:
        return RATIONAL.zeros(*X.shape)
    parts = svd(slope)
    kept = np.array(parts.values > parts.values[0] * 1e-6, dtype=bool)
    return _exact_decimals(
        parts.U[:, kept] @ parts.V[:, kept].T * _NUMBERS.scalar(-radius * 99 / 100), 4
    )


def _descents(exact: Values) -> Iterator[Model]:
    """The estimate after ever shorter steepest steps: in all four matrices, then in A and B.

    Then the estimate itself, and in case that lies outside 𝒮, with one matrix shrunk.
    """
    estimate = exact["estimate"]
    try:
        J = cost(exact, estimate)
        radii = zip("ABCL", exact["radii"].values, strict=True)
        steps = {name: _steepest_step(exact, name, radius, J) for name, radius in radii}
    except NoSolutionError:
        return
    for halvings in range(4):
        for names in ("ABCL", "AB"):
            moved = {k: getattr(estimate, k) + steps[k] / 2**halvings for k in names}
            yield replace(estimate, **moved)
    yield estimate
    for name, X, radius in zip("ABCL", estimate.matrices, exact["radii"].values, strict=True):
        if radius and (size := norm(_NUMBERS.array(X))):
            share = Fraction(int(99 * _NUMBERS.scalar(radius) / size), 100)
            yield replace(estimate, **{name: X * (1 - min(share, Fraction(9, 10)))})


def _searched(exact: Values) -> Iterator[Model]:
    """What the reference's optimiser finds just inside the region, as exact decimals."""
    region = _region(exact, FLOAT64, -_SEARCH_MARGIN)
    found = optimistic_model(region, np.random.default_rng(0))
    if found is not None:
        pairs = zip(found.controller.model.matrices, exact["estimate"].matrices, strict=True)
        moves = zip(pairs, exact["radii"].values, strict=True)
        yield Model(*(_exact_decimals(X, 17) if radius else X_hat for (X, X_hat), radius in moves))


def with_model(exact: Values, search: bool) -> Values:
    """The input with a `model` of 𝒞 ∩ 𝒮, and whether its cost is known to be the `least`.

    Without `search`, the model is the witness, which does not depend on any optimiser.
    """
    corner = _corner(exact)
    if corner is not None and not broken_conditions(exact, corner, _EXACT_SLACK):
        return exact | {"model": corner, "least": True}
    members = []
    if any(exact["radii"].values):
        steps = (x for x in _descents(exact) if not broken_conditions(exact, x, _EXACT_SLACK))
        members = [witness] if (witness := next(steps, None)) else []
        if search:
            members += [
                x for x in _searched(exact) if not broken_conditions(exact, x, _SEARCH_SLACK)
            ]
    if not members:
        raise NoSolutionError("no model within the radii was found to lie in the admissible set")
    return exact | {"model": min(members, key=lambda model: cost(exact, model)), "least": False}


def _optimistic(exact: Values, numbers: Multiprecision) -> Values:
    model = exact["model"]
    matrices: dict[str, Any] = dict(zip("ABCL", model.matrices, strict=True))
    return matrices | {"J": cost(exact, model, numbers), "least": exact["least"]}


def _check(exact: Values) -> None:
    system = system_of(exact["estimate"], exact)
    check_regressor(exact["H"], system.m + system.p, MAX_REGRESSOR)


_LIMITS = dict.fromkeys(("rho", "upsilon", "D", "Gamma", "zeta", "sigma_c"), NOT_NEGATIVE)

OPTIMISTIC = Op(
    "optimistic",
    "eq. (16)",
    Object(
        {
            "estimate": MODEL,
            "radii": Object({f"beta_{name}": NOT_NEGATIVE for name in "ABCL"}, build=Radii),
            "admissible": Object(
                {**_LIMITS, "contraction": OneOf(("norm", "radius"))},
                {"sigma_c": Fraction(0), "contraction": "norm"},
                AdmissibleSet,
            ),
            "Q": MATRIX,
            "R": MATRIX,
            "sigma_z": POSITIVE,
            "H": Whole(),
            "T": AT_LEAST_ONE,
        }
    ),
    tuple(OpOutput(name, "eq. (16)") for name in "ABCLJ"),
    _optimistic,
    _check,
    invariants=(OpOutput("J", "eq. (16)"),),
    view=lambda outputs, _: {"J": outputs["J"]},
)
