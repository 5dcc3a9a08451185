"""Each derivation goes through, and stops doing so when the reference under it is wrong."""

import pytest

from lqgopt.checks.claims.estimation.theorem_3_2.proof import ERROR_SPLIT_PROOF
from lqgopt.checks.claims.excitation.closed_loop import proof as closed_loop_proof
from lqgopt.checks.claims.excitation.closed_loop.proof import GCL_EXPANSION_PROOF, NULL_VECTOR
from lqgopt.checks.claims.excitation.lemma_3_1.proof import T_O_SUFFICES
from lqgopt.checks.claims.excitation.lemma_3_2.proof import T_C_SUFFICES
from lqgopt.checks.claims.excitation.open_loop.proof import GOL_EXPANSION_PROOF
from lqgopt.checks.claims.model.arx_model.proof import MINIMISER, ROLL_BACK, TIME_VARYING
from lqgopt.checks.claims.model.lqg_control.proof import BELLMAN_PROOF, COST_PROOF, FORMS_PROOF
from lqgopt.checks.claims.model.sysid.proof import EXACT_RECOVERY
from lqgopt.checks.claims.regret.decomposition.proof import (
    BELIEVED_DECOMPOSITION_PROOF,
    DECOMPOSITION_PROOF,
    ONE_STEP_PROOF,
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
        (FORMS_PROOF, lqg, "kalman_gain", transposed),
        (COST_PROOF, lqg, "average_cost", doubled),
        (BELLMAN_PROOF, lqg, "control_riccati_map", doubled),
        (ROLL_BACK, reference_arx, "markov_parameters", backwards),
        (TIME_VARYING, nonsteady, "_transitions", oldest_first),
        (MINIMISER, least_squares, "design_matrix", doubled),
        (ERROR_SPLIT_PROOF, least_squares, "product", transposed),
        (EXACT_RECOVERY, sysid, "block_hankel", backwards),
        (GOL_EXPANSION_PROOF, noise_evolution, "open_loop_blocks", oldest_first),
        (GCL_EXPANSION_PROOF, noise_evolution, "G_3", transposed),
        (NULL_VECTOR, closed_loop_proof, "time_update", doubled),
        (T_O_SUFFICES, warmup_terms, "over", doubled),
        (T_C_SUFFICES, warmup_terms, "sqrt", doubled),
        (ONE_STEP_PROOF, regret_terms, "identity", doubled),
        (DECOMPOSITION_PROOF, regret_terms, "value_matrix", doubled),
        (BELIEVED_DECOMPOSITION_PROOF, regret_terms, "value_matrix", doubled),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_a_proof_reads_the_reference(proof, module, name, spoil, monkeypatch):
    assert all(proof.derive().values())
    monkeypatch.setattr(module, name, spoil(getattr(module, name)))
    assert not all(proof.derive().values())
