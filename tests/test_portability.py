"""What Windows and macOS do differently, as far as it can be reproduced on any system."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lqgopt.checks import processes
from lqgopt.checks.evidence.registry import all_statements
from lqgopt.checks.oracle import CommandCandidate, ModuleCandidate, export_vectors
from lqgopt.checks.oracle.suite.files import load_cases
from lqgopt.reference import InputError

from support.floors import floors

TESTS = Path(__file__).parent


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr(processes, "WINDOWS", True)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (
            r"C:\tools\filter.exe  --data \\host\share",
            [r"C:\tools\filter.exe", "--data", r"\\host\share"],
        ),
        (r'"C:\Program Files\f.exe" "" it' + "'s", [r"C:\Program Files\f.exe", "", "it's"]),
        (r'a\\\b d"e f"g h', [r"a\\\b", "de fg", "h"]),
        (r"a\\\"b c", [r"a\"b", "c"]),
        (r'a\\\\"b c" d', [r"a\\b c", "d"]),
    ],
)
def test_a_windows_command_keeps_its_backslashes(windows, line, words):
    assert processes.split_command(line) == words
    assert CommandCandidate(line).options == ("--command", subprocess.list2cmdline(words))


@pytest.mark.parametrize("on_windows", [False, True])
@given(st.lists(st.text("a \t\\\"'", max_size=6), max_size=4))
def test_splitting_undoes_the_standard_librarys_quoting(on_windows, words):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(processes, "WINDOWS", on_windows)
        assert processes.split_command(processes.join_command(words)) == words


@pytest.mark.parametrize("line", ['"a b', r'"C:\dir\"', 'a"b'])
def test_an_open_quote_is_refused_on_windows(windows, line):
    with pytest.raises(InputError, match="closing quotation"):
        CommandCandidate(line)


def test_a_worker_does_not_ask_who_its_parent_is():
    """On Windows the answer never changes. The worker must still end when its parent does."""
    watched = subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE)
    program = (
        "import os, time; from lqgopt.checks.audit.workers import _die_with;"
        f"os.getppid = lambda: {watched.pid}; _die_with({watched.pid});"
        "time.sleep(1); print('alive', flush=True); time.sleep(60)"
    )
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as worker:
        first_line = worker.stdout.readline()
        watched.communicate(b"\n")
        assert (first_line.strip(), worker.wait(30)) == (b"alive", 1)


def test_redirected_output_is_utf_8_whatever_the_code_page():
    command = [sys.executable, "-c", "from lqgopt.report.cli import main; main()"]
    result = subprocess.run(
        [*command, "bounds", "scalar", "--horizon", "1e6", "--delta", "2"],
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
        check=False,
    )
    assert "δ".encode() in result.stderr


def test_a_module_may_print_greek_whatever_the_code_page(tmp_path, monkeypatch):
    module = tmp_path / "greek.py"
    module.write_text("def dare(given):\n print('σ')\n return {'X': 1}\n", encoding="utf-8")
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    with ModuleCandidate(str(module)) as candidate:
        assert candidate.ask("dare", {}).kind == "output"


def test_no_text_file_is_opened_in_the_local_code_page():
    call = re.compile(r"(?<![\w.])open\(.*|\.(?:read_text|write_text|fdopen)\(.*")
    folders = ("reference", "bounds", "checks", "report")
    paths = [path for folder in folders for path in (TESTS.parent / folder).rglob("*.py")]
    calls = [each for path in paths for each in call.findall(path.read_text(encoding="utf-8"))]
    assert calls
    assert [each for each in calls if "encoding=" not in each] == []


def test_the_names_of_certificates_suit_every_file_system():
    names = {name for statement in all_statements() for name in [statement.name]}
    assert [name for name in names if not re.fullmatch(r"[\w./-]+", name, re.ASCII)] == []


def test_the_files_that_macos_adds_to_a_folder_are_passed_over(tmp_path):
    export_vectors(tmp_path)
    (tmp_path / "dare" / "._ordinary-1.json").write_bytes(b"\0\5\26\7")
    assert len(load_cases(tmp_path)) == len(load_cases())


def test_every_pinned_version_reaches_its_floor():
    lines = (TESTS.parent / "constraints.txt").read_text(encoding="utf-8").lower().splitlines()
    pinned = dict(line.split("==") for line in lines if not line.startswith("#"))
    for name, floor in floors().items():
        assert list(map(int, pinned[name].split("."))) >= list(map(int, floor.split("."))), name


def test_a_run_ends_by_saying_what_was_skipped(tmp_path):
    (tmp_path / "conftest.py").write_bytes((TESTS / "conftest.py").read_bytes())
    (tmp_path / "test_two.py").write_bytes(
        b"import pytest\n"
        b"def test_one(): pytest.skip('no browser')\n"
        b"@pytest.mark.skip(reason='no browser')\n"
        b"def test_other(): pass\n"
    )
    command = [sys.executable, "-m", "pytest", "-q"]
    lines = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout
    assert lines.splitlines()[-3:-1] == [b"2 skipped: no browser.", b"  In test_two."]
