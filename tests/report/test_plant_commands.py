"""What `system`, `bounds`, `run` and `audit` say about one plant."""

import json

import numpy as np
import pytest
import scipy.linalg
from typer.testing import CliRunner

import lqgopt.bounds.warmup_floor as warmup_floor
from lqgopt.bounds import solve_guarantee
from lqgopt.checks import load_system
from lqgopt.report.cli import app
from lqgopt.report.terminal import verdicts

HORIZON = ("--horizon", "5e3")
TANKS = [[-0.03, 0.03], [0.02, -0.02]]  # Nothing leaks, so one pole is an integrator's.


def lqgopt(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def plant(tmp_path):
    def write(A, B, C):
        matrices = {name: np.asarray(X).tolist() for name, X in zip("ABC", (A, B, C), strict=True)}
        (tmp_path / "plant.json").write_text(json.dumps(matrices))
        return tmp_path / "plant.json"

    return write


@pytest.fixture
def users(tmp_path):
    """The commands that need a stable plant, each waiting for its file."""
    audit = "--claim", "lem-H.2", "--profile", "quick", "--jobs", 1, "--no-coq", "--out", tmp_path
    return [
        ("bounds", *HORIZON, "--H", 5),
        ("run", *HORIZON, "--policy", "ce"),
        ("audit", *audit, "--system"),
    ]


@pytest.mark.parametrize("error", [-2e-16, 2e-16])
def test_every_command_says_the_same_of_a_sampled_integrator(plant, users, error):
    path = plant(scipy.linalg.expm(TANKS) + error, [[1], [0]], [[0, 1]])
    document = json.loads(lqgopt("system", path, "--json").stdout)
    sentence = document["doubts"]["rho_A"]
    assert "1 in modulus to within the digits given" in sentence
    assert not document["assumptions"]["2.1"]["holds"]
    shown = lqgopt("system", path, "--details").stdout
    assert sentence in shown
    assert "UNDECIDED" in shown
    for command in users:
        result = lqgopt(*command, path)
        assert (result.exit_code, result.stderr.count(sentence)) == (2, 1)
    optimal = lqgopt("run", path, *HORIZON, "--policy", "optimal")
    assert (optimal.exit_code, sentence in optimal.stderr) == (0, True)


def test_a_lesser_doubt_is_a_warning_in_every_command(plant, users):
    T = np.array([[1, 0.37], [-0.21, 1.13]]) * np.pi
    path = plant(T @ np.diag([0.6, 0.3]) @ np.linalg.inv(T), T @ [[1], [0]], [[1, 2]])
    sentence = "(A, B) is uncontrollable to within the digits given"
    assert sentence in lqgopt("system", path).stdout
    for command in users:
        result = lqgopt(*command, path)
        assert (result.exit_code, sentence in result.stderr) == (0, True)


def test_every_command_samples_a_continuous_plant(plant, users):
    path = plant(-2, 1, 1)
    document = json.loads(lqgopt("system", path, "--sample-time", "0.25", "--json").stdout)
    assert float(document["rho_A"]) == pytest.approx(np.exp(-0.5), rel=1e-14)
    for command in users:
        assert lqgopt(*command, path).exit_code == 2
        result = lqgopt(*command, path, "--sample-time", "0.25")
        assert (result.exit_code, "zero-order hold" in result.stderr) == (0, True)
    assert lqgopt("audit", "--sample-time", 1).exit_code == 2


def test_a_weak_plant_is_not_called_redundant(plant):
    A = scipy.linalg.expm(np.eye(12, k=1) + np.eye(12, k=-1) - 2 * np.eye(12))
    path = plant(A, np.eye(12, 1), np.eye(1, 12, 4))
    assert "minimal, but weakly so" in lqgopt("system", path).stdout
    refusal = lqgopt("run", path, *HORIZON).stderr
    assert "minimal, but weakly so" in refusal
    assert "minimal realisation" not in refusal
    deaf = lqgopt("run", plant(np.diag([0.5, 0.2]), [[1], [1]], [[1, 0]]), *HORIZON).stderr
    assert "(A, C) is not observable" in deaf
    assert "minimal realisation" in deaf


def test_a_pole_that_only_float64_loses_is_not_called_unstable(plant):
    result = lqgopt("run", plant("0." + "9" * 30, 1, 1), *HORIZON)
    assert (result.exit_code, "A is stable" in result.stderr) == (2, True)


def test_a_slow_plant_gets_a_floor(plant):
    result = lqgopt("bounds", plant(0.9995, 1, 0.001), "--horizon", "1e6")
    assert result.exit_code == 0
    assert "vacuous. The warm-up needs at least" in result.stdout


def test_a_long_search_waits_for_details_and_its_floor_is_true(monkeypatch):
    monkeypatch.setattr(warmup_floor, "_SLOW_WORK", 0)
    brief = lqgopt("bounds", "scalar", *HORIZON).stdout
    floor = float(brief.partition("needs at least ")[2].split()[0])
    assert 5e3 < floor <= solve_guarantee(load_system("scalar"), "5e3").T_w
    assert "at least" not in lqgopt("bounds", "scalar", *HORIZON, "--details").stdout
    assert "T_w is infinite" in lqgopt("bounds", "over-actuated", *HORIZON).stdout


@pytest.mark.parametrize(
    ("command", "answer", "table"),
    [
        (("system", "scalar"), "Assumptions 2.1-2.3 hold.", "exact rank"),
        (("bounds", "scalar", "--horizon", "1e6"), "needs 1.19e81 steps", "1.1874364790518e+81"),
        (("run", "scalar", *HORIZON, "--policy", "ce"), "ce has regret", "From t"),
    ],
)
def test_the_answer_leads_and_the_tables_wait(command, answer, table):
    brief, whole = lqgopt(*command).stdout, lqgopt(*command, "--details").stdout
    assert answer in brief.splitlines()[2]
    assert len(brief.splitlines()) <= 12
    assert (table in brief, table in whole, answer in whole) == (False, True, True)


def test_digits_shows_the_tables():
    assert "1.187436e+81" in lqgopt("bounds", "scalar", "--horizon", "1e6", "--digits", 7).stdout


def test_an_audit_names_both_pages_and_folds_a_long_table(users, tmp_path, monkeypatch):
    monkeypatch.setattr(verdicts, "_FEW_CLAIMS", 0)
    brief, whole = (lqgopt(*users[2][:-1], *more).stdout for more in [(), ("--details",)])
    assert ("Observed/allowed" in brief, "Observed/allowed" in whole) == (False, True)
    for name in ("report.html", "errata.html"):
        assert str(tmp_path / name) in brief
        assert (tmp_path / name).is_file()
