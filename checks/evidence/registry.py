"""Finding statements and claims by walking the lemmas' folders."""

import importlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from .statements import Inequality, Probability, claim_of

_PACKAGE = "lqgopt.checks.claims"


def lemma_modules(stem: str) -> dict[str, Path]:
    """Each claims/<section>/<lemma>/<stem>.py, by its module's name. None is imported."""
    return {".".join([_PACKAGE, *path.parts[-3:-1], stem]): path for path in _files(stem)}


def counterexample_scripts() -> dict[str, str]:
    """The text of each stand-alone script, by the id of its fault."""
    return {path.stem: path.read_text(encoding="utf-8") for path in _files("counterexamples/*")}


def _files(pattern: str) -> list[Path]:
    return sorted(Path(importlib.import_module(_PACKAGE).__path__[0]).glob(f"*/*/{pattern}.py"))


@cache
def all_statements() -> tuple[Inequality | Probability, ...]:
    found: dict[tuple[str, str | None], Inequality | Probability] = {}
    for module in lemma_modules("statement"):
        for statement in _statements_in(module):
            if found.setdefault(_key(statement), statement) is not statement:
                raise RuntimeError(f"two statements are named {statement.name}")
    return tuple(found.values())


def find_statement(name: str, experiment: str | None = None) -> Inequality | Probability | None:
    """The inequality of this name, or the probability of this name on that experiment.

    Files that spell the name, or its claim's, are tried first, so that no other lemma is loaded.
    """
    texts = {k: path.read_text(encoding="utf-8") for k, path in lemma_modules("statement").items()}
    for module in sorted(
        texts, key=lambda k: (f'"{name}"' not in texts[k], claim_of(name) not in texts[k])
    ):
        for statement in _statements_in(module):
            if _key(statement) == (name, experiment):
                return statement
    return None


def _statements_in(module: str) -> Iterator[Inequality | Probability]:
    """Those that the module holds under a name, or in a dict."""
    for value in vars(importlib.import_module(module)).values():
        for each in list(value.values()) if isinstance(value, dict) else [value]:
            if isinstance(each, Inequality | Probability):
                yield each


def _key(statement: Inequality | Probability) -> tuple[str, str | None]:
    return statement.name, statement.experiment.name if isinstance(statement, Probability) else None
