"""Eq. (45) and T_u: what is asserted, on one instance."""

from collections.abc import Callable
from functools import partial

from lqgopt.bounds.repairs.steps import T_u_repaired
from lqgopt.checks.evidence.instances import Instance
from lqgopt.checks.evidence.statements import Inequality, Measurement
from lqgopt.reference.analysis.constants import Constants
from lqgopt.reference.analysis.noise_evolution import Plant
from lqgopt.reference.analysis.warmup_terms import T_u
from lqgopt.reference.control.admissible import limited_sizes
from lqgopt.reference.control.forms import measurement_update, output, time_update
from lqgopt.reference.control.lqg import Controller
from lqgopt.reference.numbers.arithmetic import Arithmetic, Matrix, Scalar, Series, Vector
from lqgopt.reference.numbers.linalg import frobenius_norm, maximum, norm, over, power

from ...common.identities import FREE_GAIN_FIELDS, Equations, IdentityInstance, agreement, arrays
from ...common.mismatch import MISMATCH_FIELDS, Mismatch, radius_at
from ...common.stepping import closed_loop

STEP_FIELDS = {**FREE_GAIN_FIELDS, **arrays("x x_model x_true z")}
ConstantsTerm = Callable[[Constants, Scalar], Scalar]


def recursion_sides(
    plant: Plant,
    before: Controller,
    now: Controller,
    states: tuple[Vector, Vector, Vector],
    z: Vector,
) -> Equations:
    """`states` are x_t, the model's x̂_{t−1|t−1}, and the true filter's x̂_{t|t−1}."""
    x, x_model, x_true = states
    A_m, B_m, K, C = before.model.A, before.model.B, before.K, plant.C
    C_m, L_m = now.model.C, now.model.L
    predicted, y = time_update(before.model, x_model, -K @ x_model), output(plant, x, z)
    N = A_m - B_m @ K - L_m @ (C_m @ A_m - C_m @ B_m @ K - C @ A_m + C @ B_m @ K)
    drive = C @ (x - x_true) + C @ (x_true - predicted) + z
    return {
        "eq. (45)": (measurement_update(now.model, predicted, y), N @ x_model + L_m @ drive),
        "the split of y_t": (y, C @ (A_m - B_m @ K) @ x_model + drive),
    }


def three_states(case: IdentityInstance) -> tuple[Vector, Vector, Vector]:
    n = case.system.n
    return case.vector("x", n), case.vector("x_model", n), case.vector("x_true", n)


def _recursion(case: IdentityInstance) -> Equations:
    z = case.vector("z", case.system.m)
    return recursion_sides(case.system, case.lqg.controller, case.controller, three_states(case), z)


RECURSION = agreement("estimate-recursion", STEP_FIELDS, _recursion)


def estimate_dynamics(C: Matrix, now: Controller, before: Controller) -> Matrix:
    """N_t = Ã − B̃K̃ − L̃_t(C̃_tÃ − C̃_tB̃K̃ − CÃ + CB̃K̃), where Ã, B̃ and K̃ are those of t − 1."""
    A, BK, C_t = before.model.A, before.model.B @ before.K, now.model.C
    N: Matrix = A - BK - now.model.L @ (C_t @ A - C_t @ BK - C @ A + C @ BK)
    return N


def contraction_reach(term: ConstantsTerm, pair: Mismatch) -> Scalar:
    """Θ and Θ̃ lie in one confidence set, so they can be two radii apart."""
    return 2 * radius_at(term(pair.constants, pair.derived.numbers.scalar(1)))


def _contracts(term: ConstantsTerm, instance: Instance, numbers: Arithmetic) -> Measurement:
    pair = Mismatch(instance, numbers)
    N = estimate_dynamics(pair.derived.system.C, pair.controller, pair.controller)
    hypotheses = pair.hypotheses(contraction_reach(term, pair), "T_u")
    return Measurement(norm(N), (1 + pair.constants.rho) / 2, hypotheses)


CONTRACTION, CONTRACTION_REPAIR = (
    Inequality(name, MISMATCH_FIELDS, partial(_contracts, term), "‖N_t‖", "(1 + ρ)/2")
    for name, term in [("t-u", T_u), ("t-u/repair", T_u_repaired)]
)


SERIES_FIELDS = {**FREE_GAIN_FIELDS, **arrays("x x_model w z")}


def _unrolled(case: IdentityInstance, lag: int) -> tuple[Series, list[Vector], Matrix]:
    """Under one model: x̂_{i|i} from i = 0, eq. (47)'s terms with x_{i − lag} from i = 1, and N.

    The true filter's prediction cancels in each term.
    """
    s, controller = case.system, case.controller
    w, z = case.signals(2, w=s.n, z=s.m)
    run = closed_loop(
        s, [controller] * len(w), case.vector("x", s.n), case.vector("x_model", s.n), w, z
    )
    L = controller.model.L
    terms = [L @ (s.C @ (run.x[i - lag] - run.predicted[i]) + z[i]) for i in range(1, len(w))]
    return run.filtered, terms, estimate_dynamics(s.C, controller, controller)


def _unrolled_sides(lag: int, case: IdentityInstance) -> Equations:
    """The first estimate, which the paper leaves out, is granted."""
    estimates, terms, N = _unrolled(case, lag)
    total = sum(power(N, len(terms) - i) @ term for i, term in enumerate([estimates[0], *terms]))
    return {"eq. (47)": (estimates[-1], total)}


def _unrolled_bound(instance: Instance, numbers: Arithmetic) -> Measurement:
    case = IdentityInstance(instance, numbers)
    (estimates, terms, N), rho = _unrolled(case, 0), limited_sizes(case.controller)["rho"]
    bound = frobenius_norm(estimates[0]) + over(2, 1 - rho) * maximum(*map(frobenius_norm, terms))
    contracts = bool(rho < 1 and norm(N) <= (1 + rho) / 2)
    return Measurement(frobenius_norm(estimates[-1]), bound, {"‖N‖ ≤ (1 + ρ)/2 < 1": contracts})


UNROLLED = agreement("eq-47", SERIES_FIELDS, partial(_unrolled_sides, 1))
UNROLLED_REPAIR = agreement("eq-47/repair", SERIES_FIELDS, partial(_unrolled_sides, 0))
UNROLLED_BOUND = Inequality(
    "eq-47/repair-bound", SERIES_FIELDS, _unrolled_bound, "‖x̂_{t|t}‖", "eq. (49), repaired"
)
