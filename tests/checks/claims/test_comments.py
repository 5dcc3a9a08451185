"""The worked examples of errata.html, done again in exact arithmetic and without the reference."""

import numpy as np
import pytest
from sympy import Matrix, Rational, simplify, symbols, zeros

from lqgopt.checks import all_claims
from lqgopt.checks.claims.common.worked_plant import exact, worked_plant

A, WEIGHT = Rational(1, 2), Rational(7, 8)
K, L = Rational(1, 4), Rational(1, 2)
G_2, G_3 = Matrix([[A, -K], [L * A, (1 - L) * (A - K) - L * K]]), Matrix([[1, 0], [L, L]])


def words(id):
    return " ".join(f"{passage.text} {passage.formula}" for passage in all_claims()[id].comment())


def G_cl(H):
    """Eq. (24)."""
    blocks = [Matrix([[1, 1], [-K * L, -K * L]])]
    blocks += [Matrix([[1, 0], [0, -K]]) * G_2**j * G_3 for j in range(1, H)]
    G = zeros(2 * H, 4 * H)
    for i in range(H):
        G[2 * i : 2 * i + 2, 2 * i : 2 * (i + H)] = Matrix.hstack(*blocks)
    return G


def test_the_gains_and_the_tie():
    assert A**2 + WEIGHT - A**2 / (1 + 1) == 1  # Both Riccati equations, at P = Σ = 1.
    x, y = symbols("x y")
    u, later = -K * x, -K * ((1 - L) * (A * x - K * x) + L * y)
    assert simplify(later - (u - y) / 8) == 0
    least = np.linalg.svd(np.array(G_cl(3), float), compute_uv=False)[-1]
    for part in ["P = 1 and Σ = 1, so K = 1/4 and L = 1/2", r"(1/8) \, u_{t-1} - (1/8) \, y_t"]:
        assert part in words("gcl-covariance")
    assert f"G^cl is {least:.2g}," in words("gcl-covariance")


def test_sysid_takes_the_root_of_the_singular_value():
    near, far = ((float(A * L) ** 2 + B**2) ** 0.25 for B in (1, 100))
    assert rf"\approx {near:.4g}," in words("same-basis")
    assert f"B = 100 SysId returns {far:.4g}." in words("same-basis")


@pytest.mark.parametrize("H", [3, 4, 9, 20])
def test_only_one_block_of_the_tie_survives_truncation(H):
    v = Matrix([[Rational(1, 8), 1, 0, Rational(-1, 8), *[0] * (2 * H - 4)]])
    block = [Rational(x, 16 * 4**H) for x in (H, 2 - H)]
    assert list(v * G_cl(H)) == [0] * (2 * H) + block + [0] * (2 * H - 2)
    assert "4^{−H}(H, 2 − H)/16" in words("warmup-length")


def test_the_floor_on_the_warm_up():
    assert 4**19 < 10**12 <= 4**20
    assert 10**48 < 2048 * 4**80 // 20**2 < 10**49
    assert "T^{8}. At T = 1e6 it gives H ≥ 20 and T_w > 1e48." in words("warmup-length")


def test_the_twins_and_their_picture():
    assert Rational(-1, 2) + 3 * K == A - K
    assert "its twin (−1/2, −3, 1)" in words("twin-plants")
    (panels,) = (p.panels for p in all_claims()["twin-plants"].comment() if p.panels)
    pulse, optimal, dithered = (np.array(list(p.series.values()), float) for p in panels)
    assert pulse[:, :3].tolist() == [[0, 1, 0.5], [0, -3, 1.5]]
    assert optimal[0] == pytest.approx(optimal[1], abs=1e-12)
    assert optimal[0].std() > 0.5
    assert abs(dithered[0] - dithered[1]).max() > 1


def test_a_number_that_is_no_small_fraction_is_not_shown_as_one():
    with pytest.raises(ValueError, match="not a small fraction"):
        exact(worked_plant()[0].sigma_w)


def test_each_finding_is_for_a_check_of_its_claim_and_each_fault_has_one_headline():
    claims = all_claims().values()
    assert [c.id for c in claims if not c.finding.keys() <= {x.name for x in c.checks}] == []
    causes = sorted({claim.cause for claim in claims if claim.cause})
    assert sorted(claim.cause for claim in claims if claim.headline) == causes
