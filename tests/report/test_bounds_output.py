"""What `lqgopt bounds` prints."""

import io
import json
from dataclasses import replace
from decimal import Decimal

import pytest
from rich.console import Console

from lqgopt.bounds import least_horizon, solve_guarantee
from lqgopt.reference.control.system import make_system
from lqgopt.report.terminal.bounds import bounds_json, print_bounds

SCALAR = make_system("0.5", 1, 1, name="scalar")
SLOW = make_system("0.95", 1, 1, R=100, sigma_z="0.01")
WIDE = make_system("0.3", [[1, 2]], 1)
TERMS = {"T_A", "T_B", "T_c", "T_o", "T_u", "T_M", "T_N", "T_alpha", "T_beta", "T_gamma", "T_G"}


def document(system, T, digits=15):
    result = bounds_json(solve_guarantee(system, T, digits=digits), least_horizon(system), digits)
    return json.loads(json.dumps(result, allow_nan=False))


def text(system, T, width=200, digits=15, **options):
    console = Console(file=io.StringIO(), width=width)
    guarantee = solve_guarantee(system, T, digits=digits, **options)
    print_bounds(console, guarantee, least_horizon(system, **options), digits, details=True)
    return console.file.getvalue()


def test_json_has_the_promised_keys_and_types():
    found = document(SCALAR, "1e6")
    assert found["schema"] == "lqgopt.bounds/1"
    assert type(found["H"]) is int
    assert found["vacuous"] is True
    assert set(found["components"]) == TERMS
    assert set(found["radii"]) == {"beta_A", "beta_B", "beta_C", "beta_L"}
    assert found["least_horizon"]["T"] is None
    assert found["least_horizon"]["limit"] == "1e+100"
    reals = [found[key] for key in ("T", "T_w", "sigma_o", "sigma_c", "required_H", "error")]
    for group in ("components", "radii", "norms", "constants", "hankel", "T_o_forms"):
        reals += found[group].values()
    assert all(type(value) is str and Decimal(value) > 0 for value in reals)
    assert Decimal(found["T_w"]) == max(map(Decimal, found["components"].values()))


def test_json_has_the_digits_asked_for():
    Sigma = (1 + Decimal(65).sqrt()) / 8
    assert document(SCALAR, 10, digits=24)["constants"]["norm_Sigma"] == f"{Sigma:.24g}"


def test_infinity_is_a_word_with_a_reason():
    found = document(WIDE, 100)
    assert (found["T_w"], found["components"]["T_c"], found["sigma_c"]) == ("inf", "inf", "0")
    shown = text(WIDE, 100)
    assert "T_w > T" in shown
    assert "Infinite terms dominate: T_c, T_G." in shown
    assert "more inputs than states" in shown


def test_the_printed_least_horizon_can_be_passed_back():
    T = document(SLOW, 1000)["least_horizon"]["T"]
    assert document(SLOW, T)["applies"] is True
    shown = text(SLOW, T)
    assert "T_w ≤ T" in shown
    assert "is not vacuous" in shown
    assert T in shown


def test_text_states_the_verdict_and_every_term():
    shown = text(SCALAR, "1e6")
    assert "T_w > T: the guarantee is vacuous" in shown
    assert "T_c dominates" in shown
    assert "No horizon up to 1e100" in shown
    assert TERMS <= set(shown.split())


def test_a_warm_up_that_fits_is_no_guarantee_if_H_is_too_short():
    shown = text(SCALAR, "1e90", H=3)
    assert "but a hypothesis of Theorem 3.1 fails" in shown
    assert "H = 3 does not meet the rule" in shown


def test_a_narrow_terminal_cuts_no_digits():
    assert "…" not in text(SCALAR, 10, width=40, digits=24)


@pytest.mark.parametrize("name", ["[/bold]", "[link=x]a[/link]", ":smile:", "a\\"])
def test_a_name_is_not_markup(name):
    assert text(replace(SCALAR, name=name), 10).startswith(name + " (n = 1")


def test_control_characters_in_a_name_are_spelt_out():
    system = replace(SCALAR, name="a\x1b[2J\r\nb\x9b\u202e\ud800c")
    assert text(system, 10).startswith(r"a\x1b[2J\r\nb\x9b\u202e\ud800c (n = 1")
    assert document(system, 10)["system"]["name"] == system.name
