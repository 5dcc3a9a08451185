"""docs/equations.md covers the paper and the catalogue, and names only what exists."""

import pkgutil
import re
from pathlib import Path

import pytest

from lqgopt.checks.audit.catalogue import all_claims

from support.paper import shared_text

PAGE = Path(__file__).parent.parent / "docs" / "equations.md"
EQUATIONS = 62
ALGORITHM_LINES = {"Algorithm 1, LqgOpt": 13, "Algorithm 2, SysId": 14}


def read_tables():
    """The cells of each row, by heading. A table's first two lines are its header."""
    tables = {}
    for section in PAGE.read_text(encoding="utf-8").split("\n## ")[1:]:
        heading, *lines = section.splitlines()
        rows = [line for line in lines if line.startswith("|")][2:]
        tables[heading] = [[cell.strip() for cell in row.split("|")[1:-1]] for row in rows]
    return tables


TABLES = read_tables()
ROWS = [row for rows in TABLES.values() for row in rows]


def names(column):
    return {name for row in ROWS for name in re.findall(r"`([^`]+)`", row[column])}


def is_defined(name):
    """Whether it is a function, class or property, defined in the module that the name gives."""
    try:
        found = pkgutil.resolve_name(f"lqgopt.{name}")
    except (ImportError, AttributeError):
        return False
    found = found.fget if isinstance(found, property) else found
    return callable(found) and f"{found.__module__}.{found.__qualname__}" == f"lqgopt.{name}"


def count_equations(tex):
    """One number for each `equation`, and for each row of an `align` that has no \\nonumber."""
    count = tex.count(r"\begin{equation}")
    for body in re.findall(r"\\begin\{align\}(.*?)\\end\{align\}", tex, re.DOTALL):
        flat = re.sub(r"\\begin\{bmatrix\}.*?\\end\{bmatrix\}", "", body, flags=re.DOTALL)
        count += sum(r"\nonumber" not in row for row in flat.split(r"\\"))
    return count


def test_each_equation_has_one_row_in_order():
    found = [row[0] for row in TABLES["Numbered equations"]]
    assert found == [f"({number})" for number in range(1, EQUATIONS + 1)]


@pytest.mark.parametrize(("heading", "count"), ALGORITHM_LINES.items())
def test_each_algorithm_line_has_one_row_in_order(heading, count):
    assert [row[0] for row in TABLES[heading]] == [str(line) for line in range(1, count + 1)]


def test_each_row_names_a_function_and_a_claim():
    listed = re.compile(r"`[^`]+`(, `[^`]+`)*")
    assert [row for row in ROWS if len(row) != 4 or not all(map(listed.fullmatch, row[2:]))] == []


def test_the_functions_exist():
    assert sorted(name for name in names(2) if not is_defined(name)) == []


@pytest.mark.parametrize(
    "name",
    [
        "reference.control.lqg.absent",
        "reference.absent.kalman_gain",
        "reference.control.lqg",
        "reference.lqgopt.regret",
    ],
)
def test_a_missing_or_merely_imported_function_is_noticed(name):
    assert not is_defined(name)


def test_the_claims_exist():
    assert names(3) - set(all_claims()) == set()


def test_every_claim_is_in_a_row():
    assert set(all_claims()) - names(3) == set()


def test_the_counts_are_those_of_the_paper():
    tex = shared_text("paper.tex")
    algorithms = re.findall(r"\\begin\{algorithmic\}(.*?)\\end\{algorithmic\}", tex, re.DOTALL)
    lines = [len(re.findall(r"\\(?:STATE|FOR|ENDFOR)\b", body)) for body in algorithms]
    assert count_equations(tex) == EQUATIONS
    assert lines == list(ALGORITHM_LINES.values())
