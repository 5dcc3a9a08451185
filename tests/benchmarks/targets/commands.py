"""The rows that have a time limit and no peer: the installed command, by the wall clock."""

import json
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from measure import COMMAND, BenchmarkError, Line, duration, lqgopt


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
