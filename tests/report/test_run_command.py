import json

import pytest
from typer.testing import CliRunner

from lqgopt.report.cli import app


def run(*arguments):
    return CliRunner().invoke(app, ["run", *arguments])


def test_one_policy_has_its_keys_at_the_top():
    document = json.loads(run("scalar", "--horizon", "5e3", "--warmup", "1e3", "--json").stdout)
    assert (document["schema"], document["policy"]) == ("lqgopt.run/1", "lqgopt")
    assert float(document["J_star"]) == pytest.approx(2.21267, abs=1e-5)
    assert [epoch["start"] for epoch in document["epochs"]] == [1000, 2000, 4000]
    for key in ("regret", "expected_regret"):
        parts = [float(phase[key]) for phase in (document["warm_up"], *document["epochs"])]
        assert float(document[key]) == pytest.approx(sum(parts))
    assert document["epochs"][0]["optimality"] in ("global", "first-order", "local")


def test_a_comparison_prints_tables_and_saves_a_plot(tmp_path):
    policies = ["--policy", "dither", "--policy", "optimal", "--policy", "lqgopt:oracle:1e-4"]
    options = ["--details", "--engine", "asymptotic", "--plot", str(tmp_path / "a.png")]
    result = run("scalar", "--horizon", "1e16", *policies, *options)
    assert result.exit_code == 0
    for words in ("an approximation", "practical default", "β_L", "One epoch in 2", "optimal"):
        assert words in result.stdout
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--horizon", "soon"], "the horizon"),
        (["--horizon", "1e9", "--plot", "a.gif"], ".png"),
        (["--horizon", "100", "--policy", "[bold]"], "'[bold]'"),
    ],
)
def test_bad_input_exits_with_2(arguments, words):
    result = run("scalar", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert words in result.stderr


def test_linear_regret_is_explained_and_the_advice_shows_root_T():
    run = CliRunner().invoke
    *_, why, advice, _ = run(app, ["run", "scalar", "--horizon", "1e5"]).stdout.splitlines()
    assert "growing linearly" in why
    command = advice.partition(": lqgopt ")[2].split()
    epochs = json.loads(run(app, [*command, "--json"]).stdout)["epochs"]
    first, last = (float(epochs[i]["expected_regret"]) for i in (-10, -2))
    assert last / first == pytest.approx(2**4, rel=0.1)
