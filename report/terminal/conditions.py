"""The conditions of Assumptions 2.1-2.3 in words, as `system` and `bounds` both give them."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from ...bounds.doubts import Doubt, against_one
from ...reference.control.assumptions import Assumptions
from ...reference.numbers.arithmetic import Scalar
from ...reference.numbers.digits import decimal_string, short, wide_context
from ...reference.numbers.linalg import is_finite
from ...reference.solvers.growth import TransientGrowth

NUMBERS = ("2.1", "2.2", "2.3")
BRIEF_DIGITS = 3


@dataclass(frozen=True)
class Condition:
    """`met` is for the numbers as given, and `denial` says that it is not."""

    numbers: tuple[str, ...]
    statement: str
    value: str
    met: bool
    denial: str
    doubt: Doubt | None

    @property
    def result(self) -> str:
        return "UNDECIDED" if self.doubt else "holds" if self.met else "FAILS"


def conditions(found: Assumptions, doubts: Sequence[Doubt], digits: int) -> list[Condition]:
    by_field = {doubt.field: doubt for doubt in doubts}

    def below_one(numbers: tuple[str, ...], name: str, field: str) -> Condition:
        value = getattr(found, field)
        if value is None:
            shown, denial = "", "a Riccati equation has no stabilising solution"
        else:
            shown = against_one(value, digits)
            denial = f"{name} = {shown} is not below 1"
        met = value is not None and bool(value < 1)
        return Condition(numbers, f"{name} < 1", shown, met, denial, by_field.get(field))

    def rank(numbers: tuple[str, ...], pair: str, field: str, how: str) -> Condition:
        word = field.removeprefix("noise_")
        met, denial = getattr(found, field), f"{pair} is not {word}"
        return Condition(numbers, f"{pair} is {word}", how, met, denial, by_field.get(field))

    both, Phi = NUMBERS[:2], found.Phi
    growth = growth_words(Phi, digits), is_finite(Phi.upper), "Φ(A) is infinite"
    return [
        below_one(both, "ρ(A)", "rho_A"),
        Condition(("2.1",), "Φ(A) is finite", *growth, by_field.get("Phi")),
        rank(both, "(A, B)", "controllable", "exact rank"),
        rank(both, "(A, C)", "observable", "exact rank"),
        rank(("2.2",), "(A, F)", "noise_controllable", "numerical rank" * bool(found.lqg)),
        below_one(("2.3",), "‖A − BK‖", "control_norm"),
        below_one(("2.3",), "‖A − ALC‖", "filter_norm"),
    ]


def assumption_sentences(found: Assumptions, doubts: Sequence[Doubt]) -> list[str]:
    """One for each outcome. Assumptions that have the same one share it."""
    rows = conditions(found, doubts, BRIEF_DIGITS)
    outcomes: dict[tuple[str, str], list[str]] = {}
    for number in NUMBERS:
        own = [row for row in rows if number in row.numbers]
        if denials := dict.fromkeys(row.denial for row in own if row.result == "FAILS"):
            outcome = f"fails: {'; '.join(denials)}", f"fail: {'; '.join(denials)}"
        elif any(row.doubt for row in own):
            outcome = "hangs on the last digit given", "hang on the last digit given"
        else:
            outcome = "holds", "hold"
        outcomes.setdefault(outcome, []).append(number)
    names = {1: "Assumption {}", 2: "Assumptions {} and {}", 3: "Assumptions {0}-{2}"}
    return [
        f"{names[len(numbers)].format(*numbers)} {outcome[len(numbers) > 1]}."
        for outcome, numbers in sorted(outcomes.items(), key=lambda item: item[0][0] == "holds")
    ]


def growth_words(Phi: TransientGrowth, digits: int) -> str:
    """A bracket is rounded outwards, so its ends always differ."""
    if Phi.exact:
        return short(Phi.upper, digits)
    return f"between {rounded_down(Phi.lower, digits)} and {rounded_up(Phi.upper, digits)}"


def rounded_down(value: Scalar, digits: int = BRIEF_DIGITS) -> str:
    return _directed(value, digits, ROUND_FLOOR)


def rounded_up(value: Scalar, digits: int = BRIEF_DIGITS) -> str:
    return _directed(value, digits, ROUND_CEILING)


def _directed(value: Scalar, digits: int, rounding: str) -> str:
    context = wide_context(digits)
    context.rounding = rounding
    return short(context.plus(Decimal(decimal_string(value, 20))), digits)
