"""Lemmas H.1 and H.2: what is asserted, on one instance."""

import math
from fractions import Fraction
from itertools import accumulate

from lqgopt.checks.evidence.instances import Array, Count, Instance, Real
from lqgopt.checks.evidence.statements import Inequality, Measurement
from lqgopt.reference.analysis.norm_bounds import gaussian_radius
from lqgopt.reference.numbers.arithmetic import Arithmetic
from lqgopt.reference.numbers.linalg import sqrt


def _vector_norm(instance: Instance, numbers: Arithmetic) -> Measurement:
    """Each of the d entries is one and the same sum of k signs over √k, which has R = 1.

    Equal entries give the norm a heavier tail than independent ones do.
    """
    d, k, delta = instance["d"], instance["k"], numbers.scalar(instance["delta"])
    limit = k * gaussian_radius(d, 2, delta) ** 2
    beyond = sum(math.comb(k, j) for j in range(k + 1) if d * (2 * j - k) ** 2 > limit)
    return Measurement(numbers.scalar(Fraction(beyond, 2**k)), delta)


VECTOR_NORM = Inequality(
    "lem-H.1",
    {"d": Count(1, 1000), "k": Count(1, 100), "delta": Real(0, 1)},
    _vector_norm,
    "the chance that ‖v‖ exceeds the bound",
    "δ",
)


def _doubling(instance: Instance, numbers: Arithmetic) -> Measurement:
    z = list(instance["z"].flat)
    *before, last = (max(1, total) for total in accumulate(z, initial=0))
    terms = list(zip(z, before, strict=True))
    observed = sum(numbers.scalar(z_k) / sqrt(numbers.scalar(Z)) for z_k, Z in terms)
    allowed = (sqrt(numbers.scalar(2)) + 1) * sqrt(numbers.scalar(last))
    return Measurement(observed, allowed, {"0 ≤ z_k ≤ Z_{k−1}": all(0 <= a <= Z for a, Z in terms)})


DOUBLING = Inequality("lem-H.2", {"z": Array()}, _doubling, "Σ z_k/√Z_{k−1}", "(√2 + 1)√Z_n")
