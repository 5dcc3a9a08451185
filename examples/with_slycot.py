"""The ops that Slycot has.    lqgopt oracle check --module examples/with_slycot.py"""

import slycot
import with_scipy


def dare(given):
    """SB02OD, the generalised Schur method."""
    A, B, Q, R = (given[name] for name in "ABQR")
    if A.shape != (len(B), len(B)):
        raise ValueError("A must be square, with as many rows as B")
    return {"X": slycot.sb02od(*B.shape, A, B, Q, R, "D")[0]}


def lqg(given):
    return with_scipy.lqg(given, dare)
