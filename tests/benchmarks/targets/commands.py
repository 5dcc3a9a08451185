"""The rows that have a time limit and no peer: the installed command, by the wall clock."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measure import COMMAND, BenchmarkError, Line, duration, launch, lqgopt

SCALED_AUDIT = """
import sys
from dataclasses import replace
from lqgopt.checks import run_audit
from lqgopt.checks.methods.plan import PROFILES
PROFILES["scaled"] = replace(PROFILES["standard"], systems=int(sys.argv[1]))
claims = ["warmup-norms", "warmup-regret", "eq-31", "lem-H.2"]
audit = run_audit(claims, profile="scaled", jobs=2, coq=False)
assert not audit.crashed
print(max(e.systems for e in audit.findings["warmup-norms"].printed.evidence))
"""


def audit(profile, limit, least_systems=0):
    with tempfile.TemporaryDirectory() as folder:
        done = lqgopt("audit", "--profile", profile, "--jobs", "2", "--out", folder, "--no-coq")
        report = json.loads(Path(folder, "report.json").read_text(encoding="utf-8"))
    systems = report["settings"]["systems"]
    yield Line(
        f"`lqgopt audit --profile {profile}`",
        f"{duration(done.wall)} ({duration(done.cpu)} of CPU), {systems} systems",
        "",
        "",
        f"{limit} s" + (f", {least_systems} systems" if least_systems else ""),
        done.wall <= limit and systems >= least_systems,
    )


def audit_scaling():
    """The standard profile with more systems, on claims that are sampled and searched on each."""
    few, many = (launch(sys.executable, "-c", SCALED_AUDIT, str(n)) for n in (500, 5000))
    if (few.output.split(), many.output.split()) != (["500"], ["5000"]):
        raise BenchmarkError("an audit did not screen all its systems")
    for work, show, ratio, most in [
        (
            "An audit of four claims on 5,000 systems",
            lambda x: duration(x.wall),
            many.wall / few.wall,
            11,
        ),
        ("Its peak memory", lambda x: f"{x.megabytes:.0f} MB", many.megabytes / few.megabytes, 1.1),
    ]:
        peer = f"{show(few)}, ours on 500"
        yield Line(work, show(many), peer, f"{ratio:.3g}×", f"at most {most}×", ratio <= most)


def first_report():
    """Until the partial report is on disk. As after an install, matplotlib has no font cache."""
    with tempfile.TemporaryDirectory() as folder:
        caches = {"MPLCONFIGDIR": folder}
        command = [COMMAND, "audit", "--jobs", "2", "--out", folder]
        start = time.perf_counter()
        with subprocess.Popen(command, stderr=subprocess.PIPE, env=os.environ | caches) as process:
            told = any(b"Ready to read" in line for line in process.stderr)
            wall = time.perf_counter() - start
            process.kill()
        if not told:
            raise BenchmarkError("the audit ended with no partial report")
        counts = json.loads(Path(folder, "report.json").read_text(encoding="utf-8"))["counts"]
    shown = f"{duration(wall)}, with {counts['refuted']} claims refuted"
    yield Line("The first, partial report of that audit", shown, "", "", "30 s", wall <= 30)


def help_text():
    runs = [lqgopt("--help") for _ in range(9)]
    if not all("audit" in run.output for run in runs):
        raise BenchmarkError("the help does not list the commands")
    wall = statistics.median(run.wall for run in runs)
    shown = f"{duration(wall)} ({duration(min(run.cpu for run in runs))} of CPU)"
    yield Line("`lqgopt --help`", shown, "", "", "under 300 ms", wall < 0.3)
