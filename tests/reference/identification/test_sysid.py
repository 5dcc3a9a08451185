"""Algorithm 2, the constants of Appendix C and the radii of Theorem 3.4."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lqgopt.reference as ref
from lqgopt.reference import FLOAT64, multiprecision
from lqgopt.reference.identification.radii import c_1, c_2, c_3

from judges import transcription
from support.systems import EXAMPLES, QUICK, SISO, SYSTEMS, WIDE, assert_digits

MP = multiprecision(50)


def signed_like(model, other):
    """`model` with the sign of each state chosen as in `other`."""
    signs = np.sign(np.diag(FLOAT64.array(model.C.T) @ FLOAT64.array(other.C)))
    return model.in_basis(np.diag(signs))


@QUICK
@given(SYSTEMS, st.integers(0, 2), st.integers(0, 2))
def test_round_trip(system, more_rows, more_columns):
    s, d_1 = system.to(MP), system.n + more_rows
    H, true = d_1 + s.n + more_columns + 1, ref.solve_lqg(s).model
    found = ref.sysid(ref.markov_parameters(true, H), H, s.n, s.p, d_1)
    ours, theirs = (ref.observability_matrix(x.A, x.C, s.n) for x in (found.model, true))
    T = MP.solve(theirs.T @ theirs, theirs.T @ ours)
    shortcut = signed_like(ref.sysid_realisation(true, H, d_1), found.model)
    for expected in (true.in_basis(T), shortcut):
        for X, Y in zip(found.model.matrices, expected.matrices, strict=True):
            assert_digits(X, Y, 30)
    assert_digits(found.F, found.model.F, 30)


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize(("H", "d_1"), [(7, 3), (10, 3), (10, 6)])
def test_noisy_input_against_the_transcription(name, H, d_1):
    s = EXAMPLES[name].to(FLOAT64)
    M = ref.markov_parameters(ref.solve_lqg(s).model, H)
    M = M + 0.02 * np.random.default_rng(H).standard_normal(M.shape)
    *matrices, F = transcription.sysid(M, H, s.n, s.p, d_1)
    rough, precise = (ref.sysid(x.array(M), H, s.n, s.p, d_1) for x in (FLOAT64, MP))
    expected = signed_like(ref.Model(*matrices), rough.model)
    assert_digits(rough.model.C @ rough.F, matrices[2] @ F, 11)
    with ref.ball_precision(120) as balls:
        enclosed = ref.sysid(balls.array(M), H, s.n, s.p, d_1)
    for X, Y, Z, ball in zip(
        *(x.matrices for x in (expected, rough.model, precise.model, enclosed.model)), strict=True
    ):
        assert_digits(Y, X, 10)
        assert_digits(Z, X, 10)
        assert all(
            b.contains(z) and b.rad() < 1e-25 for b, z in zip(ball.flat, Z.flat, strict=True)
        )


@pytest.mark.parametrize("name", EXAMPLES)
def test_hankel_constants_against_the_full_matrices(name):
    s, H, d_1 = EXAMPLES[name].to(FLOAT64), 9, 3
    model = ref.solve_lqg(s).model
    M = transcription.markov(*model.matrices, H)
    halves = np.hsplit(M[:, : s.m * H], H), np.hsplit(M[:, s.m * H :], H)

    def values(width):
        rows = [[half[i + j] for half in halves for j in range(width)] for i in range(d_1)]
        return np.linalg.svd(np.block(rows), compute_uv=False)

    A, _, C, _, F = transcription.sysid(M, H, s.n, s.p, d_1)
    found = ref.hankel_constants(model, H, d_1)
    for value, expected in [
        (found.norm_hankel, values(6)[0]),
        (found.sigma_n_hankel, values(6)[s.n - 1]),
        (found.sigma_n_N, values(5)[s.n - 1]),
        (found.sigma_n_A, np.linalg.norm(A, -2)),
        (found.norm_F, np.linalg.norm(F, 2)),
        (found.norm_C, np.linalg.norm(C, 2)),
    ]:
        assert_digits(value, expected, 11)


def test_the_limit_of_long_H():
    model = ref.solve_lqg(WIDE.to(FLOAT64)).model
    limit = ref.sysid_realisation(model, None)
    long = ref.sysid(ref.markov_parameters(model, 81), 81, 3, 1).model
    for X, Y in zip(limit.matrices, signed_like(long, limit).matrices, strict=True):
        assert_digits(X, Y, 10)


def test_a_model_that_is_not_minimal_has_no_realisation():
    model = ref.Model(np.diag([0.5, 0.25]), np.array([[1.0], [2]]), np.eye(1, 2), np.eye(2, 1) / 4)
    with pytest.raises(ref.NoSolutionError, match="rank below n"):
        ref.sysid_realisation(model, 5)


def test_radii_against_the_transcription():
    h = ref.hankel_constants(ref.solve_lqg(WIDE.to(FLOAT64)).model, 8)
    sigma, least = h.sigma_n_N, h.sigma_n_A
    s = SimpleNamespace(n=3, H=8, error=0.013, norm_Hankel=h.norm_hankel)
    s.sigma_n_Hankel = h.sigma_n_hankel
    s.c_1 = 31 / math.sqrt(2) + sigma * (5 * math.sqrt(3 / 2) + math.sqrt(20))
    s.c_2, s.c_3 = 5 / (math.sqrt(2) * least**2), math.sqrt(80) / least
    s.beta_A = transcription.beta_A(s)
    expected = (s.beta_A, transcription.beta_B(s), transcription.beta_B(s), transcription.beta_L(s))
    for value, wanted in zip(ref.confidence_radii(h, s.error).values, expected, strict=True):
        assert_digits(value, wanted, 13)


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize("share", [1, 1e-3])
def test_the_constants_cover_the_last_lines_of_appendix_C(name, share):
    """With σ_n(𝒩) throughout, and errors up to the largest that the proof allows."""
    H, n = 9, EXAMPLES[name].n
    h = ref.hankel_constants(ref.solve_lqg(EXAMPLES[name].to(FLOAT64)).model, H)
    sigma, s, top, root = h.sigma_n_N, h.sigma_n_A, h.norm_hankel, math.sqrt(n * H)
    error = share * sigma / math.sqrt(8 * H)
    d_N, d_hankel = math.sqrt(2 * H) * error, math.sqrt(H / 2) * error
    d_A = (
        31 * math.sqrt(n) * top * d_N / (2 * sigma**2)
        + 13 * math.sqrt(n) * d_hankel / (2 * sigma)
        + 10 * n * d_N**2 / sigma
        + (h.norm_F + h.norm_C) * d_N * math.sqrt(10 * n / sigma)
    )
    d_L = (2 / s**2 * d_A * math.sqrt(2 / sigma) + d_N * math.sqrt(40 * n / sigma**3) / s) * (
        top + d_hankel
    ) + math.sqrt(n / sigma) * d_hankel / s
    beta_A = c_1(h) * root * (top + sigma) / sigma**2 * error
    assert d_A <= beta_A
    assert (
        d_L <= (c_2(h) * top * beta_A + c_3(h) * root * (top + sigma) / sigma * error) / sigma**0.5
    )


@pytest.mark.parametrize(
    ("H", "n", "p", "d_1"), [(7, 4, 1, None), (7, 2, 1, 1), (7, 2, 1, 5), (7, 2, 2, None)]
)
def test_refusals(H, n, p, d_1):
    M = ref.markov_parameters(ref.solve_lqg(SISO.to(FLOAT64)).model, 7)
    with pytest.raises(ref.InputError):
        ref.sysid(M, H, n, p, d_1)
