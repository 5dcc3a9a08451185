import copy
import subprocess
import sys

import pytest
from scipy.stats import binom

from lqgopt.checks import verify_certificate
from lqgopt.reference import InputError

UNIT = {"B": [["1"]], "C": [["1"]], "Q": [["1"]], "R": [["1"]]}
UNIT |= {"sigma_w": "1", "sigma_z": "1", "sigma_u": "1"}
BALL = {
    "schema": "lqgopt.certificate/1",
    "claim": "gol-covariance",
    "statement": "gol-covariance",
    "instance": {"A": [["0.9"]], **UNIT, "H": 10},
}
STATISTICAL = {
    "schema": "lqgopt.certificate/1",
    "claim": "warmup-norms",
    "statement": "warmup-norms",
    "instance": {"A": [["0.1"]], **UNIT, "delta": "0.05", "T_w": 200},
    "replay": {"experiment": "warm-up norms", "seed": 0, "label": "retest", "runs": 25},
}


def changed(certificate, part=None, **changes):
    result = copy.deepcopy(certificate)
    (result[part] if part else result).update(changes)
    return result


def test_a_ball_certificate_is_confirmed():
    result = verify_certificate(BALL)
    assert (result.claim, result.confirmed) == ("gol-covariance", True)


def test_a_statistical_one_is_replayed_and_run_afresh():
    result = verify_certificate(STATISTICAL, fresh_seed=12)
    assert result.confirmed
    assert binom.sf(7, 25, 0.025) < 1e-6 < binom.sf(6, 25, 0.025)
    assert "Replayed, at least 8 of 25" in result.detail
    assert "On fresh seed 12, at least 8 of 25" in result.detail


@pytest.mark.parametrize(
    ("certificate", "reason"),
    [
        (changed(BALL, "instance", sigma_z="10"), "does not exceed"),
        (changed(BALL, statement="gol-covariance/repair"), "does not exceed"),
        (changed(BALL, "instance", B=[["0"]]), "Hypotheses not met"),
        (changed(BALL, "instance", A=[["1.5"]]), "cannot be shown to be stable"),
        (changed(STATISTICAL, "instance", A=[["0.9"]]), "not significant"),
        (changed(STATISTICAL, "instance", A=[["0"]]), "Hypotheses not met"),
        (changed(STATISTICAL, "replay", runs=2), "not significant"),
    ],
)
def test_an_instance_that_does_not_refute_is_refused(certificate, reason):
    result = verify_certificate(certificate, fresh_seed=1)
    assert not result.confirmed
    assert reason in result.detail


@pytest.mark.parametrize(
    ("certificate", "message"),
    [
        ([], "not a certificate"),
        (changed(BALL, schema="lqgopt.certificate/2"), "schema"),
        (changed(BALL, observed="7"), "observed"),
        (changed(BALL, claim="thm-3.1"), "not part of claim"),
        (changed(BALL, statement="gol-covariance/other"), "knows no statement"),
        (changed(BALL, "instance", H=10**9), "H: must be a whole number"),
        (changed(BALL, "instance", A="__import__('os')"), "not a number"),
        (changed(BALL, "instance", sigma_o="5"), "sigma_o"),
        (changed(STATISTICAL, "replay", runs=10**9), "replay.runs"),
        (changed(STATISTICAL, replay=None), "knows no statement"),
    ],
)
def test_a_malformed_certificate_is_bad_input(certificate, message):
    with pytest.raises(InputError, match=message):
        verify_certificate(certificate)


def test_verifying_runs_no_code_of_the_fast_engine():
    program = (
        "import lqgopt.checks as c, lqgopt.checks.evidence.verify, sys;"
        f"assert c.verify_certificate({STATISTICAL!r}, 3).confirmed;"
        "assert not any(m.endswith(('.fast', '.kernels')) for m in sys.modules if 'lqgopt' in m)"
    )
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
