"""A comparison of policies as JSON. Reals are decimal strings."""

from typing import Any

from ...reference.numbers.arithmetic import Scalar
from ...reference.numbers.digits import json_reals
from ..inputs.systems.files import system_to_json
from .records import EpochRecord, PolicyComparison, PolicyRun

SCHEMA = "lqgopt.run/1"

APPROXIMATION = (
    "The asymptotic engine is an approximation: it draws each epoch's sums from their "
    "large-sample law, and simulates no step."
)


def run_document(comparison: PolicyComparison) -> dict[str, Any]:
    """Each policy is in `policies`. If there is only one, its keys are also at the top level.

    Counts of steps are JSON integers, however long.
    """
    schedule = comparison.schedule
    policies = [_policy(run, comparison.J_star) for run in comparison.runs.values()]
    document = {
        "schema": SCHEMA,
        "system": system_to_json(comparison.system),
        "engine": comparison.engine,
        "approximate": comparison.approximate,
        "precision": comparison.precision,
        "seed": comparison.seed,
        "T": schedule.T,
        "T_w": schedule.T_w,
        "H": schedule.H,
        "J_star": json_reals(comparison.J_star),
        **(policies[0] if len(policies) == 1 else {}),
        "policies": policies,
    }
    own = policies[0]["notes"] if len(policies) == 1 else []
    return {**document, "notes": [*[APPROXIMATION] * comparison.approximate, *schedule.notes, *own]}


def _policy(run: PolicyRun, J_star: Scalar) -> dict[str, Any]:
    return {
        "policy": run.policy.name,
        "outcome": "finished" if run.stable else "unstable",
        "regret": json_reals(run.regret),
        "expected_regret": json_reals(run.expected_regret),
        "warm_up": run.warm_up and _epoch(run.warm_up, J_star),
        "epochs": [_epoch(epoch, J_star) for epoch in run.epochs],
        "notes": list(run.notes),
    }


def _epoch(epoch: EpochRecord, J_star: Scalar) -> dict[str, Any]:
    return {
        "start": epoch.start,
        "steps": epoch.steps,
        "choice": epoch.choice,
        "error": json_reals(epoch.error),
        "sigma_min_V": json_reals(epoch.sigma_min_V),
        "radii": epoch.radii and json_reals(vars(epoch.radii)),
        "coverage": epoch.coverage,
        "model": epoch.model and json_reals(dict(zip("ABCL", epoch.model.matrices, strict=True))),
        "J": json_reals(epoch.J),
        "J_minus_J_star": None if epoch.J is None else json_reals(epoch.J - J_star),
        "optimistic": epoch.optimistic,
        "optimality": epoch.optimality,
        "gap": json_reals(epoch.gap),
        "loop_radius": json_reals(epoch.loop_radius),
        "excess_cost": json_reals(epoch.excess_cost),
        "regret": json_reals(epoch.regret),
        "expected_regret": json_reals(epoch.expected_regret),
    }
