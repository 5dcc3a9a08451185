"""The two integer searches, on functions whose answers are known."""

import math

import pytest

from lqgopt.bounds.search import first_index, least_integer
from lqgopt.reference.numbers.multiprecision import multiprecision

NUMBERS = multiprecision(60)
ONE, log = NUMBERS.scalar(1), NUMBERS.log


@pytest.mark.parametrize("N", [2, 3, 99, 10**6 + 1, 7**91])
def test_a_square_root_is_rounded_up_exactly(N):
    assert least_integer(lambda t: log(N / t**2), ONE) == math.isqrt(N - 1) + 1


def test_equality_counts():
    assert least_integer(lambda t: log(4096 / t), ONE) == 4096


def test_the_start_may_be_the_answer():
    assert least_integer(lambda t: log(5 / t), 9 * ONE) == 9


def test_a_kink_and_a_logarithm_match_brute_force():
    def needed(t, log):
        return max(40 * log(12 * t) ** 2, 3e11 / t**2)

    expected = next(t for t in range(1, 10**5) if t >= needed(t, math.log))
    assert least_integer(lambda t: log(needed(t, log) / t), ONE) == expected


def test_a_root_beyond_the_precision_is_met_from_above():
    root = NUMBERS.scalar(3) ** 5000
    assert 0 <= least_integer(lambda t: log(root / t), ONE) / root - 1 < 1e-50


def test_a_cheap_scan_finds_the_first_of_several():
    scan = first_index(lambda H: -1 if H in (7, 12) else 1, 3, 20, width=2)
    assert (scan.found, scan.tried_below) == (7, 7)


@pytest.mark.parametrize("slope", [0.01, 0.7, 1, 30])
def test_a_costly_scan_strides_and_says_what_it_skipped(slope):
    tried = set()

    def shortfall(H):
        tried.add(H)
        return slope * (903.4 - H)

    scan = first_index(shortfall, 500, 2000, width=2)
    assert scan.found == 904
    assert {903, *range(500, scan.tried_below)} <= tried
    assert len(tried) < 20


@pytest.mark.parametrize("stop", [2, 5, 1500])
def test_nothing_is_found_past_the_stop(stop):
    assert first_index(lambda H: stop + 1 - H, 3, stop, width=2).found is None


def test_a_stride_that_skips_nothing_is_conclusive():
    scan = first_index(lambda H: 901.4 - H, 900, 2000, width=2)
    assert (scan.found, scan.tried_below) == (902, 902)
