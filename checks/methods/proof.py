"""Evidence from a symbolic derivation."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ..evidence.record import Evidence, Outcome
from .plan import Context, Plan, Task


@dataclass(frozen=True)
class Proof:
    """`derive` carries out named steps, and says of each whether it came out as claimed.

    `control` is the same derivation for a wrong variant of the claim, which must not go
    through. `scope` ends the sentence "Derived symbolically …". A proof that covers only part
    of its claim is not `whole`, and supports the claim without proving it.
    """

    name: str
    scope: str
    derive: Callable[[], Mapping[str, bool]]
    control: Callable[[], Mapping[str, bool]]
    whole: bool = True

    def first_look(self, context: Context) -> Plan:
        return self.plan(context)

    def plan(self, context: Context) -> Plan:
        (steps,) = yield [Task(f"{self.name} proof", self.derive, ())]
        failed = [step for step, holds in steps.items() if not holds]
        outcome: Outcome = "proves" if self.whole else "supports"
        summary = f"Derived symbolically {self.scope}. Steps: {'; '.join(steps)}."
        if failed or not steps:
            outcome, summary = "inconclusive", f"The derivation fails at: {'; '.join(failed)}."
        return [Evidence(self.name, "symbolic", outcome, summary, "exact", sample_size=len(steps))]
