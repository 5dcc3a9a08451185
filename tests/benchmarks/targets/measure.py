"""One line of the table, and the clocks behind it."""

import json
import subprocess
import sys
import sysconfig
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

COMMAND = Path(sysconfig.get_path("scripts"), "lqgopt")

# A child's peak memory starts from its parent's, so a small process stands between.
LAUNCHER = """
import json, os, resource, subprocess, sys, time
if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
start = time.perf_counter()
done = subprocess.run(sys.argv[1:], stdout=subprocess.PIPE, encoding="utf-8")
wall, used = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
peak = used.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(json.dumps([done.stdout, wall, used.ru_utime + used.ru_stime, peak / 1e6]))
sys.exit(done.returncode)
"""


class BenchmarkError(Exception):
    """A row has no valid figure: the two sides disagree, or a command failed."""


@dataclass(frozen=True)
class Line:
    work: str
    ours: str
    peer: str
    ratio: str
    target: str
    met: bool

    def __str__(self):
        cells = self.work, self.ours, self.peer, self.ratio, self.target
        return f"| {' | '.join(cells)} | {'met' if self.met else '**missed**'} |"


@dataclass(frozen=True)
class Finished:
    output: str
    wall: float
    cpu: float
    megabytes: float


def duration(seconds):
    return f"{seconds * 1e3:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def rate(steps_per_second):
    return f"{steps_per_second / 1e6:.3g}M steps/s"


def speedup(work, ours, peer, ratio, target):
    return Line(work, ours, peer, f"{ratio:.3g}×", f"{target}×", ratio >= target)


def race(*sides, repeats=5):
    """Each side's least CPU time and its result. They take turns, so that load meets them alike."""
    times, results = [[] for _ in sides], [None] * len(sides)
    for _ in range(repeats):
        for k, side in enumerate(sides):
            start = time.process_time()
            results[k] = side()
            times[k].append(time.process_time() - start)
    return [min(spent) for spent in times], results


def require_agreement(what, ours, peer, tolerance):
    """Relative to the peer's largest entry."""
    ours, peer = np.asarray(ours), np.asarray(peer)
    if ours.shape != peer.shape:
        raise BenchmarkError(f"{what}: the shapes are {ours.shape} and {peer.shape}")
    error = np.max(abs(ours - peer)) / np.max(abs(peer))
    if not error <= tolerance:
        raise BenchmarkError(f"{what}: the sides differ by {float(error):.1e}, over {tolerance}")


def lqgopt(*arguments):
    """The installed command."""
    return launch(COMMAND, *arguments)


def launch(*command):
    """On at most two cores. The memory is the peak of its largest process."""
    done = subprocess.run(
        [sys.executable, "-c", LAUNCHER, *command], capture_output=True, encoding="utf-8"
    )
    if done.returncode:
        raise BenchmarkError(f"the command exited with {done.returncode}: {done.stderr[-2000:]}")
    return Finished(*json.loads(done.stdout))
