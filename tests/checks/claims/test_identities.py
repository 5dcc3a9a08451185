"""The sides of the identities, against closed forms, scipy and simulation."""

import math

import numpy as np
import pytest
import scipy.linalg

from lqgopt.checks.claims.common.identities import agreement, quadratic_mean
from lqgopt.checks.claims.common.stepping import closed_loop
from lqgopt.checks.claims.estimation.theorem_3_2.statement import ERROR_SPLIT
from lqgopt.checks.claims.excitation.closed_loop.statement import regressor_span
from lqgopt.checks.claims.excitation.lemma_3_1.statement import T_O_PROOF, T_O_STATEMENT
from lqgopt.checks.claims.excitation.open_loop.statement import GOL_EXPANSION
from lqgopt.checks.claims.model.arx_model.statement import ARX, MINIMUM
from lqgopt.checks.claims.model.lqg_control.statement import stationary_cost
from lqgopt.checks.evidence.decide import decide
from lqgopt.checks.evidence.instances import read_instance, scalar_system, system_fields
from lqgopt.reference.control.lqg import Controller, solve_lqg
from lqgopt.reference.errors import InputError
from lqgopt.reference.identification.arx import regression_matrices
from lqgopt.reference.numbers.float64 import FLOAT64

from support.systems import TALL, WIDE

SIMPLEST = scalar_system("0.5", 1, 1)


def decided(inequality, raw):
    return decide(inequality, read_instance(inequality.fields, raw))


def test_the_mean_of_a_quadratic_with_a_singular_covariance():
    rng = np.random.default_rng(0)
    W, b, root = rng.normal(size=(5, 5)), rng.normal(size=5), rng.normal(size=(3, 1))
    covariances = [root @ root.T, np.array([[2, 0.5], [0.5, 1]])]

    def f(*parts):
        v = np.concatenate(parts)
        return v @ W @ v + b @ v + 7

    expected = np.trace(W @ scipy.linalg.block_diag(*covariances)) + 7
    assert quadratic_mean(f, covariances) == pytest.approx(expected)


@pytest.mark.parametrize(("error", "violated"), [("0", False), ("1e-25", True), ("-1e-25", True)])
def test_agreement_rejects_a_residual_of_either_sign(error, violated):
    def equations(case):
        return {"": (case.system.A + case.numbers.scalar(error), case.system.A)}

    fields = {k: v for k, v in GOL_EXPANSION.fields.items() if k in SIMPLEST}
    assert decided(agreement("test", fields, equations), SIMPLEST).violated == violated


def test_the_cost_of_doing_nothing():
    system = WIDE.to(FLOAT64)
    lqg = solve_lqg(system)
    X = scipy.linalg.solve_discrete_lyapunov(system.A, system.sigma_w**2 * np.eye(3))
    expected = np.trace(system.Q @ (system.C @ X @ system.C.T + system.sigma_z**2 * np.eye(2)))
    idle = Controller(lqg.model, lqg.P, 0 * lqg.K)
    assert stationary_cost(system, idle) == pytest.approx(expected)


@pytest.mark.parametrize(("lag", "gap"), [(0, 3), (1, 1.5), (2, 0.75)])
def test_the_printed_open_loop_expansion_is_one_step_late(lag, gap):
    """A kick `lag` steps before w_{t−1} gives y_t = CA^lag; the paper has CA^(lag−1), or 0."""
    quiet = np.zeros((3, 1), dtype=int)
    raw = {**SIMPLEST, "C": 3, "w": np.eye(3, 1, -lag, dtype=int), "z": quiet, "u": quiet}
    decision = decided(GOL_EXPANSION, raw)
    assert decision.refutes
    assert float(decision.left) == gap


def test_the_printed_open_loop_expansion_is_right_without_process_noise():
    rng = np.random.default_rng(1)
    signals = {"w": np.zeros((4, 2), dtype=int), "z": rng.integers(-9, 9, (4, 3))}
    raw = {**system_fields(TALL), **signals, "u": rng.integers(-9, 9, (4, 2))}
    assert not decided(GOL_EXPANSION, raw).violated


@pytest.mark.parametrize("exact", [TALL, WIDE], ids=["tall", "wide"])
def test_closed_loop_regressors_fill_the_span_and_no_more(exact):
    system, H, rng = exact.to(FLOAT64), 5, np.random.default_rng(2)
    controller, start = solve_lqg(system).controller, np.zeros(system.n)
    w, z = rng.normal(size=(200, system.n)), rng.normal(size=(200, system.m))
    run = closed_loop(system, [controller] * 200, start, start, w, z)
    _, Phi = regression_matrices(run.y, run.u, H)
    both = np.vstack([Phi, regressor_span(controller, H).T])
    assert np.linalg.matrix_rank(Phi) == np.linalg.matrix_rank(both) == system.m * H + system.n


@pytest.mark.parametrize(("H", "delta"), [(3, 0.05), (10, 0.05), (3, 1e-6)])
def test_the_first_T_o_misses_by_H_over_the_root_of_the_logarithm(H, delta):
    raw = {**SIMPLEST, "H": H, "delta": delta, "T_w": "1e15"}
    factor = H / math.sqrt(math.log(4 * H / delta))
    first, second = decided(T_O_STATEMENT, raw), decided(T_O_PROOF, raw)
    assert float(first.left / first.right) == pytest.approx(factor)
    assert first.refutes == (factor > 1)
    assert float(second.left / second.right) == pytest.approx(1)
    assert not second.violated


@pytest.mark.parametrize(
    ("change", "unmet"), [({"T_w": 1000}, "T_o ≤ t ≤ T_w"), ({"A": 0}, "Assumption 2.2")]
)
def test_T_o_is_not_refuted_outside_its_hypotheses(change, unmet):
    raw = {**SIMPLEST, "H": 10, "delta": "0.05", "T_w": "1e15", **change}
    assert unmet in decided(T_O_STATEMENT, raw).relaxed


def test_the_error_split_on_one_sample():
    """V = 13, and Z = 2·1 + 2·(−3) − 9·2."""
    found = decided(ERROR_SPLIT, {"Phi": 2, "M": 2, "E": 1, "N": -3, "lam": 9})
    assert float(found.left) == pytest.approx(22 / math.sqrt(13))
    assert float(found.right) == pytest.approx(8 / math.sqrt(13) + 6)


@pytest.mark.parametrize(
    ("inequality", "raw", "message"),
    [
        (ARX, {**SIMPLEST, "H": 1, "y": 1, "u": 1}, "at least 2 rows"),
        (GOL_EXPANSION, {**SIMPLEST, "w": [[1, 2]], "z": 0, "u": 0}, "w must be 1 × 1"),
        (MINIMUM, {"Phi": [[1], [2]], "Y": 1, "D": 1, "lam": 1}, "Y must be 2 × 1"),
    ],
)
def test_signals_of_the_wrong_shape_are_refused(inequality, raw, message):
    with pytest.raises(InputError, match=message):
        decided(inequality, raw)
