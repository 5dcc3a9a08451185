"""Each derivation goes through, and stops doing so when the reference under it is wrong."""

import pytest

from lqgopt.checks.proofs import (
    arx,
    control,
    expansion,
    null_vector,
    realisation,
    recursion,
    regret,
    thresholds,
)
from lqgopt.reference.analysis import noise_evolution, regret_terms, warmup_terms
from lqgopt.reference.control import lqg
from lqgopt.reference.identification import arx as reference_arx
from lqgopt.reference.identification import least_squares, nonsteady, sysid


def doubled(function):
    return lambda *arguments: 2 * function(*arguments)


def transposed(function):
    return lambda *arguments: function(*arguments).T


def backwards(function):
    return lambda *arguments: function(*arguments)[..., ::-1]


def oldest_first(function):
    return lambda *arguments: function(*arguments)[::-1]


@pytest.mark.parametrize(
    ("proof", "module", "name", "spoil"),
    [
        (control.FORMS, lqg, "kalman_gain", transposed),
        (control.COST, lqg, "average_cost", doubled),
        (control.BELLMAN, lqg, "control_riccati_map", doubled),
        (arx.ROLL_BACK, reference_arx, "markov_parameters", backwards),
        (arx.TIME_VARYING, nonsteady, "_transitions", oldest_first),
        (arx.MINIMISER, least_squares, "design_matrix", doubled),
        (arx.ERROR_SPLIT, least_squares, "product", transposed),
        (realisation.EXACT_RECOVERY, sysid, "block_hankel", backwards),
        (expansion.OPEN_LOOP, noise_evolution, "open_loop_blocks", oldest_first),
        (expansion.CLOSED_LOOP, noise_evolution, "G_3", transposed),
        (null_vector.NULL_VECTOR, null_vector, "time_update", doubled),
        (thresholds.T_O, warmup_terms, "over", doubled),
        (thresholds.T_C, warmup_terms, "sqrt", doubled),
        (recursion.ONE_STEP, regret_terms, "identity", doubled),
        (regret.IDENTITY, regret_terms, "value_matrix", doubled),
        (regret.BELIEVED_IDENTITY, regret_terms, "value_matrix", doubled),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_a_proof_reads_the_reference(proof, module, name, spoil, monkeypatch):
    assert all(proof.derive().values())
    monkeypatch.setattr(module, name, spoil(getattr(module, name)))
    assert not all(proof.derive().values())
