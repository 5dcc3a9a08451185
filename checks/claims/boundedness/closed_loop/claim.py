"""Eq. (46): the words, the checks and the repairs."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from lqgopt.bounds.repairs.steps import drift_feedback
from lqgopt.checks.audit.claim import Claim, Variant
from lqgopt.checks.evidence.instances import scalar_system
from lqgopt.checks.methods.search import Search
from lqgopt.reference.control.system import System
from lqgopt.reference.identification.radii import Radii

from ...common.draws.models import farthest_model, no_offsets
from ...common.mismatch import Mismatch
from . import statement
from .instances import nearly_nilpotent_gain

_SLOWER_PLANT = {**scalar_system("0.9", 1000, 1000), **no_offsets(), "dA": "-0.8", "H": 21}
_ONE_SET = (
    "Assumptions 2.1-2.3, which the model meets with its own L̃. In one basis, each of its four "
    "matrices is within twice the least of the radii"
)


def _at_one_T_w(system: System, rng: np.random.Generator) -> Any:
    def reach(pair: Mismatch) -> Any:
        return min(statement.contraction_reach(pair), 2 * min(statement.radii_at_one_T_w(pair)))

    return farthest_model(system, rng, reach, {"H": 2 * system.n + 1})


def _within(reach: Callable[[Mismatch], Any], system: System, rng: np.random.Generator) -> Any:
    return farthest_model(system, rng, reach, {})


def _stable_reach(pair: Mismatch) -> Any:
    """The repair's further condition is nearly linear in radii so small that they meet it."""
    tiny = 1e-12
    linear = 2 * tiny / drift_feedback(pair.constants, Radii(*[tiny] * 4))
    return min(statement.drift_reach(pair), linear)


CLAIMS = (
    Claim(
        id="contraction",
        position=473,
        title="T_α and T_γ make the closed loop a contraction",
        place="Eq. (46), and the sentence below it",
        statement="After a warm-up of T_α and T_γ steps, two matrices of the loop that the model "
        "closes have norms of at most σ. The paper leaves σ open; we take it midway between "
        "max{ρ, υ} and 1.",
        formula=r"{\|(A + (\tilde{A} - A - \tilde{B} \tilde{K} + B \tilde{K})) (I - \tilde{L} "
        r"\tilde{C})\|} \le \sigma"
        "\n"
        r"{\|A - B \tilde{K} + B \tilde{K} \tilde{L} (\tilde{C} - C)\|} \le \sigma < 1",
        hypotheses=f"{_ONE_SET} that T_α, T_γ and T_B give, each taken alone. Besides, each of A, "
        "B and C is within twice its own radius at one T_w that reaches T_A and these three.",
        depends_on=("same-basis",),
        companion=True,
        checks=[
            Search(
                statement.CONTRACTION,
                _at_one_T_w,
                [_SLOWER_PLANT],
                effort=0.1,
            )
        ],
        fault="wrong constant",
        cause="two-radii",
        repair=Variant(
            "The same with 4T_α, 4T_γ and 4T_B. The radii meant are those that these terms are "
            "built on, √(T_B/T_w) and ½σ_n(Ā)√(T_A/T_w). The β_A of eq. (15) can exceed the "
            "second.",
            [
                Search(
                    statement.CONTRACTION_REPAIR,
                    partial(_within, statement.repaired_reach),
                    effort=0.2,
                )
            ],
        ),
        note="As with T_u, the terms allow for one radius between Θ and Θ̃, and there can be two. "
        "Another σ scales the radii and the room alike. The verdict is about this step: another "
        "of the eleven terms is usually far larger.",
        finding={
            "contraction": "The step promises norms of at most $right. For one model that these "
            "terms allow, a norm is $left."
        },
    ),
    Claim(
        id="later-controllers",
        position=476,
        title="Every later controller stabilises the plant",
        place="Section 4, below Lemma 4.1, and Appendix D",
        statement="The controller of any model that is as close as the first one must be gives a "
        "stable loop. The paper takes every later model to be that close.",
        formula=r"\rho(\tilde{\mathbf{G}}_2) < 1",
        hypotheses=f"{_ONE_SET} that T_u, T_B and eq. (46) give.",
        depends_on=("lem-4.1-coverage", "monotone-errors", "contraction"),
        checks=[
            Search(
                statement.STABILISES,
                partial(_within, statement.drift_reach),
                [nearly_nilpotent_gain()],
                effort=0.1,
            )
        ],
        fault="wrong constant",
        cause="two-radii",
        repair=Variant(
            "The same, once the radii also meet β̄(2 + ζ‖C‖)(1 + 4Γ‖B‖) ≤ (1 − σ)². Here β̄ is "
            "that of Δ̄, each matrix is within twice its own radius in β̄, and σ is midway "
            "between max{ρ, υ} and 1.",
            [Search(statement.STABILISES_REPAIR, partial(_within, _stable_reach), effort=0.3)],
        ),
        note="Each controller is judged alone. The counterexample has six states and takes both "
        "radii, and no search has found a smaller one. The verdict is about this step: another of "
        "the eleven terms is usually far larger. No term of T_w bounds β_L.",
        finding={
            "later-controllers": "A stable loop has a spectral radius below $right. For one model "
            "that is as close as the paper asks, it is $left."
        },
    ),
)
