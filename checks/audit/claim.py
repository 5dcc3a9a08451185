"""The record of one claim."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from ..methods.plan import Check
from .passages import Passage

Fault: TypeAlias = Literal["misprint", "wrong constant", "gap in the argument", "false aside"]
Grade: TypeAlias = Literal["breaks the main theorem", "changes a constant", "misprint or aside"]


@dataclass(frozen=True)
class Variant:
    """Another statement beside a claim, a repair or a kinder reading, judged the same way.

    A repair `suffices` if the proofs that use the claim go through with it, at most with other
    constants.
    """

    statement: str
    checks: Sequence[Check]
    suffices: bool = True


@dataclass(frozen=True)
class Claim:
    """A statement of the paper, in our words. It holds no verdict.

    `fault`, and `repair` or the reason `no_repair`, say what to do if it is refuted. Claims with
    one `cause` are then counted once; it is the name of a script in a lemma's counterexamples/.
    `grade` is needed only where the class of the fault does not imply it.
    `headline` is the fault in one plain sentence, on the claim that speaks for it, and
    `correction` is the repair in a few words. `finding` tells the counterexample, by the name of
    the inequality that it breaks; `$left` and `$right` stand for the two sides. `comment` gives
    the claim's passages of errata.html. `formula` is the statement's mathematics in LaTeX.
    `would_decide` says what is missing if it is undecided. `companion` marks a step that the
    paper takes from another publication without an argument, so only its conclusion is judged.
    Claims are shown by rising `position`, and `section` is filled in from the claim's folder. With
    `shows_budget`, the report gets its table of the warm-up's terms. A claim that is `ours` is a
    result of this project, and is counted apart from the paper's.
    """

    id: str
    title: str
    place: str
    statement: str
    hypotheses: str
    checks: Sequence[Check]
    depends_on: Sequence[str] = ()
    repair: Variant | None = None
    no_repair: str = ""
    fault: Fault | None = None
    readings: Sequence[Variant] = ()
    would_decide: str = "More runs or a longer search, as in the deep profile."
    companion: bool = False
    note: str = ""
    headline: str = ""
    formula: str = ""
    section: str = ""
    position: int = 10**6
    shows_budget: bool = False
    cause: str = ""
    grade: Grade | None = None
    ours: bool = False
    finding: Mapping[str, str] = field(default_factory=dict)
    correction: str = ""
    comment: Callable[[], Sequence[Passage]] = tuple
