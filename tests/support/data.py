"""Outside data, read in place from `../shared/data`. A test that needs it skips without it."""

import json
from fractions import Fraction
from pathlib import Path
from typing import Any

import pytest

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
ABSENT = "they read the paper or published data from ../shared, which the project does not ship"


def data_path(name: str) -> Path:
    """The path of a data file; the calling test skips if it is absent."""
    if not (DATA / name).exists():
        pytest.skip(ABSENT)
    return DATA / name


def load_json(name: str) -> Any:
    """A JSON file, with each real as the Fraction that its decimal spells."""
    return json.loads(data_path(name).read_text(encoding="utf-8"), parse_float=Fraction)


def cases(name: str) -> list[Any]:
    """The entries of a JSON list, for `parametrize`; one skipped case if the file is absent."""
    if not (DATA / name).exists():
        return [pytest.param(None, marks=pytest.mark.skip(reason=ABSENT))]
    entries = load_json(name)
    return [pytest.param(entry, id=entry.get("name", str(i))) for i, entry in enumerate(entries)]
