"""The two sides of Appendix C's statements, against closed forms and other methods."""

import math
from fractions import Fraction

import control
import numpy as np
import pytest
import scipy.linalg
import scipy.stats

from lqgopt.checks.claims.boundedness.same_basis.instances import SPIRAL, STRONG_INPUT
from lqgopt.checks.claims.boundedness.same_basis.statement import (
    CARRIED_COST,
    CONTRACTION,
    RICCATI_COST,
)
from lqgopt.checks.claims.common.derived import DerivedQuantities
from lqgopt.checks.claims.common.realisations import PAIR_FIELDS, RealisationPair, procrustes
from lqgopt.checks.claims.estimation.lemma_C_1.instances import stacked_outputs
from lqgopt.checks.claims.estimation.lemma_C_1.statement import RANK_N, REPAIRED, WHOLE, WIDE
from lqgopt.checks.claims.estimation.lemma_C_2.instances import THREE_POLES
from lqgopt.checks.claims.estimation.lemma_C_2.statement import (
    AFTER_T_A,
    AFTER_T_N,
    AFTER_T_N_REPAIRED,
    FACTOR_ERRORS,
    INVERSE_ERRORS,
    RANK_N_FACTORS,
)
from lqgopt.checks.claims.estimation.parameter_errors.instances import HALVED_POLES
from lqgopt.checks.claims.estimation.parameter_errors.statement import (
    A_ERROR,
    INVERSE_ERROR,
    INVERSE_REPAIRED,
    L_ERROR,
    PREDICTOR_ERROR,
    STAYS_INVERTIBLE,
)
from lqgopt.checks.claims.estimation.theorem_3_4.instances import (
    FIFTEEN_POLES,
    ONE_POLE,
    clustered_poles,
)
from lqgopt.checks.claims.estimation.theorem_3_4.statement import (
    ORDER,
    PRINTED,
    distance_floors,
    error_over_radius,
)
from lqgopt.checks.claims.estimation.theorem_3_4.statement import REPAIRED as RADII_REPAIRED
from lqgopt.checks.evidence.decide import decide
from lqgopt.checks.evidence.instances import read_instance, scalar_system
from lqgopt.checks.methods.climb import in_floats
from lqgopt.reference.control.system import Model
from lqgopt.reference.errors import InputError, PrecisionError
from lqgopt.reference.identification.hankel import hankel_constants
from lqgopt.reference.identification.radii import Radii
from lqgopt.reference.numbers.balls import ball_precision
from lqgopt.reference.numbers.float64 import FLOAT64
from lqgopt.reference.solvers.membership import distances

TWO_STATES = {**SPIRAL, "H": 6, "d_1": 3, "Delta": [[0] * 7 + ["0.01"] + [0] * 4]}


def decided(inequality, raw):
    return decide(inequality, read_instance(inequality.fields, raw))


def sides(inequality, raw):
    decision = decided(inequality, raw)
    return float(decision.left), float(decision.right)


def rough_pair(raw):
    return RealisationPair(in_floats(PAIR_FIELDS, read_instance(PAIR_FIELDS, raw)), FLOAT64)


def scalar_markov(a, b, H):
    """(Ā, F, M) of the system (a, b, 1) with unit noise, from the quadratic formula."""
    Sigma = (a**2 + math.sqrt(a**4 + 4)) / 2
    F = a * Sigma / (Sigma + 1)
    powers = (a - F) ** np.arange(H)
    return a - F, F, np.concatenate([F * powers, b * powers])[np.newaxis]


def test_stacked_outputs_gain_the_root_of_their_number():
    instance = stacked_outputs(4)
    assert sides(WHOLE, instance) == pytest.approx((2e-3, math.sqrt(2) * 1e-3))
    assert sides(RANK_N, instance) == pytest.approx((2e-3, 2e-3), rel=0.01)
    assert sides(REPAIRED, instance)[0] == pytest.approx(1)
    assert decided(WIDE, instance).relaxed == ("d₁ ≤ d₂",)


def test_constants_agree_with_the_factored_calculation():
    instance = read_instance(PAIR_FIELDS, TWO_STATES)
    expected = hankel_constants(DerivedQuantities(instance, FLOAT64).lqg.model, 6, 3)
    assert vars(rough_pair(TWO_STATES).h) == pytest.approx(vars(expected))


