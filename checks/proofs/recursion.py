"""One step of the filters: eq. (45) and eqs. (52)-(59)."""

from functools import partial

from ...reference.control.forms import measurement_update
from ..methods.proof import Proof
from ..statements.identities.recursion import one_step_sides, recursion_sides
from .blocks import all_same, any_controller, any_system, same, vectors


def _recursion(ignoring_the_switch: bool = False) -> dict[str, bool]:
    system, before, now = any_system(), any_controller("_0"), any_controller("_1")
    x, x_model, x_true, z = vectors("x x_model x_true z")
    sides = recursion_sides(system, before, now, (x, x_model, x_true), z)
    if ignoring_the_switch:
        wrong = recursion_sides(system, now, now, (x, x_model, x_true), z)
        sides = {step: (left, wrong[step][1]) for step, (left, _) in sides.items()}
    return all_same(sides)


def _one_step(filters_agree: bool = False) -> dict[str, bool]:
    true, now = any_controller(), any_controller("_m")
    x, predicted, x_true, y, w, z = vectors("x x_model x_true y w z")
    x_model = measurement_update(now.model, predicted, y)
    sides = one_step_sides(true, now, (x, x_model, x_true), w, z)
    if filters_agree:
        wrong = one_step_sides(true, now, (x, x_model, x_model), w, z)
        sides = {step: (left, wrong[step][1]) for step, (left, _) in sides.items()}
    update = predicted + now.model.L @ (y - now.model.C @ predicted)
    return {"eq. (52) is the model's measurement update": same(x_model, update), **all_same(sides)}


RECURSION = Proof(
    "estimate-recursion/symbolic",
    "for all n, m and p, and any two successive controllers",
    _recursion,
    partial(_recursion, ignoring_the_switch=True),
)
ONE_STEP = Proof(
    "one-step/symbolic",
    "for all n, m and p, and any gains",
    _one_step,
    partial(_one_step, filters_agree=True),
)
