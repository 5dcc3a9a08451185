"""What holds for the whole package: its public names, and no side effects."""

import ast
import doctest
import inspect
import subprocess
import sys
from pathlib import Path

import flint
import mpmath
import numpy as np
import pytest

import lqgopt.reference as ref

from support.systems import SISO, assert_digits


def test_all_lists_exactly_the_exported_names():
    loaded = {name: getattr(ref, name) for name in ref.__all__}
    stub = Path(ref.__file__).with_suffix(".pyi").read_text(encoding="utf-8")
    assert sorted(loaded) == sorted(ast.literal_eval(stub.split("__all__ = ")[1]))
    assert not any(map(inspect.ismodule, loaded.values()))


def test_the_example_in_the_docstring():
    assert doctest.testmod(ref) == (0, 3)


def test_the_printed_formulas_load_no_solver_and_only_two_number_types():
    script = """
import sys
from lqgopt.reference import G_cl, T_c, beta_t, confidence_radii, step_regret_terms, sysid
print(*sys.modules)
"""
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert [name for name in loaded if ".reference.solvers" in name] == []
    numbers = {name.split(".")[-1] for name in loaded if ".reference.numbers." in name}
    assert numbers == {"arithmetic", "linalg", "float64", "rational", "reading"}


def frozen(*arrays):
    """numpy refuses any write to these."""
    for X in arrays:
        X.setflags(write=False)


def tour(numbers):
    """Most of the package, on arguments that cannot be written to."""
    s, noise = SISO.to(numbers), ref.draw_noise(SISO, 32, np.random.default_rng(0)).to(numbers)
    frozen(s.A, s.B, s.C, s.Q, s.R, noise.x_0, noise.w, noise.z, noise.u)
    lqg = ref.solve_lqg(s)
    M = ref.markov_parameters(lqg.model, 5)
    frozen(lqg.P, lqg.K, lqg.L, lqg.Sigma, lqg.Sigma_e, M)
    run = ref.run_lqgopt(s, ref.LqgOptSettings(30, 5, radius_scale=0), noise)
    path, estimate = run.trajectory, ref.sysid(M, 5, 2, 1).model
    frozen(path.y, path.u, path.x_hat, *estimate.matrices)
    admissible, radii = ref.default_admissible_set(s, 5), ref.Radii(0.1, 0.2, 0.3, 0.4)
    region = ref.SearchRegion(s, estimate, radii, admissible, 5)
    assert ref.optimistic_model(region, np.random.default_rng(0), 1)
    return [
        run.regret,
        ref.summed_regret_terms(s, lqg, run.controllers, path.x_hat, path.y, path.u).right_side,
        ref.estimate_arx(path.y, path.u, 5, 1).M_hat[0, 0],
        ref.confidence_membership(estimate, radii, lqg.model).ratio_floor,
        ref.time_varying_predictor(ref.time_varying_models(s, lqg.P, 33), path.y, path.u)[-1, 0],
        ref.solve_lyapunov(s.A, lqg.P)[0, 1],
        ref.check_assumptions(s, 30).Phi.upper,
        ref.sigma_min_closed_loop(s, 5, 30),
    ]


def test_arguments_are_never_written_to():
    assert_digits(tour(ref.FLOAT64), tour(ref.multiprecision(30)), 9)


def test_global_precision_is_neither_read_nor_changed():
    expected = tour(ref.multiprecision(30))
    with mpmath.workprec(11), flint.ctx.workprec(13):
        found = tour(ref.multiprecision(30))
        with pytest.raises(ref.NoSolutionError):
            ref.solve_lqg(ref.make_system(2, 0, 1).to(ref.multiprecision(30)))
        with pytest.raises(ref.PrecisionError), ref.ball_precision(99) as balls:
            ref.solve_lyapunov(balls.array([[2]]), balls.identity(1))
        assert (mpmath.mp.prec, flint.ctx.prec) == (11, 13)
    assert found == expected
