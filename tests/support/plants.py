"""What the judges are run on: the project's own cases, and then the published ones, if present."""

import pytest

from .data import cases
from judges.closed_forms import lqg_solutions, riccati_solutions

OWN_PLANTS = [
    {
        "name": "two-rooms",
        "A": [["0.82", "0.11"], ["0.07", "0.88"]],
        "B": [["0.9", "0"], ["0.1", "0.6"]],
        "C": [["1", "0"], ["0", "1"]],
    },
    {
        "name": "sheared-chain",
        "A": [["0.6", "2.5", "0"], ["0", "0.5", "1.5"], ["0", "0", "-0.3"]],
        "B": [["0"], ["0"], ["1"]],
        "C": [["0.2", "0", "0"]],
    },
]


def _own_and_published(own, name):
    return [pytest.param(entry, id=entry["name"]) for entry in own] + cases(name)


PLANTS = _own_and_published(OWN_PLANTS, "plants.json")
LQG_SOLUTIONS = _own_and_published(lqg_solutions(), "known-values.json")
RICCATI_BENCHMARKS = _own_and_published(riccati_solutions(), "darex.json")
