"""Appendix A.1: symbolic derivations, each with a wrong variant."""

from dataclasses import replace
from functools import partial

import numpy as np

from lqgopt.checks.methods.blocks import any_system, matrices, same, series, vectors
from lqgopt.checks.methods.proof import Proof
from lqgopt.reference.analysis import noise_evolution
from lqgopt.reference.analysis.noise_evolution import G_ol
from lqgopt.reference.control.forms import state_space_step
from lqgopt.reference.control.system import Model

from ..open_loop.statement import open_loop_residual
from .statement import open_loop_sides

_LONGEST_OPEN = 3
LONGEST = 12


def _open_loop(printed_index: bool = False) -> dict[str, bool]:
    system, (x,), (X,) = any_system(), vectors("x"), matrices("X")
    steps = {}
    for H in range(1, _LONGEST_OPEN + 1):
        w, z, u = series("w z u", 2 * H)
        window, expansion = open_loop_sides(system, x, w, z, u, H)["eq. (20)"]
        if printed_index:
            _, expansion = open_loop_sides(system, x, np.roll(w, 1, axis=0), z, u, H)["eq. (20)"]
        steps[f"eqs. (19) and (20) at H = {H}"] = same(window, expansion)

    # A plant whose output matrix is CX has, at H = 1 and 2, the blocks that come after CA^{H−1}.
    later = replace(system, C=system.C @ X)
    w, z, u = vectors("w z u")
    block = noise_evolution.open_loop_blocks(later, 2)[1]
    steps["from H to H + 1, the residual splits into the next block's term and the next one"] = (
        same(
            open_loop_residual(later, 1, state_space_step(system, x, u, w)),
            block @ np.concatenate([w, z, u]) + open_loop_residual(later, 2, x),
        )
    )
    return steps


GOL_EXPANSION_PROOF = Proof(
    "gol-expansion/symbolic",
    f"for all n, m and p: on the reference's matrices up to H = {_LONGEST_OPEN}, and for every H "
    "by induction",
    _open_loop,
    partial(_open_loop, printed_index=True),
)


def derive_open_loop(pivots: tuple[int, int] = (1, 2)) -> dict[str, bool]:
    """Each entry stands for a block. `pivots` picks two of the columns (w, z, u) of each step."""
    import sympy

    plant = Model(*(np.array([[sympy.Symbol(X, commutative=False)]]) for X in "ABCL"))
    squares = [
        G_ol(plant, H)[:, [3 * step + k for step in range(H) for k in pivots]]
        for H in range(1, LONGEST + 1)
    ]
    return {
        "the (z, u) columns of the first H steps are block upper triangular": all(
            X[i, j] == 0 for X in squares for i in range(len(X)) for j in range(i)
        ),
        "their diagonal blocks are identities": all(x == 1 for X in squares for x in X.diagonal()),
    }
