"""Appendix A.2: known instances, and where searches start."""

from typing import Any

import numpy as np

from lqgopt.checks.evidence.instances import scalar_system, system_fields
from lqgopt.reference.control.system import System

from ...common.draws.models import farthest_model, no_offsets
from ...common.draws.settings import shortest_history
from .statement import printed_reach, repaired_reach

RESONANT = {
    **scalar_system([[0, "2/3"], ["-3/8", 0]], [[1, 0], [0, 1]], [[1, 0]], sigma_w="5/3"),
    "R": [["10673856/3178735", "470016/635747"], ["470016/635747", "182528/635747"]],
    "H": 12,
}
"""The filter's poles are (2/9)e^{±iπ/2} and the regulator's (2/9)e^{±iπ/3}, so G₂¹² is a multiple
of I. Truncation then keeps the relation between the two inputs, which one output drives."""
TWO_INPUTS = {**scalar_system("0.5", [[1, 1]], 1), "R": [[1, 0], [0, 1]]}
SMALL_ERRORS = [
    {**scalar_system("0.9", 1, 100, Q="1e-4", sigma_z=100), "H": 3, **no_offsets(), "dB": "4e-5"},
    {**scalar_system("0.9", 100, 100, R="1e8", sigma_z=100), "H": 3, **no_offsets(), "dA": "4e-7"},
    {
        **scalar_system("-0.963", "-0.09", [["-1.03"], ["-1.44"]], R="2.6", sigma_z=9),
        **{"Q": [[0, 0], [0, "0.001"]], "H": 5, "dA": "7e-6", "dB": "-7e-6"},
        **{"dC": [["5e-7"], ["-7e-6"]], "dL": [["-6e-9", "5e-9"]]},
    },
]
"""One with an error in B alone, one whose basis is nearly SysId's own, and one with two outputs."""
SIMPLEST = {**scalar_system("0.5", 1, 1), "H": 5}


def system(system: System, _: np.random.Generator) -> dict[str, Any]:
    return system_fields(system)


def within_T_G(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    setting = shortest_history(system, rng)
    return setting and farthest_model(system, rng, printed_reach, {"H": setting["H"]})


def within_repaired_T_G(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    setting = shortest_history(system, rng)
    return setting and farthest_model(
        system, rng, repaired_reach, {"H": setting["H"], "sigma_c": 0.5}
    )
