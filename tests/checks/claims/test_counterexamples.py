"""Each stand-alone counterexample succeeds without lqgopt, and fails on a harmless instance."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

CLAIMS = Path(__file__).resolve().parents[3] / "checks" / "claims"
SCRIPTS = sorted(CLAIMS.glob("*/*/counterexamples/*.py"))
ALLOWED = {*sys.stdlib_module_names, "flint", "mpmath", "numpy", "scipy", "sympy"}
MAX_LINES = 60
WITHOUT_LQGOPT = (
    "import runpy, sys; sys.modules['lqgopt'] = None; "
    "runpy.run_path(sys.argv[1], run_name='__main__')"
)

HARMLESS = {
    "closed-loop-distance": {"A_MODEL": "arb('0.899999999999')"},
    "closed-loop-rank": {"H": "11"},
    "covering-number": {"EPSILON": "Rational(1, 2)"},
    "cross-terms": {"PREDICTION": "0", "Y": "0"},
    "ellipsoid-factor": {"LAMBDA": "1"},
    "hankel-columns": {"D_1": "1", "D_2": "3"},
    "inherited-state": {"SIGMA_U": "arb(1)"},
    "inverse-norm": {"N": "1"},
    "open-loop-covariance": {"A": "arb('0.1')", "B": "arb(1)", "C": "arb(1)", "H": "3"},
    "self-normalised-metric": {"M": "arb(10)"},
    # Sigma = 3/2 and F^2 = 3/10, so B^2 + F^2 = C^2: the system is in SysId's basis already.
    "sysid-basis": {"A": "(arb(5) / 6).sqrt()", "B": "arb('0.7').sqrt()"},
    "transient-growth": {"COUPLING": "0"},
    "two-forms-of-t-o": {"H": "3", "DELTA": "arb('1e-6')"},
    "two-radii": {"C_MODEL": "arb('0.95')"},
    "warm-up-length": {"R": "100", "SIGMA_Z": "arb('0.01')", "HORIZONS": "(10**200,)"},
    "warm-up-state": {"A": "arb('0.9')"},
    "wrong-singular-value": {"ERRORS": "('0.008', '-0.02', '0.029', '-0.02', '0.008', '0', '0')"},
    # These claims fail on every instance, so the line that they get wrong is repaired instead.
    "closed-loop-excitation": {"DITHER": "1"},
    "no-martingale": {"STRIDE": "H"},  # Windows that share no sample have independent inputs.
    "open-loop-index": {"W_LAG": "0"},
    "policy-changes": {"POWER": "2"},
    "unrolled-recursion": {"W": "(1, -2, 3)", "Z": "(2, 0, -1)", "LAG": "0"},
}

each_script = pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.stem)


def run(script: Path) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, "-I", "-c", WITHOUT_LQGOPT, str(script)]
    return subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)


def with_instance(source: str, values: dict[str, str]) -> str:
    """The script with new right sides in these `NAME = value` lines, each of which occurs once."""
    tree = ast.parse(source)
    assignments = [node for node in tree.body if isinstance(node, ast.Assign)]
    for name, value in values.items():
        (line,) = (node for node in assignments if ast.unparse(node.targets[0]) == name)
        line.value = ast.parse(value, mode="eval").body
    return ast.unparse(tree)


def assert_hypotheses_hold(result: subprocess.CompletedProcess[str]) -> None:
    assert result.stderr == ""
    assert result.stdout.isascii()
    assert "Hypothesis holds:" in result.stdout
    assert "Hypothesis FAILS:" not in result.stdout


def test_every_script_has_a_harmless_instance():
    assert sorted(script.stem for script in SCRIPTS) == sorted(HARMLESS)


def test_lqgopt_cannot_be_imported_where_the_scripts_run(tmp_path):
    script = tmp_path / "script.py"
    script.write_text("import lqgopt\n")
    assert "ModuleNotFoundError" in run(script).stderr


@each_script
def test_a_script_is_short_and_imports_only_what_is_allowed(script):
    source = script.read_text(encoding="ascii")
    tree, imported = ast.parse(source), set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            imported |= {alias.name.split(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            imported.add("." if node.level else node.module.split(".")[0])
    assert imported <= ALLOWED
    assert ast.get_docstring(tree)
    assert len(source.splitlines()) <= MAX_LINES


@each_script
def test_a_script_breaks_its_claim(script):
    result = run(script)
    assert_hypotheses_hold(result)
    assert result.returncode == 0


@each_script
def test_a_script_finds_nothing_on_a_harmless_instance(script, tmp_path):
    copy = tmp_path / script.name
    copy.write_text(with_instance(script.read_text(encoding="ascii"), HARMLESS[script.stem]))
    result = run(copy)
    assert_hypotheses_hold(result)
    assert result.returncode == 1
