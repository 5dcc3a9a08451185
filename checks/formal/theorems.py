"""The theorems in the lemmas' .v files, and what each says about which claim.

The comment above a `Theorem` opens with the claim's id, "repair" if it is about the repair, and a
role: "proves", "refutes" or "in part". Its words say how the statement renders the claim.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, TypeAlias, cast

from .sources import imports, is_exported, source_text, written_modules

Role: TypeAlias = Literal["proves", "refutes", "in part"]

_THEOREM = re.compile(
    r"^\(\*\* (?P<claim>[\w.-]+)(?P<repair> repair)?: (?P<role>proves|refutes|in part)\."
    r"(?P<words>(?:(?!\*\)).)*)\*\)\n(?P<statement>Theorem (?P<name>\w+).*?\.)\s+Proof\.",
    re.M | re.S,
)
_Definitions: TypeAlias = dict[str, tuple[str, str]]
"""The module and the text of each, by name."""

_DEFINITION = re.compile(
    r"^(?:\(\*\*(?:(?!\*\)).)*\*\)\n)?(?:Definition|Fixpoint|Record|Inductive) (\w+).*?\.$",
    re.M | re.S,
)
_COMMENT = re.compile(r"\(\*.*?\*\)", re.S)
_SECTION = re.compile(r"^Section (\w+)\.$.*?^End \1\.$", re.M | re.S)


@dataclass(frozen=True)
class Theorem:
    name: str
    module: str
    claim: str
    of_repair: bool
    role: Role
    words: str
    statement: str


def all_theorems() -> list[Theorem]:
    modules = written_modules("claims/*/*/*")
    return [theorem for module in modules for theorem in theorems_in(module, source_text(module))]


def theorems_in(module: str, text: str) -> list[Theorem]:
    """A theorem in a section would have hypotheses that its statement does not show."""
    found = list(_THEOREM.finditer(_SECTION.sub("", text)))
    if unread := set(re.findall(r"\bTheorem (\w+)", _COMMENT.sub("", text))) - {
        match["name"] for match in found
    }:
        raise ValueError(
            f"{module}: {', '.join(sorted(unread))} must stand outside every section, below a "
            "comment such as (** t-u repair: proves. … *)"
        )
    return [
        Theorem(
            match["name"],
            module,
            match["claim"],
            bool(match["repair"]),
            cast(Role, match["role"]),
            " ".join(match["words"].split()),
            match["statement"],
        )
        for match in found
    ]


def with_checks(module: str, text: str) -> str:
    """The text, followed by commands that demand each theorem's instance and list the axioms."""
    names = [theorem.name for theorem in theorems_in(module, text)]
    if not names:
        return text
    instances = [f"({name}_instance : hypotheses_of @{name})" for name in names]
    everything = ",\n  ".join([*(f"@{name}" for name in names), *instances])
    return f"{text}\nDefinition checked := (\n  {everything}).\nPrint Assumptions checked.\n"


def definitions_used(theorem: Theorem, texts: Mapping[str, str]) -> tuple[list[str], list[str]]:
    """The text of our definitions that the statement rests on, and the exported ones' names."""
    known = _definitions(theorem.module, texts, {})
    used: dict[str, tuple[str, str]] = {}
    waiting = [theorem.statement]
    while waiting:
        for name in re.findall(r"\w+", _COMMENT.sub("", waiting.pop(0))):
            if name in known and name not in used:
                module, text = used[name] = known[name]
                waiting += [] if is_exported(module) else [text]
    exported = [name for name, (module, _) in used.items() if is_exported(module)]
    return [text for name, (_, text) in used.items() if name not in exported], exported


def _definitions(
    module: str, texts: Mapping[str, str], seen: dict[str, _Definitions]
) -> _Definitions:
    """Those of the module and of its imports. Many paths lead to each, so `seen` keeps them."""
    if module not in seen:
        imported, own = _parsed(texts.get(module, ""))
        known: _Definitions = {}
        for name in imported:
            known |= _definitions(name, texts, seen)
        seen[module] = known | {name: (module, text) for name, text in own.items()}
    return seen[module]


@lru_cache(maxsize=512)
def _parsed(text: str) -> tuple[list[str], dict[str, str]]:
    """A module's imports and its definitions. The tactics' are left out."""
    visible = re.sub(r"(?ms)^Module (\w+)\.$.*?^End \1\.$", "", text)
    return imports(text), {match[1]: match[0] for match in _DEFINITION.finditer(visible)}
