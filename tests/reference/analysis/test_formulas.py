"""Every scalar bound and warm-up term against the second transcription, in each number type."""

import inspect
import math
from dataclasses import fields
from types import SimpleNamespace

import numpy as np
import pytest
import sympy
from flint import arb
from hypothesis import given

import lqgopt.reference as ref
from lqgopt.reference import FLOAT64, multiprecision

from judges import transcription
from support.systems import QUICK, SEEDS, TALL, assert_digits

SAME_NAME = """T_o_statement T_o_proof G_r T_c T_G T_M T_N T_B T_A T_u T_alpha T_beta T_gamma eta_T
    X_w Z U_w Upsilon_w X_ac Upsilon_c Delta_bar X_tilde Y_tilde R_warm
    warmup_excitation adaptive_excitation"""
OURS = {name: name for name in SAME_NAME.split()} | {
    "H_rule": "required_H",
    "warmup_error": "warmup_error_bound",
    "adaptive_error": "adaptive_error_bound",
    "adaptive_error_simplified": "adaptive_error_rate_bound",
}
"""Our name for each of the transcription's formulas."""

FREE = """sigma_w sigma_z sigma_u norm_B norm_C norm_Sigma norm_Sigma_e Phi D Gamma zeta lam S G
    sigma_o sigma_c beta_A beta_B beta_C beta_L Delta_bar G_r eta_T R_warm T_M T_B T_A
    norm_Hankel sigma_n_Hankel sigma_n_N sigma_n_Abar norm_Fbar norm_Cbar"""
HANKEL = ("norm_Hankel", "sigma_n_Hankel", "sigma_n_N", "sigma_n_Abar", "norm_Fbar", "norm_Cbar")


def symbols(seed, **changes):
    """Unrelated values of like size, so that no term of a sum hides behind another."""
    rng = np.random.default_rng(seed)
    s = SimpleNamespace(**{name: rng.uniform(0.3, 2) for name in FREE.split()})
    s.n, s.m, s.p, s.H = rng.permutation([2, 3, 5, 7]).tolist()
    s.T_w, s.t, s.T = sorted(rng.choice(np.arange(8, 40), 3, replace=False).tolist())
    s.rho_A, s.rho, s.upsilon, s.delta = rng.uniform(0.05, 0.7, 4).tolist()
    s.sigma = rng.uniform(0.75, 0.95)
    for name in ("X_w", "Z", "U_w", "Upsilon_w", "X_tilde", "Y_tilde", "X_ac", "Upsilon_c"):
        setattr(s, name, getattr(transcription, name)(s))
    return SimpleNamespace(**vars(s) | changes)


def evaluate(name, s, numbers):
    """Our formula, with each argument taken from the symbol of its name."""
    v = {k: x if isinstance(x, int) else numbers.scalar(x) for k, x in vars(s).items()}
    c = ref.Constants(**{field.name: v[field.name] for field in fields(ref.Constants)})
    v |= {
        "c": c,
        "h": ref.HankelConstants(s.n, s.H, *(v[key] for key in HANKEL)),
        "radii": ref.Radii(*(v[f"beta_{key}"] for key in "ABCL")),
        "Delta": v["Delta_bar"],
        "Upsilon": max(v["Upsilon_w"], v["Upsilon_c"]),
        "c_H": ref.c_H(c, v["Upsilon_w"] * v["X_w"], v["Upsilon_c"] * v["X_ac"]),
    }
    formula = getattr(ref, OURS[name])
    return formula(**{key: v[key] for key in inspect.signature(formula).parameters})


def test_no_formula_of_the_transcription_is_left_out():
    scalar = {
        name
        for name, f in inspect.getmembers(transcription, inspect.isfunction)
        if list(inspect.signature(f).parameters) == ["s"]
    }
    assert scalar - set(OURS) == {"beta_t", "beta_A", "beta_B", "beta_L"}  # See identification/.


@pytest.mark.parametrize("name", OURS)
@QUICK
@given(SEEDS)
def test_against_the_transcription(name, seed):
    s = symbols(seed)
    precise = evaluate(name, s, multiprecision(70))
    assert_digits(precise, getattr(transcription, name)(s), 13)
    assert_digits(evaluate(name, s, FLOAT64), precise, 13)
    with ref.ball_precision(140) as balls:
        ball = evaluate(name, s, balls)
    assert ball.contains(precise)
    assert ball.rel_accuracy_bits() > 120


