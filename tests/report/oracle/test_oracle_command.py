import json
import re
import shlex
import subprocess
import sys
import time
from xml.etree import ElementTree

import psutil
import pytest
from typer.testing import CliRunner

from lqgopt.report.cli import app

GOLDEN = '{"A": 1, "B": 1, "Q": 1, "R": 1}'
SCALAR_DARE = """
import json, sys
for line in sys.stdin:
    request = json.loads(line)
    given = request["input"]
    if request["op"] != "dare" or len(given["A"]) > 1 or len(given["R"]) > 1:
        reply = {"unsupported": True}
    elif given["B"] == [[0]]:
        reply = {"error": "no input"}
    else:
        a, b, q, r = (given[name][0][0] for name in "ABQR")
        s = (a * a - 1) * r + q * b * b
        reply = {"output": {"X": [[(s + SIGN * (s * s + 4 * b * b * q * r) ** 0.5) / (2 * b * b)]]}}
    print(json.dumps(reply), flush=True)
"""


def oracle(*arguments, stdin=None):
    words = ["oracle", *map(str, arguments)]
    return CliRunner().invoke(app, words, input=stdin, catch_exceptions=False)


@pytest.fixture
def command(tmp_path):
    def write(source):
        path = tmp_path / "my program.py"
        path.write_text(source)
        return shlex.join([sys.executable, "-S", str(path)])

    return write


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_eval(encoding):
    result = oracle("eval", "dare", "--digits", 12, stdin=GOLDEN.encode(encoding))
    assert (result.exit_code, json.loads(result.stdout)) == (0, {"X": [["1.61803398875"]]})


@pytest.mark.parametrize(
    ("arguments", "stdin", "message"),
    [
        (["eval", "dare"], "", "standard input is empty"),
        (["eval", "dare"], '{"A": NaN}', "NaN"),
        (["eval", "dare", "--digits", 0], GOLDEN, "digits must be"),
        (["eval", "dare"], '{"A": 2, "B": 0, "Q": 1, "R": 1}', "no stabilising solution"),
        (["eval", "care"], GOLDEN, "did you mean 'dare'"),
        (["check"], "", "exactly one of --command, --module"),
        (["check", "--command", "true", "--op", "care"], "", "no op 'care'"),
        (["check", "--command", "true", "--case", "dare/two-root"], "", "dare/two-roots"),
        (["check", "--command", "true", "--precision", "double"], "", "float64"),
        (["check", "--command", "true", "--timeout", "nan"], "", "time limit"),
        (["check", "--command", "true", "--input", GOLDEN], "", "exactly one --op"),
        (["check", "--command", "true", "--tolerance", "0"], "", "tolerance must be"),
        (["check", "--module", "absent.py"], "", "no file absent.py"),
        (["fuzz", "--command", "true", "--examples", 0], "", "from 1 to"),
    ],
)
def test_bad_input(arguments, stdin, message):
    result = oracle(*arguments, stdin=stdin)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_ops_lists_the_keys():
    assert "log_det_V, M_hat" in oracle("ops").stdout


def test_a_pass_on_exported_vectors(command, tmp_path):
    assert oracle("export", tmp_path / "vectors").exit_code == 0
    right = command(SCALAR_DARE.replace("SIGN", "1"))
    result = oracle("check", "--command", right, "--vectors", tmp_path / "vectors")
    assert result.exit_code == 0
    assert "dare/slow-loop-14: X is too ill-conditioned" in result.stdout
    assert "Not implemented: lqg, filter" in result.stdout
    summary = r"PASS IN PART: 8 passed, 1 unjudged, .* Judged 8 of \d+ cases, in 1 of the 15 ops\."
    assert re.fullmatch(summary, result.stdout.splitlines()[-1])


def test_a_strict_check_needs_an_answer_to_every_case(command):
    words = "check", "--command", command(SCALAR_DARE.replace("SIGN", "1")), "--op", "dare"
    assert oracle(*words).exit_code == 0
    result = oracle(*words, "--strict", "--json")
    assert result.exit_code == 1
    assert "unsupported" in json.loads(result.stdout)["shortfall"]


@pytest.mark.parametrize("mode", [["check"], ["fuzz", "--shrink", 0]])
def test_a_failure_can_be_reproduced_by_the_printed_line(mode, command, tmp_path):
    wrong, report = command(SCALAR_DARE.replace("SIGN", "-1")), tmp_path / "new" / "junit.xml"
    result = oracle(*mode, "--command", wrong, "--junit", report)
    assert result.exit_code == 1
    assert "Earliest wrong stage: dare\n  Equation:  the stabilising solution" in result.stdout
    line = result.stdout.split("Reproduce: ")[1].splitlines()[0]
    again = oracle(*shlex.split(line)[2:], "--json")
    document = json.loads(again.stdout)
    assert (again.exit_code, document["passed"], len(document["cases"])) == (1, False, 1)
    assert document["earliest"]["message"] in result.stdout
    assert document["earliest"]["mismatch"]["entry"] == "X[0][0]"
    root = ElementTree.parse(report).getroot()
    assert int(root.get("failures")) == len(root.findall("*/testcase/failure")) > 0
    assert line in root.find("*/testcase/failure").text


def test_nothing_judged_fails_in_junit_too(command, tmp_path):
    idle = command("import sys\nfor _ in sys.stdin: print('{\"unsupported\": true}', flush=True)")
    result = oracle("check", "--command", idle, "--junit", tmp_path / "junit.xml")
    assert result.exit_code == 1
    assert "No case was judged." in result.stdout
    assert ElementTree.parse(tmp_path / "junit.xml").getroot().get("failures") == "1"


def test_a_candidates_text_steers_neither_the_terminal_nor_the_xml(command, tmp_path):
    noisy = command("print('\\x1b[2J[bold]<x>\\x00\\uffff')")
    result = oracle("check", "--command", noisy, "--junit", tmp_path / "junit.xml")
    assert "\\x1b[2J[bold]<x>\\x00" in result.stdout
    assert "<x>" in ElementTree.parse(tmp_path / "junit.xml").find("*/*/failure").get("message")


def test_terminating_the_check_ends_the_candidate(command, tmp_path):
    note = tmp_path / "pid"
    stuck = command(
        f"import os, time\ninput()\nopen({str(note)!r}, 'w').write(str(os.getpid()))\n"
        "time.sleep(99)"
    )
    main = "from lqgopt.report.cli import main; main()"
    with subprocess.Popen(
        [sys.executable, "-c", main, "oracle", "check", "--command", stuck]
    ) as run:
        while run.poll() is None and not (note.exists() and note.read_text()):
            time.sleep(0.05)
        run.terminate()
    assert run.returncode == 143
    assert not psutil.pid_exists(int(note.read_text()))
