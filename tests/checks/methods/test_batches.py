"""Many systems in few tasks."""

import pickle
from dataclasses import replace

import pytest

from lqgopt.checks import load_system
from lqgopt.checks.methods.batches import batches
from lqgopt.checks.methods.plan import Context, gather
from lqgopt.checks.methods.sampling import Sampled
from lqgopt.checks.methods.search import Search

from support.audits import COIN, audit, claim, context, product_bound


@pytest.fixture(autouse=True)
def numbered_systems(monkeypatch):
    """One plant under many names, since drawing thousands is slow."""
    plant = load_system("scalar")
    monkeypatch.setattr(Context, "member", lambda _, index: replace(plant, name=str(index)))


def rising(system, rng):
    """xy/(x² + y²) is largest on system 777."""
    return {"x": 1 + abs(int(system.name) - 777) / 1000, "y": 1}


def bad_at_777(system):
    return {"rate": "0.8" if system.name == "777" else "0.0001"}


CHECKS = [Search(product_bound("0.5"), rising), Sampled(COIN, bad_at_777)]


@pytest.mark.parametrize(("count", "of"), [(0, 5), (1, 1), (24, 24), (125, 500), (10**4, 10**4)])
def test_every_system_is_in_one_batch(count, of):
    assert [index for batch in batches(count, of) for index in batch] == list(range(count))


@pytest.mark.parametrize("check", CHECKS, ids=["search", "sampling"])
def test_what_is_kept_does_not_grow_with_the_systems(check):
    def kept(systems):
        tasks = next(check.plan(context(systems=systems)))
        return len(pickle.dumps([task.function(*task.arguments) for task in tasks]))

    assert kept(3072) < 1.05 * kept(768)


def test_the_worst_of_many_is_found_and_all_are_counted():
    (found,) = gather(CHECKS[0], context(systems=2000, steps=0))
    assert (found.instance, found.sample_size) == ({"x": "1", "y": "1"}, 2000 + 1)
    screening, retest = gather(CHECKS[1], context(systems=2000))
    assert (screening.systems, screening.sample_size) == (2000, 2 * 2000)
    assert (retest.instance, retest.outcome) == ({"rate": "0.8"}, "violates")


def test_a_crash_names_its_system():
    check = Sampled(COIN, lambda system: {"rate": 0.001 / abs(int(system.name) - 40) / 2})
    (error,) = audit(claim("lem-H.1", check), systems=100).findings["lem-H.1"].printed.errors
    assert error.endswith("division by zero (on system 40)")
