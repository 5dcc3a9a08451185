"""Lemma C.1: known instances, and where searches start."""

from functools import partial
from typing import Any

from lqgopt.checks.evidence.instances import scalar_system

from ...common.draws.perturbations import around_weakest, exact_identity, on_input, perturbed

any_error = partial(perturbed, partial(around_weakest, -2, 1.5))


def stacked_outputs(m: int) -> dict[str, Any]:
    """One state, m outputs, d₁ = m and d₂ = 1, with output k perturbed at lag k.

    Δ has orthogonal rows of length 0.001, and one column of the Hankel matrix holds them all.
    """
    system = scalar_system("0.1", 1, exact_identity(m)[:, :1], Q=exact_identity(m))
    Delta = on_input(m, 1, m + 2, {(k, k): "0.001" for k in range(m)})
    return {**system, "H": m + 2, "d_1": m, "Delta": Delta}


STACKED = [stacked_outputs(3), stacked_outputs(5)]
TWO_INPUTS = {
    **scalar_system("-0.1", [["0.4", -2]], [["0.9"], [1], ["-0.08"]], Q=exact_identity(3)),
    **{"R": exact_identity(2), "H": 6, "d_1": 4},
    "Delta": on_input(3, 2, 6, {(k, k): "0.2" for k in range(3)}),
}
