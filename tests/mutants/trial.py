"""Runs observers in forked processes: once without a fault, and then on each mutant."""

import ast
import builtins
import os
import pickle
import signal
import time
from contextlib import ExitStack
from copy import deepcopy
from dataclasses import dataclass
from itertools import accumulate

from .observers import Observer

SLOW = {"proof": 3.0, "search": 0.5, "test": 0.7}
"""An observer that needs more CPU seconds than this without a fault is left out."""
BUDGET = {"proof": 2.0, "search": 1.5, "test": 6.0}
"""One mutant meets the cheapest observers of each kind, until they add up to so many seconds."""
CRASH, TIMEOUT = "crash", "timeout"


@dataclass(frozen=True)
class Baseline:
    observer: Observer
    outcome: object
    seconds: float
    executes: set[str]


def forked(call, seconds):
    """The result of `call()` in a copy of this process, so that no cache outlives it."""
    read, write = os.pipe()
    if not (child := os.fork()):
        try:
            for stream in (1, 2):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
            signal.setitimer(signal.ITIMER_PROF, seconds)
            with open(write, "wb") as pipe:
                pickle.dump(call(), pipe)
        finally:
            os._exit(0)
    os.close(write)
    with open(read, "rb") as pipe:
        answer = pipe.read()
    if os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGPROF:
        return TIMEOUT
    return pickle.loads(answer) if answer else CRASH


def baselines(observers, formulas):
    """The quick observers that work without a fault, cheapest first, with what each executes."""

    def record(observer):
        builtins.executed_formulas = executed = set()
        return observer.outcome(), time.process_time(), executed

    with ExitStack() as stack:
        for formula in formulas:
            probed = deepcopy(formula.tree)
            probed.body[:0] = ast.parse(f"executed_formulas.add({formula.name!r})").body
            stack.enter_context(formula.running(probed))
        records = [(o, forked(lambda o=o: record(o), SLOW[o.kind])) for o in observers]
    kept = [Baseline(o, *r) for o, r in records if r not in (CRASH, TIMEOUT) and r[0]]
    return sorted(kept, key=lambda baseline: baseline.seconds)


def noticed_by(mutant, known):
    """The first kind that notices, "crash" if a check raises, or "nothing", as on a timeout."""
    with mutant.formula.running(mutant.tree):
        for kind, budget in BUDGET.items():
            able = [b for b in known if b.observer.kind == kind]
            able = [b for b in able if mutant.formula.name in b.executes]
            for b, spent in zip(able, accumulate([0, *(b.seconds for b in able)]), strict=False):
                if spent > budget:
                    break
                outcome = forked(b.observer.outcome, 1 + 3 * b.seconds)
                if outcome not in (b.outcome, TIMEOUT):
                    return CRASH if outcome == CRASH and kind != "test" else kind
    return "nothing"
