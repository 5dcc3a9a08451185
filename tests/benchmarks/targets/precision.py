"""The 50-digit rows. Both sides get the same entries, which fill the whole mantissa."""

from functools import partial

import mpmath
import numpy as np
import scipy.linalg
from measure import BenchmarkError, duration, race, require_agreement, speedup

from lqgopt.reference import multiprecision, solve_riccati
from lqgopt.reference.numbers.linalg import svd

DIGITS = 50
NUMBERS = multiprecision(DIGITS)


def to_mpmath(X):
    return mpmath.matrix([[mpmath.mpf(x._mpf_) for x in row] for row in X])


def from_mpmath(X):
    return multiprecision(2 * DIGITS).array(X.tolist())


@mpmath.workdps(DIGITS + 5)
def peer_riccati(A, B, Q, R):
    """Newton's method from scipy's float64 solution, with Lyapunov sums by repeated squaring.

    Both converge quadratically, so each stops at half the digits, with no step to confirm.
    """
    rough = (np.array(Y.tolist(), dtype=float) for Y in (A, B, Q, R))
    X = mpmath.matrix(scipy.linalg.solve_discrete_are(*rough).tolist())
    small = mpmath.sqrt(mpmath.eps)
    for _ in range(20):
        BtX = B.T * X
        K = mpmath.inverse(R + BtX * B) * (BtX * A)
        previous, X, power = X, Q + K.T * R * K, A - B * K
        while mpmath.mnorm(power) > small:
            X, power = X + power.T * X * power, power * power
        if mpmath.mnorm(X - previous) < small * mpmath.mnorm(X):
            return X
    raise BenchmarkError("the peer's Newton iteration did not converge")


def riccati():
    rng = np.random.default_rng(0)
    A, B, C = (NUMBERS.array(rng.normal(size=s)) / 3 for s in [(10, 10), (10, 3), (10, 10)])
    matrices = A, B, C.T @ C, NUMBERS.identity(3)
    with mpmath.workdps(DIGITS):
        theirs = [to_mpmath(X) for X in matrices]
    (ours, peer), (found, expected) = race(
        lambda: solve_riccati(*matrices), lambda: peer_riccati(*theirs)
    )
    require_agreement("X", found, from_mpmath(expected), 10.0**-DIGITS)
    work = "50-digit Riccati, n = 10"
    yield speedup(work, duration(ours), f"{duration(peer)}, Newton in mpmath", peer / ours, 20)


def singular_value_decomposition():
    X = NUMBERS.array(np.random.default_rng(0).normal(size=(60, 60))) / 3
    graded = X * NUMBERS.array(np.logspace(0, -30, 60))
    with mpmath.workdps(DIGITS):
        for work, Y, columns in [
            ("50-digit SVD, 60 × 60", X, 60),
            ("The same, with singular values over 30 decades", graded, 4),
        ]:
            theirs = to_mpmath(Y)
            (ours,), (found,) = race(partial(svd, Y), repeats=3)
            (peer,), (parts,) = race(partial(mpmath.svd_r, theirs), repeats=1)
            # The peer has no guard digits, and its vectors lose more where values are close.
            U, values, Vt = map(from_mpmath, parts)
            require_agreement("the singular values", found.values, values[:, 0], 1e-48)
            U, V = U[:, :columns], Vt[:columns].T
            signs = np.sign((U * found.U[:, :columns]).sum(axis=0).astype(float))
            require_agreement("U", found.U[:, :columns], U * signs, 1e-46)
            require_agreement("V", found.V[:, :columns], V * signs, 1e-46)
            shown = f"{duration(peer)}, `mpmath.svd_r`"
            yield speedup(work, duration(ours), shown, peer / ours, 20)