def test_procrustes_agrees_with_scipy():
    Z, Z_hat = np.random.default_rng(0).standard_normal((2, 7, 3))
    assert procrustes(Z, Z_hat) == pytest.approx(scipy.linalg.orthogonal_procrustes(Z, Z_hat)[0])


def test_lemma_C2_on_numbers():
    """𝒩 = 4 and 𝒩̂ = 5, whose factors are 2 and √5."""
    instance = {"X": 4, "Y": 1, "dX": 1, "dY": 0}
    expected = (2 * (math.sqrt(5) - 2) ** 2, 5 / 3)
    assert sides(RANK_N_FACTORS, instance) == pytest.approx(expected)
    assert decided(RANK_N_FACTORS, {**instance, "dX": 3}).relaxed


def test_scaling_M_has_a_closed_form():
    """M̂ = kM scales both factors by √k, keeps the predictor matrix, and scales FC by k."""
    a, b, k = 0.8, 2, 1.21
    A_bar, F, M = scalar_markov(a, b, 3)
    instance = {**scalar_system("0.8", b, 1), "H": 3, "d_1": 1, "Delta": (k - 1) * M}
    sigma, e = math.hypot(F, b), (k - 1) * np.linalg.norm(M)
    whole, root, N_error = sigma * math.hypot(1, A_bar), math.sqrt(sigma), (k - 1) * sigma
    a_hat = A_bar + k * F

    assert sides(FACTOR_ERRORS, instance) == pytest.approx(
        (2 * 0.1**2 * sigma, 10 * N_error**2 / sigma)
    )
    assert sides(INVERSE_ERRORS, instance) == pytest.approx(
        ((1 - 1 / 1.1) / root, (k - 1) * math.sqrt(40) / root)
    )
    assert sides(PREDICTOR_ERROR, instance) == pytest.approx(
        (0, (15.5 + 6.5) * (k - 1) * A_bar), abs=1e-8
    )
    linear = 15.5 * math.sqrt(6) * whole / sigma**2 + 6.5 * math.sqrt(1.5) / sigma
    linear += (F / root + root) * math.sqrt(60) / root
    assert sides(A_ERROR, instance) == pytest.approx((a_hat - a, linear * e + 60 * e**2 / sigma))
    bound = k * (math.sqrt(2) * (1 / a - 1 / a_hat) + math.sqrt(40) * (k - 1) / a) + (k - 1) / a
    assert sides(L_ERROR, instance) == pytest.approx(
        (abs(1.1 / a_hat - 1 / a) * root, bound * root)
    )
    assert sides(ORDER, instance) == pytest.approx(
        (math.sqrt(60 / sigma) * e, math.sqrt(60 / whole) * e)
    )
    assert sides(AFTER_T_N, instance) == pytest.approx((2 * N_error, sigma))


@pytest.mark.parametrize(
    "inequality",
    [
        AFTER_T_N,
        AFTER_T_N_REPAIRED,
        AFTER_T_A,
        FACTOR_ERRORS,
        INVERSE_ERRORS,
        A_ERROR,
        STAYS_INVERTIBLE,
        L_ERROR,
        ORDER,
        RADII_REPAIRED,
    ],
    ids=lambda inequality: inequality.name,
)
def test_a_large_error_or_an_unstable_system_is_refused(inequality):
    assert not decided(inequality, ONE_POLE).relaxed
    assert decided(inequality, {**ONE_POLE, "Delta": [[0, 0, 0, 3, 0, 0]]}).relaxed
    assert "Assumption 2.1" in decided(inequality, {**ONE_POLE, "A": "1.1"}).relaxed


def test_the_repaired_T_N_refuses_the_counterexample():
    assert decided(AFTER_T_N, THREE_POLES).refutes
    assert decided(AFTER_T_N_REPAIRED, THREE_POLES).relaxed


@pytest.mark.parametrize("change", [{"Delta": [[1, 2]]}, {"d_1": 1}, {"d_1": 4}])
def test_a_malformed_instance_is_an_input_error(change):
    with pytest.raises(InputError):
        decided(WHOLE, {**TWO_STATES, **change})


def test_floats_refuse_a_perturbation_at_the_rounding_level():
    with pytest.raises(PrecisionError):
        rough_pair({**ONE_POLE, "Delta": [[0, 0, 0, "1e-17", 0, 0]]})


