"""Plants give a result from `bounds`, `run` and `audit --system`, or the exact reason."""

import json

import control
import numpy as np
import pytest
from typer.testing import CliRunner

from lqgopt.checks import FormalProofs
from lqgopt.checks.audit.run import select_claims
from lqgopt.checks.inputs.systems.convert import as_system
from lqgopt.checks.methods.plan import Context, Profile
from lqgopt.reference.solvers.optimism import search as optimism
from lqgopt.report.cli import app

from support.audits import gathering
from support.data import load_json
from support.plants import PLANTS

UNOBSERVABLE = "ammonia_reactor"


def matrices(plant):
    return [np.array(plant[name], dtype=float) for name in "ABC"]


def named(name):
    return next(plant for plant in load_json("plants.json") if plant["name"] == name)


def by_python_control(plant):
    """J*, and whether Assumption 2.3 holds, with unit weights and noise."""
    A, B, C = matrices(plant)
    P, _, K = control.dare(A, B, C.T @ C, np.eye(B.shape[1]))
    _, Sigma, _ = control.dlqe(A, np.eye(len(A)), C, np.eye(len(A)), np.eye(len(C)))
    Sigma_e = C @ Sigma @ C.T + np.eye(len(C))
    L = Sigma @ C.T @ np.linalg.inv(Sigma_e)
    J = np.trace((P - C.T @ C) @ L @ Sigma_e @ L.T) + np.trace(Sigma_e)
    return J, max(np.linalg.norm(X, 2) for X in (A - B @ K, A - A @ L @ C)) < 1


@pytest.fixture
def command(tmp_path):
    def invoke(name, plant, *options):
        path = tmp_path / "plant.json"
        path.write_text(json.dumps({key: plant[key] for key in "ABC"}, default=float))
        return CliRunner().invoke(app, [name, str(path), *options])

    return invoke


@pytest.mark.parametrize("plant", PLANTS)
def test_bounds_says_whether_the_plant_is_contractible(plant, command):
    H = str(2 * len(plant["A"]) + 1)
    result = command("bounds", plant, "--horizon", "1e6", "--H", H, "--digits", "4")
    assert result.exit_code == 0
    _, contractible = by_python_control(plant)
    assert "the guarantee is vacuous" in result.stdout
    assert ("Assumption 2.3 fails" in result.stdout) != contractible
    assert ("lqgopt system" in result.stdout) != contractible
    assert ("(A, C) is not observable" in result.stdout) == (plant["name"] == UNOBSERVABLE)


def test_bounds_names_the_file_of_an_unstable_plant(command):
    result = command("bounds", {"A": 1.5, "B": 1, "C": 1}, "--horizon", "1e6")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "plant.json: A is not stable" in result.stderr


@pytest.mark.parametrize("plant", PLANTS)
def test_run_gives_an_outcome_or_names_a_policy_that_does(plant, command, monkeypatch):
    monkeypatch.setattr(optimism, "WORK_PER_START", 60)
    options = "--horizon", "9e3", "--warmup", "5e3", "--json"
    result = command("run", plant, *options)
    if plant["name"] == UNOBSERVABLE:
        assert result.exit_code == 2
        assert "(A, C) is not observable, with rank 8 for n = 9" in result.stderr
        assert "--policy ce" in result.stderr
        result = command("run", plant, *options, "--policy", "ce")
    assert result.exit_code == 0
    document = json.loads(result.stdout)
    assert float(document["J_star"]) == pytest.approx(by_python_control(plant)[0])
    (epoch,), notes = document["epochs"], " ".join(document["notes"])
    stable = float(epoch["loop_radius"]) < 1  # A search this short may well choose badly.
    assert document["outcome"] == ("finished" if stable else "unstable")
    assert ("does not stabilise the plant" in notes) != stable
    if document["policy"] == "lqgopt":
        assert ("only local" if epoch["choice"] == "optimistic" else "no model was found") in notes


@pytest.mark.parametrize(
    ("name", "claim", "words"),
    [
        (UNOBSERVABLE, "eq-41", "(A, C) is not observable"),
        (UNOBSERVABLE, "adaptive-norms", "(A, C) is not observable"),
        (UNOBSERVABLE, "delta-bar", "(A, C) is not observable"),
        (UNOBSERVABLE, "gcl-covariance", "(m + p)H is at least 95"),
        ("litkouhi_slow_fast", "gcl-covariance", "(m + p)H is at least 54"),
        ("mathworks_kalman", "gcl-perturbation", "not met: Assumption 2.3"),
        ("mathworks_kalman", "gol-expansion", "not met: Assumption 2.3"),
        ("chemical_plant", "delta-bar", "Assumption 2.3 is not met"),
    ],
)
def test_an_audit_says_why_a_claim_is_undecided(name, claim, words):
    def uncaught(task):
        return task.key, task.function(*task.arguments)

    context = Context(Profile("least", 1, 1, 1, 1, 1, 0), 0, as_system(matrices(named(name))))
    audit = gathering(select_claims(claim), context, run=uncaught).finish(FormalProofs())
    assert not audit.crashed
    assert audit.findings[claim].printed.verdict == "undecided"
    assert words in audit.findings[claim].printed.reason
