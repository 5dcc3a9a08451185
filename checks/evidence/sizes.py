"""The limits on an instance that involve several fields, or that only balls or replays need."""

import numpy as np

from ...reference.errors import InputError
from ...reference.limits import (
    MAX_GROWTH_ORDER,
    MAX_REPLAY_WORK,
    MAX_RUNS,
    check_history,
    check_regressor,
)
from ...reference.numbers.float64 import FLOAT64
from .instances import Array, Count, Fields, Instance
from .statements import Experiment

# Measured on the literal engine: a step takes 30 µs, and as long again for this many entries of
# its matrices and of V_t.
_ENTRIES_PER_STEP = 30_000


def check_for_balls(fields: Fields, instance: Instance) -> None:
    for name, field in fields.items():
        if isinstance(field, Array) and (side := max(np.shape(instance[name]))) > field.side:
            raise InputError(
                f"{name} has a side of {side}, and in ball arithmetic this statement's limit is "
                f"{field.side}"
            )
    _check_H(fields, instance)


def check_for_runs(fields: Fields, instance: Instance) -> None:
    """For an experiment on a system. A normal A has Φ(A) = 1, at no cost."""
    if len(instance["A"]) > MAX_GROWTH_ORDER:
        A = FLOAT64.array(instance["A"])
        if not np.allclose(A @ A.T, A.T @ A, rtol=0, atol=1e-14 * np.abs(A).max() ** 2):
            raise InputError(
                f"a run needs Φ(A), which is found for at most {MAX_GROWTH_ORDER} states unless A "
                f"is normal, and here n = {len(A)}"
            )
    _check_H(fields, instance)


def most_runs(experiment: Experiment, instance: Instance) -> int:
    """How many runs a certificate may ask the verifier to replay on this instance."""
    lengths = [k for k in ("T", "T_w", "steps") if isinstance(experiment.fields.get(k), Count)]
    steps = max((instance[k] for k in lengths), default=1)
    channels = _channels(instance) if "C" in instance else 0
    entries = (len(instance.get("A", ())) + channels) ** 2 + (channels * instance.get("H", 0)) ** 2
    work = steps * (1 + entries / _ENTRIES_PER_STEP)
    return min(MAX_RUNS, int(MAX_REPLAY_WORK / work))


def _check_H(fields: Fields, instance: Instance) -> None:
    field = fields.get("H")
    if isinstance(field, Count) and field.sysid:
        check_history(instance["H"], len(instance["A"]))
    if isinstance(field, Count) and field.regressor:
        check_regressor(instance["H"], _channels(instance), field.regressor)


def _channels(instance: Instance) -> int:
    return int(np.shape(instance["C"])[0] + np.shape(instance["B"])[1])
