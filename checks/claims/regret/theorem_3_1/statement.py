"""Theorems 3.1 and 4.1: what is asserted, on one instance."""

from lqgopt.bounds.repairs.warmup_growth import warmup_exponent
from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Instance
from lqgopt.checks.evidence.statements import Inequality, Measurement
from lqgopt.reference.numbers.arithmetic import Arithmetic
from lqgopt.reference.numbers.linalg import minimum

from ...common.derived import DerivedQuantities
from ..warm_up.statement import growth_hypotheses


def _regret_exponent(instance: Instance, numbers: Arithmetic) -> Measurement:
    """The warm-up lasts min{T_w, T} steps, and each costs at least σ_u² tr R more than J*.

    By Lemma E.1 no later policy wins that back, beyond fluctuations of order √T.
    """
    derived = DerivedQuantities(instance, numbers)
    hypotheses, one = growth_hypotheses(derived), numbers.scalar(1)
    return Measurement(minimum(warmup_exponent(derived.lqg), one), one / 2, hypotheses)


REGRET_EXPONENT = Inequality(
    "thm-3.1/warm-up",
    SYSTEM_FIELDS,
    _regret_exponent,
    "the power of T that the paper's warm-up alone costs",
    "the theorem's",
)
