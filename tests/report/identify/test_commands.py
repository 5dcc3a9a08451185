import json

import numpy as np
import pytest
import scipy.signal
from typer.testing import CliRunner

from lqgopt.report.cli import app


def lqgopt(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def record(tmp_path):
    """y_t = 0.8 y_{t−1} + 2 u_{t−1} + e_t, about offsets."""
    u, e = np.random.default_rng(0).normal(size=(2, 1000))
    y = scipy.signal.lfilter([0, 2], [1, -0.8], u) + scipy.signal.lfilter([0.1], [1, -0.8], e)
    path, header = tmp_path / "rig.csv", "[red]u,$y^\x1b"
    np.savetxt(path, np.column_stack([u + 5, y]), delimiter=",", header=header, comments="")
    return path, "--inputs", "1", "--outputs", "2"


def test_json_holds_the_model_as_decimal_strings(record):
    document = json.loads(lqgopt("identify", *record, "--order", 1, "--H", 5, "--json").stdout)
    A, B, C, L = (float(document[key][0][0]) for key in "ABCL")
    assert (A, C * B, C * L) == pytest.approx((0.8, 2, 1), abs=0.1)
    assert np.shape(document["M_hat"]) == (1, 10)
    assert isinstance(document["M_hat"][0][0], str)
    assert float(document["means_removed"]["u"][0]) == pytest.approx(5, abs=0.1)
    assert document["schema"] == "lqgopt.identification/1"


def test_the_summary_and_the_plot(record, tmp_path):
    result = lqgopt("identify", *record, "--plot", tmp_path / "fit.png")
    for words in ("Means removed: [red]u", "held-out", "suggested order", "σ_min", "Plug-in radii"):
        assert words in result.stdout
    assert "\x1b" not in result.stdout
    assert (tmp_path / "fit.png").read_bytes().startswith(b"\x89PNG")


def test_the_literal_estimate_stands_beside_the_model(record):
    document = json.loads(lqgopt("identify", *record, "--H", 5, "--json").stdout)
    alone = json.loads(
        lqgopt("identify", *record, "--H", 5, "--method", "literal", "--json").stdout
    )
    assert (document["method"], alone["method"]) == ("refined", "literal")
    assert all(document["literal"][key] == alone[key] != document[key] for key in "ABCL")


def test_a_saved_model_goes_into_bounds_and_is_never_overwritten(record, tmp_path):
    saved = tmp_path / "plant.json"
    text = " ".join(lqgopt("identify", *record, "--order", 1, "--save", saved).stdout.split())
    assert "cannot vouch for" in text
    assert "approximation of the fitted innovations model" in text
    assert lqgopt("bounds", saved, "--horizon", "1e6", "--H", 3, "--digits", 3).exit_code == 0
    before, again = saved.read_text(), lqgopt("identify", *record, "--save", saved)
    assert (again.exit_code, saved.read_text()) == (2, before)


def test_an_unstable_model_is_shown_but_not_saved(tmp_path):
    white, e = np.random.default_rng(2).normal(size=(2, 500))
    y = scipy.signal.lfilter([0, 1], [1, -0.5], white + 0.3 * e)
    np.save(tmp_path / "loop.npy", np.column_stack([white - 0.7 * y, y]))
    options = "--inputs", 1, "--outputs", 2, "--order", 1, "--save", tmp_path / "plant.json"
    result = lqgopt("identify", tmp_path / "loop.npy", *options)
    assert (result.exit_code, "Assumption 2.1" in result.stderr) == (2, True)
    assert float(result.stdout.split("Poles:")[1].split()[0]) == pytest.approx(1.2, abs=0.05)
    assert not (tmp_path / "plant.json").exists()


def test_without_a_holdout_there_is_no_fit(record, tmp_path):
    result = lqgopt("identify", *record, "--H", 5, "--holdout", 0, "--plot", tmp_path / "fit.svg")
    assert "no fit" in result.stdout
    assert "used in the estimate" in (tmp_path / "fit.svg").read_text(encoding="utf-8")


def test_warnings_go_to_standard_error_and_into_the_json(tmp_path):
    np.save(tmp_path / "flat.npy", np.random.default_rng(0).normal(size=(200, 2)) * [0, 1])
    result = lqgopt("identify", tmp_path / "flat.npy", "--inputs", 1, "--outputs", 2, "--json")
    assert result.exit_code == 0
    assert f"warning: {json.loads(result.stdout)['warnings'][0]}" in result.stderr
    assert "not exciting" in result.stderr


@pytest.mark.parametrize(
    ("extra", "message"),
    [
        (("--H", 400), "rig.csv: too few samples"),
        (("--delta", 0), "δ must be"),
        (("--delay", "2s"), "whole numbers"),
        (("--save", "plant.mat"), ".json"),
        (("--plot", "fit.doc"), ".png"),
        (("--encoding", "hex"), "not an encoding"),
    ],
)
def test_bad_input_is_one_message_and_status_2(record, extra, message):
    result = lqgopt("identify", *record, *extra)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert message in result.stderr


def test_a_saved_basis_meets_the_assumption_that_failed(tmp_path):
    plant, saved = tmp_path / "plant.yaml", tmp_path / "saved.json"
    plant.write_text("A: [0.5 4; 0 0.3]\nB: [0; 1]\nC: [1 0]\n")
    before = lqgopt("system", plant, "--save", saved)
    assert before.exit_code == 0
    assert "Assumption 2.3 fails" in before.stdout
    assert "noise model" in before.stdout
    after = json.loads(lqgopt("system", saved, "--json").stdout)
    assert all(each["holds"] for each in after["assumptions"].values())
    assert (after["rho_A"], after["contracting_basis"]) == ("0.5", None)
    offer = json.loads(lqgopt("system", plant, "--json").stdout)["contracting_basis"]
    assert offer["system"] == after["system"]


@pytest.mark.parametrize("B", [1, 0])
def test_an_unstable_plant_is_described_but_not_saved_or_audited(tmp_path, B):
    plant = tmp_path / "plant.json"
    plant.write_text(json.dumps({"A": 1.5, "B": B, "C": 1}))
    assert "ρ(A) = 1.5 is not below 1" in lqgopt("system", plant).stdout
    audit = lqgopt("audit", "--system", plant, "--out", tmp_path / "out")
    assert (audit.exit_code, "A is not stable" in audit.stderr) == (2, True)
    assert lqgopt("system", plant, "--save", tmp_path / "new.json").exit_code == 2
    assert not (tmp_path / "new.json").exists()
