"""The manual's examples run, and its links and generated files are current."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from lqgopt.checks import all_claims, read_report, report_schema

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
RUNNERS = {"sh": ["bash", "-euo", "pipefail", "-c"], "python": [sys.executable, "-c"]}


def examples(page):
    return re.findall(r"^```(sh|python)\n(.*?)^```$", page.read_text(), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if examples(page)], ids=lambda page: page.name
)
def test_examples_run_from_an_empty_folder(page, tmp_path):
    """A page's shell blocks run as one script, and then its Python blocks as one program."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for language, runner in RUNNERS.items():
        code = "\n".join(block for kind, block in examples(page) if kind == language)
        result = subprocess.run(
            [*runner, code],
            cwd=tmp_path,
            env=os.environ | {"PATH": path},
            capture_output=True,
            text=True,
            check=False,
        )
        assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https:)([\w./-]+\.\w+|[\w./-]+/)(?:#[\w-]+)?\)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_the_published_schema_is_current():
    assert json.loads((ROOT / "docs" / "report.schema.json").read_text()) == report_schema()


def published_verdicts():
    """(verdict, the repair's verdict or None) for each row of docs/findings.md."""
    rows = re.findall(r"^\| `(.+?)` \|(.*)\|$", (ROOT / "docs/findings.md").read_text(), re.M)
    cells = {id: [cell.strip() for cell in re.split(r"(?<!\\)\|", rest)] for id, rest in rows}
    words = {id: [re.match(r"\w*", row[k])[0] for k in (2, 4)] for id, row in cells.items()}
    return {id: (own, None if mend in ("", "none") else mend) for id, (own, mend) in words.items()}


def test_the_findings_cover_the_catalogue():
    assert list(published_verdicts()) == list(all_claims())


@pytest.mark.skipif("LQGOPT_REPORT" not in os.environ, reason="LQGOPT_REPORT names no audit")
def test_the_findings_are_those_of_a_fresh_audit():
    claims = read_report(os.environ["LQGOPT_REPORT"])["claims"]
    fresh = {c["id"]: (c["verdict"], c["repair"] and c["repair"]["verdict"]) for c in claims}
    assert published_verdicts() == fresh
