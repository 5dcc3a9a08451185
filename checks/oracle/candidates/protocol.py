"""What a candidate is, and the three answers that it may give."""

import json
from abc import ABC, abstractmethod
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal, Self

_SHOWN_CHARACTERS = 200


@dataclass(frozen=True)
class Reply:
    """An "output", an "error" or "unsupported"; or a candidate that "broke" or "hung".

    `id` is that of the request, if the line gave one.
    """

    kind: Literal["output", "error", "unsupported", "broke", "hung"]
    content: Any = None
    id: Any = None


class Candidate(ABC):
    """An implementation under test. `options` select it on the command line."""

    options: tuple[str, ...]

    @abstractmethod
    def ask(self, op: str, document: Any) -> Reply:
        """The reply to one input. Whatever the candidate does, this returns."""

    @abstractmethod
    def close(self) -> None:
        """Release what the candidate holds. A later `ask` starts it again."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def json_line(document: Any) -> str:
    """Compact JSON in which every `Decimal` is a number, digit for digit."""
    if isinstance(document, dict):
        return "{" + ",".join(f"{json.dumps(k)}:{json_line(v)}" for k, v in document.items()) + "}"
    if isinstance(document, list):
        with suppress(TypeError):
            return json.dumps(document, separators=(",", ":"))
        return "[" + ",".join(map(json_line, document)) + "]"
    return str(document) if isinstance(document, Decimal) else json.dumps(document)


def parse_reply(line: str) -> Reply:
    try:
        document = json.loads(line, parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError):
        hint = "; JSON has no bare nan or inf" if "nan" in line or "inf" in line else ""
        return Reply("broke", f"printed a line that is not JSON{hint}: {excerpt(line)}")
    if isinstance(document, dict):
        given = [
            k for k in ("output", "error", "unsupported") if document.get(k) not in (None, False)
        ]
        if given == ["output"]:
            return Reply("output", document["output"], document.get("id"))
        if given == ["error"]:
            return Reply("error", excerpt(str(document["error"])), document.get("id"))
        if given == ["unsupported"]:
            return Reply("unsupported", id=document.get("id"))
    expected = 'exactly one of "output", "error" and "unsupported"'
    return Reply("broke", f"printed a line that is not an object with {expected}: {excerpt(line)}")


def excerpt(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _SHOWN_CHARACTERS else text[:_SHOWN_CHARACTERS] + "…"
