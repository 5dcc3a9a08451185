import math

import pytest

from lqgopt.bounds import repaired_values, solve_guarantee
from lqgopt.reference import make_system


def test_repaired_values_of_a_scalar_system_follow_their_closed_forms():
    g = solve_guarantee(make_system("0.5", 1, 1), "1e6", H=5)
    values = {name: float(value) for name, value in repaired_values(g).items()}
    assert values["X_w"] == pytest.approx(float(g.norms["X_w"]) / 0.5)

    T_w, Sigma_e = float(g.T_w), (9 + math.sqrt(65)) / 8
    volume = 5 * math.log(1 + T_w * values["Upsilon_w"] ** 2 / 2)
    root_beta = math.sqrt(2 * Sigma_e * (math.log(20) + volume)) + float(g.S) + math.sqrt(5) / 1e6
    assert values["R_warm"] == pytest.approx(math.sqrt(2) * root_beta / values["sigma_o"])
    assert values["T_B"] == pytest.approx(values["R_warm"] ** 2 * 100 / float(g.hankel.sigma_n_N))
    assert values["sigma_o"] < g.sigma_o
    assert "T_c" not in values


@pytest.mark.parametrize("A", [[["0.5", 1], [0, "0.5"]], [["0.5", "0.1"], [0, 0]]])
def test_what_is_infinite_as_printed_stays_infinite(A):
    g = solve_guarantee(make_system(A, [[0], [1]], [[1, "0.3"]]), "1e6", H=5)
    values = repaired_values(g)
    assert g.components["T_A"] == values["T_A"] == math.inf
    assert not any(math.isnan(value) for value in values.values())
