"""The adapter, with the real Octave."""

import shutil
import sys
from pathlib import Path

import pytest

from lqgopt.checks.oracle import CommandCandidate, OctaveCandidate, check_candidate
from lqgopt.reference import InputError

pytestmark = pytest.mark.skipif(not shutil.which("octave-cli"), reason="there is no Octave")

EXAMPLES = Path(__file__).parents[3] / "examples" / "octave"
RUN = """
function out = op_lqgopt(g)
  pkg load control
  if ~isfield(g, 'models') || ~strcmp(g.filter_switch, 'carry')
    error('lqgopt:unsupported', 'only supplied models');
  end
  s = g.system; x = g.noise.x_0; guess = 0 * x; out.M_hat = {}; y = []; u = [];
  out.J_star = op_lqg(g).J
  for t = 0:size(g.noise.z, 1) - 1
    y(t + 1, :) = s.C * x + g.noise.z(t + 1, :)';
    if t == g.T_w * 2^numel(out.M_hat)
      lagged = @(X) cell2mat(arrayfun(@(k) X(g.H + 1 - k:t + 1 - k, :), 1:g.H, 'Uniform', 0));
      Phi = [lagged(y), lagged(u)];
      out.M_hat{end + 1} = y(g.H + 1:end, :)' * Phi / (Phi' * Phi + g.lambda * eye(columns(Phi)));
      m = g.models(numel(out.M_hat));
      W = m.C' * s.Q * m.C;
      [~, ~, K] = dare(m.A, m.B, (W + W') / 2, s.R);
    end
    if t < g.T_w
      u(t + 1, :) = g.noise.u(t + 1, :);
    else
      x_hat = guess + m.L * (y(end, :)' - m.C * guess);
      u(t + 1, :) = -K * x_hat;
      guess = m.A * x_hat + m.B * u(end, :)';
    end
    x = s.A * x + s.B * u(end, :)' + g.noise.w(t + 1, :)';
  end
  out.y = y; out.u = u; out.plant = ss(s.A, s.B, s.C, 0, 1);
  out.regret = trace(y * s.Q * y') + trace(u * s.R * u') - rows(y) * out.J_star;
end
"""


def test_octaves_own_dare_and_dlqe():
    result = check_candidate(OctaveCandidate(EXAMPLES), ops=["dare", "lqg"])
    assert [outcome.message for outcome in result.failures] == []
    assert len(result.judged) > 80


def test_structs_cells_text_and_series_cross_and_a_function_may_print(tmp_path):
    folder = tmp_path / "it's mine"
    shutil.copytree(EXAMPLES, folder)
    (folder / "op_lqgopt.m").write_text(RUN)
    ids = ["lqgopt/given-models-carry", "lqgopt/carried-state", "lqgopt/n1-m1-p1", "markov/one-lag"]
    assert check_candidate(OctaveCandidate(folder), ids=ids).counts() == {
        "passed": 2,
        "unsupported": 2,
    }


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("out.X = given.Z;", "(op_dare, line 2)"),
        ("out.X = no_such_name;", "'no_such_name' undefined"),
        ("out.X = (;", "parse error"),
        ("exit(3);", "exited with status 3"),
        ("out.X = 1;", "must refuse"),
    ],
)
def test_a_mistake_is_no_refusal(body, message, tmp_path):
    (tmp_path / "op_dare.m").write_text(f"function out = op_dare(given)\n{body}\nend\n")
    outcome = check_candidate(OctaveCandidate(tmp_path), ids=["dare/no-input"]).earliest
    assert message in outcome.message
    assert f"--octave {tmp_path}" in outcome.reproduce


def test_a_folder_without_ops_is_bad_input(tmp_path):
    with pytest.raises(InputError, match=r"op_dare\.m"):
        OctaveCandidate(tmp_path)


def test_a_program_that_reads_past_the_line_is_not_blamed_for_its_flushing():
    reader = "import sys; input(); sys.stdin.read(1); print('{}', flush=True)"
    slow = CommandCandidate([sys.executable, "-S", "-c", reader], timeout=1)
    assert "fgetl" in check_candidate(slow, ids=["dare/two-roots"]).earliest.message
