"""Interruptions, with real processes and a real Dask cluster on 127.0.0.1."""

import json
import os
import resource
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import distributed
import psutil
import pytest

from lqgopt.checks import report_document, run_audit
from lqgopt.checks.audit.saved import FILE_NAME
from lqgopt.reference import InputError

CLAIMS = ["warmup-norms", "warmup-regret", "lem-H.*"]
COMMAND = [Path(sys.executable).with_name("lqgopt"), "audit", "--profile", "quick"]
COMMAND += [word for id in CLAIMS for word in ("--claim", id)]
PATIENCE = 120
_SOME_TASKS = 20_000  # bytes; the file starts at 12,288


def as_in_a_terminal():
    """A shell starts background jobs with Ctrl-C ignored, and their children inherit that."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def start(out, *arguments, preexec_fn=as_in_a_terminal):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    command = [*COMMAND, "--out", out, *arguments]
    return subprocess.Popen(command, start_new_session=True, preexec_fn=preexec_fn, **pipes)


def finish(process):
    errors = process.communicate(timeout=PATIENCE)[1]
    assert "Traceback" not in errors
    return process.returncode, errors


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def halfway(out, jobs="2"):
    """An audit that has saved some tasks, stopped where it is."""
    process, saved = start(out, "--jobs", jobs), out / FILE_NAME
    wait_until(lambda: saved.exists() and saved.stat().st_size > _SOME_TASKS)
    os.killpg(process.pid, signal.SIGSTOP)
    return process


def findings(out):
    return json.loads((out / "report.json").read_text())["claims"]


def contents(out):
    files = (path for path in out.rglob("*") if path.is_file() and FILE_NAME not in path.name)
    return {path.relative_to(out): path.read_bytes() for path in files}


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    out = tmp_path_factory.mktemp("whole")
    assert finish(start(out, "--jobs", "1"))[0] == 0
    return out


def interrupt(process, workers):
    os.killpg(process.pid, signal.SIGINT)


def kill_parent(process, workers):
    process.kill()


def kill_worker(process, workers):
    workers[0].kill()


@pytest.mark.parametrize(
    ("mishap", "status"), [(interrupt, 130), (kill_parent, -signal.SIGKILL), (kill_worker, 1)]
)
def test_the_same_command_resumes_and_gives_the_same_report(whole, tmp_path, mishap, status):
    process = halfway(tmp_path)
    children = psutil.Process(process.pid).children()
    workers = [child for child in children if "LokyProcess" in " ".join(child.cmdline())]
    assert len(workers) == 2
    mishap(process, workers)
    os.killpg(process.pid, signal.SIGCONT)
    code, errors = finish(process)
    assert code == status
    assert ("the same command resumes" in errors) == (status > 0)
    wait_until(lambda: all(not w.is_running() or w.status() == "zombie" for w in workers))
    assert not (tmp_path / "report.json").exists()

    code, errors = finish(start(tmp_path, "--jobs", "1"))
    assert (code, "Resumed" in errors) == (0, True)
    assert findings(tmp_path) == findings(whole)
    assert not (tmp_path / FILE_NAME).exists()


def test_a_second_run_is_refused_and_other_settings_reuse_nothing(whole, tmp_path):
    shutil.copytree(whole, tmp_path, dirs_exist_ok=True)
    first = halfway(tmp_path, jobs="1")
    code, errors = finish(start(tmp_path))
    first.kill()
    finish(first)
    assert (code, "another audit is using" in errors) == (2, True)
    assert contents(tmp_path) == contents(whole)

    code, errors = finish(start(tmp_path, "--jobs", "1", "--seed", "1"))
    assert (code, "Resumed" in errors) == (0, False)


def test_a_disk_that_fills_leaves_the_previous_report_whole(whole, tmp_path):
    shutil.copytree(whole, tmp_path, dirs_exist_ok=True)

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (25_000, 25_000))

    code, errors = finish(start(tmp_path, "--jobs", "1", "--seed", "1", preexec_fn=small_disk))
    assert (code, "cannot write the report" in errors) == (2, True)
    assert contents(tmp_path) == contents(whole)


@pytest.fixture
def cluster():
    options = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    options["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=2, **options) as local:
        yield local


def test_a_cluster_gives_the_same_report_even_if_it_loses_a_worker(whole, cluster, monkeypatch):
    victims = [cluster.workers[0].pid]

    def progress(done, total):
        if done == 5 and victims:
            os.kill(victims.pop(), signal.SIGKILL)

    settings = {"profile": "quick", "scheduler": cluster.scheduler_address}
    audit = run_audit(CLAIMS, **settings, progress=progress)
    assert not victims
    assert json.loads(json.dumps(report_document(audit)))["claims"] == findings(whole)

    monkeypatch.setattr("lqgopt.checks.audit.cluster.code_fingerprint", lambda: "other code")
    with pytest.raises(InputError, match="other versions"):
        run_audit(CLAIMS, **settings)
