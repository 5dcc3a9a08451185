"""A candidate that misbehaves fails clearly, and leaves nothing running."""

import sys
from contextlib import suppress

import psutil
import pytest

from lqgopt.checks.oracle import CommandCandidate, ModuleCandidate, check_candidate
from lqgopt.reference import InputError

CASE = ["dare/two-roots"]
RIGHT = """print('{"output": {"X": [[5]]}}', flush=True)"""


def script(source, timeout=60):
    return CommandCandidate(
        [sys.executable, "-S", "-c", f"import os, sys, time\n{source}"], timeout
    )


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("sys.exit('out of cheese')", "status 1 without an answer; standard error ends: out of"),
        ("input()", "exited with status 0 without an answer"),
        ("os.kill(os.getpid(), 9)", "was ended by signal 9"),
        ("os.close(1); time.sleep(99)", "closed its output"),
        ("print('Welcome!', flush=True); time.sleep(99)", "not JSON: Welcome!"),
        ("print('[1]')", 'exactly one of "output"'),
        ("""print('{"output": 1, "error": "x"}')""", 'exactly one of "output"'),
        ("""print('{"output": 1}')""", "must be an object with the keys X"),
        ("""print('{"output": {"X": [[NaN]]}}')""", "is NaN and should be 5"),
        ("""print('{"output": {"X": [[-nan]]}}')""", "no bare nan"),
        ("os.write(1, b'\\xff\\x00\\n')", "not JSON"),
        ("print('[' * 10**5)", "not JSON"),
        ("while True: os.write(1, b'x' * 10**6)", "longer than 16 MB"),
        ("while True: print('y')", "not JSON"),
    ],
)
def test_a_breakdown_is_described(source, message):
    assert message in check_candidate(script(source), ids=CASE).earliest.message


@pytest.mark.parametrize(
    "source",
    [
        f"os.write(2, b'x' * 10**6); {RIGHT}",
        f"print(); {RIGHT}; time.sleep(99)",
        """os.write(1, b'\\xef\\xbb\\xbf{"output": {"X": [["10/2"]]}, "error": null}\\r\\n')""",
    ],
)
def test_harmless_habits_pass(source):
    assert check_candidate(script(source), ids=CASE).passed


@pytest.mark.parametrize("source", ["time.sleep(99)", "sys.stdin.read()"])
def test_a_hang_costs_one_time_limit(source):
    result = check_candidate(script(source, timeout=0.2))
    assert "gave no answer in 0.2 s" in result.earliest.message
    assert result.earliest.reproduce.endswith("--timeout 0.2 --case dare/n1-m1-p1")
    assert result.counts() == {"failed": 1, "not run": len(result.outcomes) - 1}


def test_a_second_line_is_not_taken_for_the_next_answer():
    twice = """for _ in sys.stdin: os.write(1, b'{"unsupported": true}\\n' * 2)"""
    result = check_candidate(script(twice), ops=["dare"])
    assert "more than one line" in result.earliest.message


def test_with_ids_a_stray_line_shifts_nothing():
    source = """
import json
for line in sys.stdin:
    request = json.loads(line)
    answer = json.dumps({"id": request["id"], "output": {"X": request["input"]["Q"]}})
    print(answer, answer, "done", '{"unsupported": true}', sep="\\n", flush=True)"""
    result = check_candidate(script(source), ids=["dare/two-roots", "dare/zero-A"])
    assert [outcome.status for outcome in result.outcomes] == ["failed", "passed"]


def test_a_result_kept_from_an_earlier_request_is_named_as_that(tmp_path):
    path = tmp_path / "cached.py"
    path.write_text(
        "from scipy.linalg import solve_discrete_are\nkept = {}\n"
        "def dare(g):\n"
        "    return {'X': kept.setdefault(g['A'].tobytes(), solve_discrete_are(*g.values()))}\n"
    )
    wrong = check_candidate(ModuleCandidate(str(path)), ids=["dare/sibling*"]).earliest
    assert "depends on earlier requests" in wrong.message
    assert wrong.reproduce.endswith("--case 'dare/sibling*'")


def test_a_crash_in_one_op_does_not_stop_the_others():
    source = """
for line in sys.stdin:
    assert '"markov"' not in line
    print('{"unsupported": true}', flush=True)"""
    result = check_candidate(script(source))
    assert result.counts("markov")["failed"] == result.counts()["failed"] == 3
    assert set(result.counts("lqgopt")) == {"unsupported"}


@pytest.mark.parametrize(
    ("child", "parent"),
    [
        ("pass", "os._exit(1)"),
        ("os.setpgid(0, 0)", "os._exit(1)"),
        ("os.setsid()", "print('rubbish', flush=True); time.sleep(99)"),
        ("os.setsid()", f"{RIGHT}; sys.stdin.read()"),
    ],
)
def test_no_descendant_is_left(child, parent, tmp_path):
    ready = tmp_path / "pids"
    source = f"""
if not os.fork():
    {child}
    open({str(ready)!r}, 'w').write(f'{{os.getpid()}} {{os.getppid()}}')
    time.sleep(99)
while not os.path.exists({str(ready)!r}) or not os.path.getsize({str(ready)!r}):
    time.sleep(0.01)
{parent}"""
    check_candidate(script(source), ids=CASE)
    for pid in map(int, ready.read_text().split()):
        with suppress(psutil.NoSuchProcess):
            assert psutil.Process(pid).status() == psutil.STATUS_ZOMBIE


def test_a_module_may_print_and_may_crash(tmp_path):
    path = tmp_path / "mine.py"
    path.write_text(
        "print('hello')\n"
        "def dare(given):\n    print(given)\n    return {'X': given['A'] ** 2 * 4 - 4}\n"
        "def lqg(given):\n    return given['plant']\n"
    )
    result = check_candidate(ModuleCandidate(str(path)), ids=[*CASE, "lqg/n1-m1-p1"])
    assert result.outcomes[0].status == "passed"
    assert "KeyError: 'plant' (mine.py, line 6)" in result.earliest.message


def test_a_module_that_cannot_be_imported():
    result = check_candidate(ModuleCandidate("no_such_module_here"), ids=CASE)
    assert "No module named 'no_such_module_here'" in result.earliest.message


@pytest.mark.parametrize(
    ("command", "message"), [("", "empty"), ("a 'b", "split"), ("./absent", "cannot start")]
)
def test_a_command_that_cannot_start_is_bad_input(command, message):
    with pytest.raises(InputError, match=message):
        check_candidate(CommandCandidate(command))
