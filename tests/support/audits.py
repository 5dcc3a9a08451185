"""Small audits, and made-up statements whose truth is known."""

from dataclasses import replace

from lqgopt.checks.audit.claim import Claim
from lqgopt.checks.audit.gathering import Gathering
from lqgopt.checks.audit.workers import attempt
from lqgopt.checks.evidence.instances import Real
from lqgopt.checks.evidence.statements import (
    Event,
    Experiment,
    Inequality,
    Measurement,
    Probability,
)
from lqgopt.checks.formal.prove import FormalProofs
from lqgopt.checks.methods.plan import Context, Profile

TINY = Profile("tiny", systems=3, screening_runs=2, retested=1, retest_runs=200, starts=1, steps=4)


def context(seed=0, system=None, **changes):
    return Context(replace(TINY, **changes), seed, system)


def claim(id, *checks, **fields):
    words = {"title": "A title", "place": "Somewhere", "statement": "Words.", "hypotheses": "None."}
    return Claim(id, checks=checks, **words | fields)


def gathering(claims, context, on_partial=None, run=attempt):
    return Gathering(claims, context, lambda tasks: map(run, tasks), lambda *_: None, on_partial)


def audit(*claims, **settings):
    return gathering(claims, context(**settings)).finish(FormalProofs())


def product_bound(constant, largest_x=10, name="lem-H.1/product"):
    """xy ≤ constant · (x² + y²) for x below a limit: true exactly when the constant is ≥ 1/2."""

    def measure(instance, numbers):
        x, y = (numbers.scalar(instance[name]) for name in "xy")
        allowed = numbers.scalar(constant) * (x * x + y * y)
        return Measurement(x * y, allowed, {"x is small": bool(x < largest_x)})

    return Inequality(name, {"x": Real(), "y": Real()}, measure, "xy", "the bound")


def _below_rate(setup):
    rate, numbers = setup
    return Event(lambda u: (numbers.scalar(rate), u), 0.05, {"fair": rate < 0.9})


_TOSS = Experiment(
    "coin",
    {"rate": Real(0, 1)},
    lambda instance, numbers: (instance["rate"], numbers),
    lambda setup, engine, rng: rng.random(),
)
COIN = Probability("lem-H.1", _TOSS, _below_rate, "the rate", "a uniform draw")
"""A run fails with probability `rate`, against a claimed 0.05."""