def test_inverse_error_of_multiples_of_the_identity():
    observed = math.sqrt(2) * (1 / 0.3 - 1 / 0.5)
    assert sides(INVERSE_ERROR, HALVED_POLES) == pytest.approx((observed, 1.6))
    assert sides(INVERSE_REPAIRED, HALVED_POLES) == pytest.approx((observed, 1.6 * math.sqrt(2)))
    assert decided(INVERSE_ERROR, {"A": "0.5", "E": "-0.3"}).relaxed


def test_no_orthogonal_T_beats_the_floors():
    rng = np.random.default_rng(1)
    shapes = [(3, 3), (3, 2), (2, 3), (3, 2)]
    for _ in range(50):
        model = Model(*(rng.standard_normal(shape) for shape in shapes))
        T = scipy.stats.ortho_group.rvs(3, random_state=rng)
        near = (X + 0.01 * rng.standard_normal(X.shape) for X in model.in_basis(T).matrices)
        estimate = Model(*near)
        floors = np.array(distance_floors(estimate, model))
        assert (floors > 0).all()
        assert (floors <= distances(estimate, model, T)).all()


def test_balls_leave_open_what_neither_bound_settles():
    with ball_precision(256) as balls:
        pair = RealisationPair(read_instance(PAIR_FIELDS, TWO_STATES), balls)
        models = pair.estimate.model, pair.true.model
        floor, exhibited = distance_floors(*models)[1], distances(*models, pair.T)[1]
        assert floor < exhibited
        with pytest.raises(PrecisionError):
            error_over_radius(pair, Radii(*[(floor + exhibited) / 2] * 4), [1])


def test_the_clustered_poles_against_their_closed_form():
    """𝒩c = c and 𝓗 = 𝒩[I, c], so σ_n(𝒩) = 1, σ_n(𝓗)² ≈ 1 + ‖c‖², and B̂'s idle column is ‖Δ‖."""
    n = 15
    length = np.linalg.norm(np.poly(1 - np.arange(1, n + 1) / 400))
    assert length <= math.sqrt(math.comb(2 * n, n))
    decision = decided(PRINTED, FIFTEEN_POLES)
    assert decision.refutes
    expected = math.sqrt(length / (20 * n * (2 * n + 1)))
    assert float(decision.left) == pytest.approx(expected, rel=1e-4)


def test_the_clustered_poles_have_the_markov_parameters_asked_for():
    instance = clustered_poles(2)
    first, second = np.diag(instance["A"])
    b = np.array(instance["B"])[:, 0]
    found = [b @ np.array([first**k, second**k]) for k in (2, 3)]
    assert found == [-first * second, first + second]
    assert isinstance(found[0], Fraction)


def test_contraction_in_sysid_basis_against_a_balanced_realisation():
    A, B, C = (FLOAT64.array(SPIRAL[name]) for name in "ABC")
    F = control.dlqe(A, np.eye(2), C, np.eye(2), 1)[0]
    inputs = np.hstack([F, B])
    root = np.linalg.cholesky(scipy.linalg.solve_discrete_lyapunov(A - F @ C, inputs @ inputs.T))
    seen = scipy.linalg.solve_discrete_lyapunov((A - F @ C).T, C.T @ C)
    squares, U = np.linalg.eigh(root.T @ seen @ root)
    S = root @ U / squares**0.25
    loop = A - B @ control.dlqr(A, B, C.T @ C, 1)[0]
    expected = np.linalg.norm(np.linalg.solve(S, loop @ S), 2)
    assert sides(CONTRACTION, SPIRAL) == pytest.approx((expected, 1), rel=1e-6)


def test_cost_in_sysid_basis_against_the_quadratic_formula():
    def cost(a, b, c):
        Sigma = max(np.roots([c**2, 1 - a**2 - c**2, -1]))
        P = max(np.roots([b**2, 1 - a**2 - (b * c) ** 2, -(c**2)]))
        innovation = c**2 * Sigma + 1
        return (P - c**2) * (Sigma * c) ** 2 / innovation + innovation

    c = math.sqrt(math.hypot(scalar_markov(0.8, 5, 1)[1], 5))
    expected = cost(0.8, 5 / c, c) / cost(0.8, 5, 1)
    assert sides(RICCATI_COST, STRONG_INPUT)[0] == pytest.approx(expected)
    assert sides(CARRIED_COST, STRONG_INPUT)[0] == 1


def test_a_system_that_is_not_contractible_is_refused():
    sheared = {**SPIRAL, "A": [["0.5", 9], [0, "0.4"]], "R": 1000}
    assert decided(CONTRACTION, sheared).relaxed == ("Assumption 2.3",)
