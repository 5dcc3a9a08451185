import control
import numpy as np
import pytest
import scipy.optimize

from lqgopt.bounds import contracting_basis
from lqgopt.bounds.basis import _BasisOptimiser
from lqgopt.checks import as_system
from lqgopt.reference import FLOAT64

from support.plants import PLANTS

SHEARED = as_system(A=[[0.5, 4], [0, 0.3]], B=[0, 1], C=[1, 0], sigma_w=0.7)


def judged(system, W=None):
    """A − BK and A − ALC from python-control, for process noise σ_w² W."""
    s = system.to(FLOAT64)
    W = np.eye(s.n) if W is None else (W + W.T) / 2
    weight = s.C.T @ s.Q @ s.C
    K = control.dlqr(s.A, s.B, (weight + weight.T) / 2, s.R)[0]
    F = control.dlqe(s.A, np.eye(s.n), s.C, s.sigma_w**2 * W, s.sigma_z**2 * np.eye(s.m))[0]
    return s.A - s.B @ K, s.A - F @ s.C


def norms(matrices):
    return [np.linalg.norm(X, 2) for X in matrices]


@pytest.mark.parametrize("plant", PLANTS)
def test_every_plant_has_a_contracting_basis(plant):
    system = as_system({key: plant[key] for key in "ABC"})
    basis = contracting_basis(system)
    assert max(norms(judged(basis.system))) < 1
    assert (system.A @ basis.T == basis.T @ basis.system.A).all()
    assert (system.B == basis.T @ basis.system.B).all()
    assert (system.C @ basis.T == basis.system.C).all()


def test_the_account_of_the_noise_is_right():
    assert min(norms(judged(SHEARED))) > 1
    basis = contracting_basis(SHEARED)
    T, s = FLOAT64.array(basis.T), SHEARED.to(FLOAT64)
    assert list(map(float, basis.noise_range)) == pytest.approx(np.linalg.svd(T)[1][::-1])

    def moved(X):
        return np.linalg.solve(T, X @ T)

    old_filter, new_filter = norms([moved(judged(SHEARED, W)[1]) for W in (None, T @ T.T)])
    assert float(basis.old_filter_norm) == pytest.approx(old_filter)
    assert float(basis.assumptions.filter_norm) == pytest.approx(new_filter)
    seen = control.dlyap(s.A.T, s.C.T @ s.C)
    assert np.trace(T.T @ seen @ T) == pytest.approx(np.trace(seen), rel=0.02)


def test_the_gradient_agrees_with_differences():
    search, T = _BasisOptimiser(SHEARED.to(FLOAT64)), np.array([1.3, 0.2, -0.4, 0.5])
    differences = scipy.optimize.approx_fprime(T, lambda x: search.objective(x, 2.5)[0], 1e-7)
    assert search.objective(T, 2.5)[1] == pytest.approx(differences, abs=1e-5)


def test_an_unstable_plant_gets_no_basis():
    assert contracting_basis(as_system((2, 1, 1), allow_unstable=True)) is None
