"""The manual's examples run, and its links and generated files are current."""

import html
import importlib
import json
import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml

from lqgopt.checks import all_claims, read_report, report_schema

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
PUBLIC = ("reference", "bounds", "checks", "checks.oracle", "checks.oracle.testing", "report")
RUNNERS = {"sh": ["bash", "-euo", "pipefail", "-c"], "python": [sys.executable, "-c"]}


def name_of(page):
    return page.relative_to(ROOT).as_posix().removeprefix("docs/")


def blocks(page, kind):
    return re.findall(rf"(?ms)^```(?:{kind})\n(.*?)^```$", page.read_text(encoding="utf-8"))


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh|python")], ids=name_of)
def test_examples_run_from_an_empty_folder(page, tmp_path):
    """A page's shell blocks run as one script, and then its Python blocks as one program.

    Each line of its output blocks must be printed, though a terminal may wrap it.
    """
    printed = []
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for language, runner in RUNNERS.items():
        code = "\n".join(blocks(page, language))
        result = subprocess.run(
            [*runner, code],
            cwd=tmp_path,
            env=os.environ | {"PATH": path},
            capture_output=True,
            text=True,
            check=False,
        )
        assert result.returncode == 0, result.stderr
        printed += result.stdout.split()
    shown = "".join(blocks(page, "output")).splitlines()
    assert [line for line in shown if " ".join(line.split()) not in " ".join(printed)] == []
    pictures = re.findall(r"!\[.*\]\((.+)\)", page.read_text()) if "tutorials" in page.parts else []
    assert [name for name in pictures if not (tmp_path / name).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https:)([\w./-]+\.\w+|[\w./-]+/)(?:#[\w-]+)?\)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [name for name in map(name_of, PAGES[1:]) if f"(docs/{name})" not in readme] == []


@pytest.fixture(scope="module")
def api_reference(tmp_path_factory):
    """The text of each page that `make api` writes, by the package's name. pdoc must not warn."""
    folder = tmp_path_factory.mktemp("api")
    command = [sys.executable, "-P", "-W", "error::UserWarning", ROOT / "docs/api.py", folder]
    subprocess.run(command, check=True)
    pages = {page.relative_to(folder).with_suffix(""): page for page in folder.glob("*/**/*.html")}
    return {".".join(name.parts): page.read_text(encoding="utf-8") for name, page in pages.items()}


def letters(text):
    return re.sub(r"\W", "", text)


def own_docstring(value):
    """Not one that is inherited, or made up by `dataclass`. A constant has that of its class."""
    owner = value if callable(value) else type(value)
    text = vars(owner).get("__doc__") if isinstance(owner, type) else owner.__doc__
    return "" if not text or text.startswith(f"{owner.__name__}(") else text


def test_the_api_reference_has_each_public_name_with_its_own_docstring(api_reference):
    assert set(api_reference) == {f"lqgopt.{name}" for name in PUBLIC}
    for package, page in api_reference.items():
        module = importlib.import_module(package)
        sections = dict(re.findall(r'(?s)<section id="(\w+)">(.*?)</section>', page))
        assert sorted(sections) == sorted(module.__all__)
        for name, section in sections.items():
            docstring = own_docstring(getattr(module, name))
            assert len(docstring.split()) >= 4, f"{package}.{name} needs a docstring"
            shown = html.unescape(re.sub(r"<[^>]+>", "", section))
            assert letters(docstring.splitlines()[0]) in letters(shown), name


def test_the_citation_is_of_this_release():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert (citation["version"], citation["license"]) == (project["version"], project["license"])


def test_the_readme_counts_the_faults_as_the_findings_do():
    findings = (ROOT / "docs/findings.md").read_text(encoding="utf-8")
    faults, grave = map(int, re.search(r"from (\d+) faults: (\d+) break", findings).groups())
    readme = PAGES[0].read_text(encoding="utf-8")
    assert len(re.findall(r"(?m)^\d\. \*\*", readme)) == grave
    assert f"{faults - grave} lesser faults" in readme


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
