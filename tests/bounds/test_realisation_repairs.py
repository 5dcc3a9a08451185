"""The repairs of Appendix C, against arithmetic by hand and the bounds that they must imply."""

import math

import numpy as np
import pytest

from lqgopt.bounds.repairs.realisation import T_B_repaired, T_N_repaired, confidence_radii_repaired
from lqgopt.checks.claims.boundedness.same_basis.statement import contraction_in_basis
from lqgopt.checks.claims.estimation.lemma_C_1.statement import hankel_error_repaired
from lqgopt.reference.analysis.warmup_terms import T_A
from lqgopt.reference.identification.hankel import HankelConstants
from lqgopt.reference.identification.radii import confidence_radii

H = HankelConstants(2, 8, 9.0, 4.0, 0.25, 0.5, 1.0, 2.0)


def random_constants():
    """Any values that SysId could give: σ_n(𝒩) ≤ σ_n(𝓗) ≤ ‖𝓗‖, and ‖F̄‖², ‖C̄‖² ≤ ‖𝓗‖."""
    rng = np.random.default_rng(0)
    for _ in range(300):
        n = int(rng.integers(1, 9))
        sigma, hankel, top = 10 ** (rng.uniform(-4, 4) + np.cumsum(rng.exponential(0.3, 3)))
        s, F, C = rng.uniform(0.01, 1, 3) * [1, top**0.5, top**0.5]
        yield HankelConstants(n, 2 * n + int(rng.integers(1, 30)), top, hankel, sigma, s, F, C)


def test_values_by_hand():
    assert T_N_repaired(H, 3.0) == pytest.approx(3 * 64 * 16)
    assert T_B_repaired(H, 3.0) == pytest.approx(3 * 320 * 4)
    found = confidence_radii_repaired(H, 0.1)
    c_1 = 31 / math.sqrt(2) + (5 + math.sqrt(20)) / 4
    assert found.beta_A == pytest.approx(c_1 * 4 * 9.25 * 16 * 0.1)
    assert found.beta_B == found.beta_C == pytest.approx(math.sqrt(1280) * 0.1)
    assert hankel_error_repaired(9, 2, 2, 0.5) == 1
    assert hankel_error_repaired(4, 3, 2, 0.5) == 1


def test_T_A_exceeds_the_repaired_terms():
    for h in random_constants():
        assert T_A(h, 1.0) > max(T_N_repaired(h, 1.0), T_B_repaired(h, 1.0))


def test_the_repaired_radii_cover_the_proof_and_the_printed_radii():
    for h in random_constants():
        e, sigma, s = T_A(h, 1.0) ** -0.5, h.sigma_n_N, h.sigma_n_A
        N_error, hankel_error = (2 * h.H) ** 0.5 * e, (h.H / 2) ** 0.5 * e
        factor = (10 * h.n / sigma) ** 0.5 * N_error
        A = h.n**0.5 * (15.5 * h.norm_hankel * N_error / sigma**2 + 6.5 * hankel_error / sigma)
        A += factor**2 + (h.norm_F + h.norm_C) * factor
        L = 2 * A / s**2 * (2 / sigma) ** 0.5 + 2 * factor / (sigma * s)
        L = L * (h.norm_hankel + hankel_error) + (h.n / sigma) ** 0.5 * hankel_error / s
        found = np.array(confidence_radii_repaired(h, e).values)
        assert found[1:3] == pytest.approx(factor)
        assert found[0] >= A
        assert found[3] >= L
        assert (found >= confidence_radii(h, e).values).all()


def test_a_shear_attains_the_bound_on_contraction():
    X, S = np.array([[0, 0.5], [0, 0]]), np.diag([1.0, 6.0])
    assert contraction_in_basis(0.5, S) == pytest.approx(np.linalg.norm(np.linalg.solve(S, X @ S)))
