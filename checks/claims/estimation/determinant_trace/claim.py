"""From the determinant to the trace: the words, the checks and the repairs."""

from typing import Any

import numpy as np

from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.evidence.instances import scalar_system, system_fields
from lqgopt.checks.methods.extremes import Extremes
from lqgopt.checks.methods.search import Search
from lqgopt.reference.control.system import System

from ...common.draws.long_history import CLOSED_FORM_DRAWS, paper_history
from . import statement

_LOUD_NOISE = {
    **scalar_system("1e-6", 1, 1, sigma_w="1e6"),
    **{"H": 6, "lam": 1, "delta": "0.05", "T_w": "1e40", "T": "1e41"},
}
_LOUD_SENSOR = {
    **scalar_system("1e-6", 1, "1e7", sigma_w="0.1", sigma_z="1e-6"),
    **{"H": 13, "lam": 1, "delta": "0.05", "T_w": "1e174", "T": "1e175"},
}


def _even_rows(system: System, rng: np.random.Generator) -> dict[str, Any]:
    """Rows of one length in all directions, where the bound is nearly an equality."""
    rows = rng.standard_normal((int(rng.integers(1, 30)), system.m + system.p))
    Phi = rows / np.linalg.norm(rows, axis=1, keepdims=True)
    return {**system_fields(system), "H": 1, "lam": 10 ** rng.uniform(-3, 2), "Phi": Phi}


CLAIMS = (
    Claim(
        id="determinant-trace",
        position=285,
        title="The trace of V_t bounds its determinant",
        place="Proof of Theorem 3.3, in the bound on the first estimate",
        statement="In the warm-up, the log-determinant in β_t may be replaced by a function of t "
        "and Υ_w. We grant this the failure probability δ.",
        formula=r"\log \left( \frac{\det(V_t)^{1/2}}{\det(V)^{1/2}} \right) \quad "
        r"\le \frac{H(m+p)}{2} \log \left( \frac{\lambda (m+p) + t \Upsilon_w^2}{\lambda (m+p)} "
        r"\right)",
        hypotheses="Assumptions 2.1-2.3; H meets its rule; T_o ≤ t ≤ T_w.",
        depends_on=("warmup-norms",),
        checks=[
            Search(statement.OWN_CONSTANTS, known=[_LOUD_NOISE, _LOUD_SENSOR]),
            Extremes(statement.OWN_CONSTANTS, paper_history),
        ],
        fault="wrong constant",
        cause="warm-up-state",
        repair=Variant(
            "The same, with X_w as repaired in Υ_w.",
            [
                Search(statement.REPAIRED_CONSTANTS, known=[_LOUD_NOISE, _LOUD_SENSOR]),
                Extremes(statement.REPAIRED_CONSTANTS, paper_history, CLOSED_FORM_DRAWS),
            ],
        ),
        readings=[
            Variant(
                "Only the step: it holds for any Υ with ‖φ_i‖ ≤ Υ√H up to time t, by the "
                "inequality of the arithmetic and geometric means.",
                [Search(statement.BOUNDED_ROWS, _even_rows, effort=0.1)],
            )
        ],
        note="The step is sound, but the printed Υ_w does not bound the regressor.",
        would_decide="A closed form for the determinant, as there is for scalar systems.",
        finding={
            "determinant-trace": "On one plant, the step bounds the log-determinant by $right. It "
            "passes $left in more runs than δ allows."
        },
    ),
)
