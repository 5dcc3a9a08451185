"""Refuted claims, grouped by their cause. Each cause has a script that needs none of our code."""

import ast
from collections.abc import Iterable
from typing import Any, get_args

from ..evidence.registry import counterexample_scripts
from .claim import Claim, Grade


def group_faults(refuted: Iterable[Claim]) -> list[dict[str, Any]]:
    """The `faults` of a report, the gravest first. A fault has the gravest grade of its claims."""
    by_cause: dict[str, list[Claim]] = {}
    for claim in refuted:
        by_cause.setdefault(claim.cause or claim.id, []).append(claim)
    gravity, scripts = get_args(Grade).index, counterexample_scripts()
    faults = [
        {
            "id": cause,
            "title": _first_line(scripts[cause]) if cause in scripts else claims[0].title,
            "claims": [claim.id for claim in claims],
            "grade": min(map(_grade, claims), key=gravity),
            "script": f"counterexamples/{cause}.py" if cause in scripts else None,
        }
        for cause, claims in by_cause.items()
    ]
    return sorted(faults, key=lambda fault: gravity(fault["grade"]))


def _grade(claim: Claim) -> Grade:
    slight = claim.fault in ("misprint", "false aside")
    return claim.grade or ("misprint or aside" if slight else "changes a constant")


def _first_line(script: str) -> str:
    return (ast.get_docstring(ast.parse(script)) or "").partition("\n")[0]
