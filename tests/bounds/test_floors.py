"""The bounds that let the searches skip candidates must really be bounds."""

import numpy as np
import pytest

from lqgopt.bounds.floors import Floors
from lqgopt.bounds.quantities import quantities_of
from lqgopt.reference.control.system import make_system


def drawn(seed, n, m, p):
    rng = np.random.default_rng(seed)
    A = np.diag(rng.uniform(0.7, 0.9, n)) + rng.uniform(-0.03, 0.03, (n, n))
    B, C = rng.normal(size=(n, p)), rng.normal(size=(m, n))
    return make_system(A.round(3), B.round(2), C.round(2), R=30 * np.eye(p), sigma_z=2)


SIZES = [(1, 1, 1), (1, 3, 1), (2, 1, 1), (2, 1, 2), (3, 2, 1), (3, 1, 2), (3, 3, 3), (4, 2, 3)]


@pytest.mark.parametrize(("n", "m", "p"), SIZES)
def test_the_ceiling_is_above_sigma_c_and_falls(judge, n, m, p):
    system = drawn(100 * n + 10 * m + p, n, m, p)
    floors, other = Floors(quantities_of(system, "0.05", 1, 6)), judge(system)
    lengths = range(2 * n + 1, 2 * n + 12)
    ceilings = [float(floors.sigma_c_ceiling(H)) for H in lengths]
    assert ceilings == sorted(ceilings, reverse=True)
    for H, ceiling in zip(lengths, ceilings, strict=True):
        assert other.at_H(H).sigma_c <= ceiling


@pytest.mark.parametrize(("n", "m", "p"), SIZES[:4])
def test_the_floor_is_below_T_w(judge, n, m, p):
    system = drawn(100 * n + 10 * m + p, n, m, p)
    quantities, other = quantities_of(system, "0.05", 1, 6), judge(system)
    for H, T in [(5, 1), (6, 10**4), (11, 10**30)]:
        assert Floors(quantities).warmup(H, quantities.numbers.scalar(T)) <= other.solve(H, T).T_w
