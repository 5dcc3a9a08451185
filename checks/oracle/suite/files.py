"""The vectors as files: generating, exporting and loading them."""

import json
from collections.abc import Callable, Container, Iterator, Sequence
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, Field

from ....reference.errors import InputError, prefixed
from ...inputs.formats.documents import read_json
from ...inputs.formats.validation import validating
from ..ops.catalogue import OPS, op_named
from .binding import BINDING
from .case import DIGITS, KINDS, VectorCase, make_case
from .hard import HARD
from .large import LARGE
from .ordinary import ORDINARY
from .refused import REFUSED
from .schema import FORMAT, LARGE_FORMAT, vector_schema
from .siblings import SIBLINGS
from .sparse import SPARSE
from .special import SPECIAL

PUBLISHED = Path(__file__).parent.parent / "vectors"
SCHEMA_FILE = "schema.json"
MAX_LINES = 500
RECIPES = [*ORDINARY, *SPECIAL, *SPARSE, *BINDING, *SIBLINGS, *HARD, *LARGE, *REFUSED]

_WIDTH = 120


class _VectorFile(BaseModel):
    version: Literal["lqgopt.vectors/1", "lqgopt.vectors/2"] = Field(alias="schema")
    cases: list[VectorCase]


def generate_cases(
    progress: Callable[[int, int], None] | None = None, ops: Container[str] = OPS
) -> list[VectorCase]:
    """The published cases, computed afresh."""
    recipes, cases = [recipe for recipe in RECIPES if recipe.op in ops], list[VectorCase]()
    for r in recipes:
        if progress:
            progress(len(cases), len(recipes))
        cases.append(make_case(OPS[r.op], r.name, r.kind, r.why, r.document()))
    return cases


def vector_files(cases: Sequence[VectorCase]) -> dict[str, bytes]:
    """The content of each file by its path. A file holds one op and one kind, and is short."""
    texts = {SCHEMA_FILE: _layout(vector_schema())}
    for op in OPS:
        for kind in KINDS:
            chosen = [case for case in cases if (case.op, case.kind) == (op, kind)]
            for number, part in enumerate(_parts(chosen), 1):
                version = LARGE_FORMAT if kind == "large" else FORMAT
                document = {"schema": version, "digits": DIGITS, "cases": part}
                texts[f"{op}/{kind}-{number}.json"] = _layout(document)
    return {name: f"{text}\n".encode() for name, text in texts.items()}


def _parts(cases: list[VectorCase]) -> Iterator[list[Any]]:
    part: list[Any] = []
    lines = 0
    for case in cases:
        document = case.model_dump()
        length = _layout(document, "    ").count("\n") + 1
        if part and lines + length > MAX_LINES - 6:
            yield part
            part, lines = [], 0
        part.append(document)
        lines += length
    if part:
        yield part


def _layout(value: Any, indent: str = "") -> str:
    """JSON in which what fits on a line stays on one, and a list fills its lines."""
    flat, inner = json.dumps(value, ensure_ascii=False), indent + "  "
    if not isinstance(value, dict | list) or len(indent) + len(flat) <= _WIDTH - 20:
        return flat
    if isinstance(value, dict):
        lines = [f"{_layout(key)}: {_layout(each, inner)}" for key, each in value.items()]
    else:
        lines = []
        for text in (_layout(each, inner) for each in value):
            if (
                lines
                and len(f"{inner}{lines[-1]}, {text}") < _WIDTH
                and "\n" not in lines[-1] + text
            ):
                lines[-1] += f", {text}"
            else:
                lines.append(text)
    return f"{flat[0]}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{flat[-1]}"


def export_vectors(
    folder: str | PathLike[str],
    regenerate: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> list[Path]:
    """Write the published vectors and their schema, or with `regenerate` compute them again.

    Earlier vector files are replaced. No other file is.
    """
    root = Path(folder)
    try:
        root.mkdir(parents=True, exist_ok=True)
        if regenerate:
            files = vector_files(generate_cases(progress))
        else:
            paths = sorted(PUBLISHED.rglob("*.json"))
            files = {path.relative_to(PUBLISHED).as_posix(): path.read_bytes() for path in paths}
        targets = {root / name: data for name, data in files.items()}
        for path in targets:
            if path.exists() and b'"lqgopt.vectors/' not in path.read_bytes()[:200]:
                raise InputError(f"{path} exists and is not a vector file; choose another folder")
        for path, data in targets.items():
            path.parent.mkdir(exist_ok=True)
            path.write_bytes(data)
    except OSError as error:
        raise InputError(f"cannot write {error.filename or root}: {error.strerror}") from None
    return list(targets)


def load_cases(source: str | PathLike[str] | None = None) -> list[VectorCase]:
    """The published cases, or those of a vector file or a folder of them, in stage order."""
    return list(_published() if source is None else _loaded(Path(source)))


@cache
def _published() -> list[VectorCase]:
    return _loaded(PUBLISHED)


def _loaded(source: Path) -> list[VectorCase]:
    paths = [source]
    if source.is_dir():
        paths = sorted(path for path in source.rglob("[!.]*.json") if path.name != SCHEMA_FILE)
    cases = [case for path in paths for case in _cases_in(path)]
    if not cases:
        raise InputError(f"{source} holds no vectors")
    return sorted(cases, key=lambda case: (list(OPS).index(case.op), KINDS.index(case.kind)))


def _cases_in(path: Path) -> list[VectorCase]:
    with prefixed(f"{path}:"), validating(f"{FORMAT} file"):
        cases = _VectorFile.model_validate(read_json(path)).cases
        for case in cases:
            case.validate_for(op_named(case.op))
    return cases
