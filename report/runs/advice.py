"""Why a run of LqgOpt shows linear regret, when it does."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from ...checks.processes import join_command
from ...reference.numbers.digits import short

_LEAST_EPOCHS = 5
"""Over that many, regret of order √T would cut the excess cost of a step to a quarter."""


def why_linear(document: Mapping[str, Any], system: Sequence[str]) -> list[str]:
    """Two lines, if an optimistic policy's excess cost has not halved. `system` is as typed."""
    for policy in document["policies"]:
        epochs = [epoch for epoch in policy["epochs"] if epoch["radii"]]
        if len(epochs) < _LEAST_EPOCHS or policy["outcome"] != "finished":
            continue
        before, last = (Decimal(epochs[i]["excess_cost"]) for i in (-_LEAST_EPOCHS, -1))
        if 2 * last > before > 0:
            beta_A = Decimal(epochs[-1]["radii"]["beta_A"])
            cause = (
                f"the confidence sets stay too wide to guide it (β_A = {short(beta_A, 2)})"
                if beta_A > 1
                else "its model has stopped improving"
            )
            command = ["lqgopt", "run", *system, "--horizon", "1e7", "--policy", "dither"]
            return [
                f"The regret of {policy['policy']} is growing linearly: {cause}, and without "
                "dither its controller leaves some direction unexcited.",
                "For √T, where an epoch's expected regret is √2 times the last one's and not "
                f"twice: {join_command(command)}",
            ]
    return []