@pytest.mark.parametrize("name", OURS)
def test_in_sympy(name):
    s = symbols(0)
    exact = evaluate(name, s, ref.SYMBOLIC)
    assert not exact.has(sympy.Float)
    assert_digits(float(exact), getattr(transcription, name)(s), 13)


@pytest.mark.parametrize("numbers", [FLOAT64, multiprecision(30), ref.BALLS])
@pytest.mark.parametrize(
    ("changes", "names"),
    [
        ({"sigma_c": 0.0}, "T_c T_G adaptive_error_simplified"),
        ({"sigma_o": 0.0}, "T_o_statement T_o_proof R_warm warmup_error"),
        ({"Phi": math.inf}, "X_w Upsilon_w Delta_bar T_beta"),
        ({"rho_A": 1.0}, "X_w"),
        ({"rho": 1.25}, "T_u T_gamma X_tilde X_ac Y_tilde Upsilon_c"),
        ({"upsilon": 1.25}, "T_alpha H_rule"),
        ({"sigma": 1.25}, "T_alpha T_beta T_gamma Delta_bar"),
        ({"sigma_n_Abar": 0.0}, "T_A"),
        ({"sigma_n_Abar": 0.0, "T_A": math.inf}, "T_beta T_gamma"),
        ({"sigma_n_Hankel": 0.0, "sigma_n_N": 0.0}, "T_A T_B T_N"),
    ],
)
def test_a_bound_that_says_nothing_is_infinite(numbers, changes, names):
    for name in names.split():
        value = evaluate(name, symbols(1, **changes), numbers)
        assert float(value) == math.inf, name


def test_balls_do_not_guess_a_branch():
    with pytest.raises(ref.PrecisionError):
        evaluate("X_w", symbols(1, rho_A=arb(1, 0.01)), ref.BALLS)


def test_derived_constants():
    s = TALL.to(FLOAT64)
    lqg, admissible = ref.solve_lqg(s), ref.AdmissibleSet(0.3, 0.6, 4, 5, 6)
    c = ref.derive_constants(s, lqg, admissible, 0.55, 1.7, "2.5")
    norms = [np.linalg.norm(X, 2) for X in (s.B, s.C, lqg.Sigma, s.C @ lqg.Sigma @ s.C.T)]
    found = [c.norm_B, c.norm_C, c.norm_Sigma, c.norm_Sigma_e - s.sigma_z**2]
    assert_digits(found, norms, 14)
    assert (c.n, c.m, c.p, c.sigma_w, c.sigma_z, c.sigma_u) == (2, 3, 2, 0.7, 0.5, 1.1)
    assert (c.rho, c.upsilon, c.D, c.Gamma, c.zeta) == (0.3, 0.6, 4, 5, 6)
    assert (c.rho_A, c.Phi, c.lam, c.delta, c.sigma) == (0.55, 1.7, 2.5, 0.05, 0.8)
    for bad in ({"delta": 1}, {"lam": 0}, {"sigma": 0.5}):
        with pytest.raises(ref.InputError):
            ref.derive_constants(s, lqg, admissible, 0.55, 1.7, **bad)


def test_balls_enclose_the_chain_from_a_system_to_its_bounds():
    def chain(numbers):
        s = TALL.to(numbers)
        lqg = ref.solve_lqg(s)
        admissible, h = ref.enclosing_set([lqg.controller]), ref.hankel_constants(lqg.model, 7)
        c = ref.derive_constants(s, lqg, admissible, numbers.spectral_radius(s.A), 2)
        Delta = ref.Delta_bar(c, ref.confidence_radii(h, numbers.scalar("0.01")), 10**6)
        realised = ref.sysid_realisation(lqg.model, 7)
        return [ref.Upsilon_c(c, Delta, 10**6), ref.T_beta(c, h, ref.T_A(h, 3)), *realised.L.flat]

    with ref.ball_precision(160) as balls:
        enclosed = chain(balls)
    for ball, value in zip(enclosed, chain(multiprecision(90)), strict=True):
        assert ball.contains(value)
        assert ball.rel_accuracy_bits() > 100
