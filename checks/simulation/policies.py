"""The policies that a run can follow, and their names."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from ...reference.epochs import RadiusRule
from ...reference.errors import InputError
from ...reference.numbers.reading import read_decimal
from ..inputs.spelling import suggestion

Kind: TypeAlias = Literal["lqgopt", "ce", "dither", "commit", "optimal"]

_RULES: tuple[RadiusRule, ...] = ("theorem", "oracle")
_FORMS: dict[Kind, str] = {
    "lqgopt": "lqgopt[:theorem|oracle[:SCALE]]",
    "ce": "ce",
    "dither": "dither",
    "commit": "commit[:EXPONENT]",
    "optimal": "optimal",
}


@dataclass(frozen=True)
class Policy:
    """`rule` and `scale` set LqgOpt's radii. With an `exponent`, commit explores for T^exponent."""

    name: str
    kind: Kind
    rule: RadiusRule = "theorem"
    scale: Fraction = Fraction(1)
    exponent: Fraction | None = None

    @property
    def learns(self) -> bool:
        return self.kind != "optimal"


def parse_policy(name: str) -> Policy:
    """A policy from its name, such as "ce", "lqgopt:oracle:0.01" or "commit:2/3"."""
    word, *options = name.split(":")
    kind = next((kind for kind in _FORMS if kind == word), None)
    if kind is None:
        raise InputError(
            f"there is no policy {word!r}{suggestion(word, _FORMS)} "
            f"The policies are {', '.join(_FORMS.values())}."
        )
    if not options:
        return Policy(name, kind)
    rule = next((rule for rule in _RULES if rule == options[0]), None)
    if kind == "lqgopt" and rule and len(options) <= 2:
        scale = read_decimal("the radius scale", options[1] if options[1:] else 1)
        if scale < 0:
            raise InputError("the radius scale must not be negative")
        return Policy(name, kind, rule, scale)
    if kind == "commit" and len(options) == 1:
        exponent = read_decimal("commit's exponent", options[0])
        if not 0 < exponent <= 1:
            raise InputError("commit's exponent must be above 0 and at most 1")
        return Policy(name, kind, exponent=exponent)
    raise InputError(f"the policy {name!r} does not have the form {_FORMS[kind]}")
