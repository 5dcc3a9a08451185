"""System files that hold more than a system, or less than its names."""

import json
import shutil
import subprocess
from fractions import Fraction

import numpy as np
import pytest
import scipy.io

from lqgopt.checks import as_system, read_system
from lqgopt.checks.inputs.formats.documents import parse_json
from lqgopt.checks.inputs.spelling import suggestion
from lqgopt.reference import FLOAT64, InputError

PLANT = {"A": [[0.5, 0.1], [0, 0.3]], "B": [[1], [0.25]], "C": [[1, 0]]}
SCRIPT = """
    pkg load control
    A = [0.5 0.1; 0 0.3]; B = [1; 0.25]; C = [1 0]; D = 0;
    save -ascii ascii.mat A B C; save -ascii -double -tabs ascii.txt A B C D
    A = sparse(A); D = []; Q = eye(1); c = 3; r = 0.2; g = 9.81; t = 0:0.1:1; f = @(x) x; E = 2e9;
    save text.mat; save -binary binary; save -zip text.gz; save -v7 v7.mat A B C D Q c r t
    sys = ss(full(A), B, C, 0, 0.1); save ss.txt sys t; save -binary ss.bin sys
    clear; Ts = 0.3; A = [0 1; -4 -0.5]; B = [0; 2]; C = [1 0]; sys = ss(A, B, C, 0);
    sysd = c2d(sys, Ts); [Ad, Bd] = ssdata(sysd); G = tf(sys); [num, den] = tfdata(c2d(G, Ts));
    save both.txt; save objects.txt sys sysd; save continuous.txt sys Ts; save tf.txt G Ts
    save cells.txt num den Ts; F = filt([0 num{1}(end-1:end)], den{1});
    save filt.txt F; expected = [C * Bd, C * Ad * Bd, C * Ad^2 * Bd];
    save -ascii -double markov.txt expected
"""


@pytest.fixture(scope="module")
def octave(tmp_path_factory):
    if not shutil.which("octave"):
        pytest.skip("Octave is not installed")
    folder = tmp_path_factory.mktemp("plants")
    done = subprocess.run(["octave", "-qf", "--eval", SCRIPT], cwd=folder, capture_output=True)
    if b"package control is not installed" in done.stderr:
        pytest.skip("Octave's control package is not installed")
    return folder


def matrices(loaded):
    return {key: getattr(loaded.system.to(FLOAT64), key).tolist() for key in "ABC"}


def written(tmp_path, content, name="plant.json"):
    path = tmp_path / name
    if name.endswith(".mat"):
        scipy.io.savemat(path, content)
    else:
        path.write_text(content if isinstance(content, str) else json.dumps(content))
    return path


@pytest.mark.parametrize(
    "name",
    ["ascii.mat", "ascii.txt", "text.mat", "binary", "text.gz", "v7.mat", "ss.txt", "ss.bin"],
)
def test_a_plant_however_octave_saves_it(octave, name):
    loaded = read_system(octave / name)
    assert matrices(loaded) == PLANT
    assert loaded.system.R.tolist() == [[1]]


@pytest.mark.parametrize(
    ("name", "sample_time"),
    [(name, None) for name in ("both", "objects", "continuous", "tf", "cells", "filt")]
    + [("both", 0.3), ("objects", 0.3)],
)
def test_the_sampled_plant_is_that_of_octaves_c2d(octave, name, sample_time):
    system = read_system(octave / f"{name}.txt", sample_time).system.to(FLOAT64)
    markov = [(system.C @ np.linalg.matrix_power(system.A, k) @ system.B).item() for k in range(3)]
    assert markov == pytest.approx(np.loadtxt(octave / "markov.txt"), rel=1e-12)


@pytest.mark.parametrize("name", ["plant.json", "plant.mat"])
def test_other_variables_are_ignored_by_name(tmp_path, name):
    loaded = read_system(written(tmp_path, PLANT | {"D": [], "x0": [1, 0], "mass": 2}, name))
    assert matrices(loaded) == PLANT
    assert "These are ignored: x0, mass." in loaded.notes


@pytest.mark.parametrize("name", ["plant.json", "plant.mat"])
@pytest.mark.parametrize("key", ["sigmaw", "sigma_v", "simga_z", "sampel_time", "continous"])
def test_a_misspelt_key_is_never_dropped(tmp_path, name, key):
    with pytest.raises(InputError, match=f"unknown key '{key}'"):
        read_system(written(tmp_path, PLANT | {key: 1}, name))


@pytest.mark.parametrize("key", ["Qk", "R1", "Q_kalman", "process_noise", "sigma", "sigma_v", "w"])
def test_a_typed_name_like_a_noise_level_is_refused_with_no_guess(key):
    with pytest.raises(InputError, match=f"unknown key '{key}'. Noise is given by"):
        read_system(PLANT | {key: 1})


def test_hints_do_not_lead_to_another_quantity():
    keys = ["A", "D", "Q", "R", "sigma_w", "sigma_z"]
    assert {suggestion(word, keys) for word in ("Qn", "Ad", "Rn", "sigma_v")} == {"."}
    assert suggestion("q", keys) == "; did you mean 'Q'?"
    with pytest.raises(InputError, match="unknown key 'x0'"):
        as_system(PLANT, x0=1)


def test_a_hint_says_what_its_key_means():
    with pytest.raises(InputError, match="'sigma_w', the standard deviation"):
        read_system(PLANT | {"sigma_w2": 4})
    with pytest.raises(InputError, match="'sample_time', the time between samples"):
        read_system(PLANT | {"sample_rate": 100})


@pytest.mark.parametrize(
    "plant", [PLANT, {"sys": PLANT}, {"num": [1, -0.275], "den": [1, -0.8, 0.15], "C": 1e-6}]
)
def test_a_scripts_constants_are_not_taken_for_matrices(tmp_path, plant):
    constants = {"a": 0.1, "b": 2, "c": 3, "d": 4, "r": 5, "G": 80e9, "N": 1000}
    system = read_system(written(tmp_path, plant | constants, "plant.mat")).system
    assert (system.C @ system.A @ system.B).item() == Fraction("0.525")
    assert (system.R.item(), system.sigma_w) == (1, 1)


def test_sampled_matrices_under_their_usual_names():
    loaded = read_system({"Ad": PLANT["A"], "Bd": PLANT["B"], "C": PLANT["C"], "Dd": 0})
    assert matrices(loaded) == PLANT
    assert "The plant is Ad, Bd, C, Dd, in discrete time." in loaded.notes
    with pytest.raises(InputError, match="does not seem to be A sampled"):
        read_system(PLANT | {"Ad": [[0, 0], [0.1, 0]], "Bd": [0, 1]})


def test_a_table_of_the_plant_is_merged_with_what_is_beside_it(tmp_path):
    assert read_system(written(tmp_path, {"sys": PLANT, "R": 2}, "plant.mat")).system.R.item() == 2
    with pytest.raises(InputError, match="has 'Q' inside 'noise'"):
        read_system({"system": PLANT, "noise": {"Q": 2}})
    with pytest.raises(InputError, match=r"several plants \(one, two\)"):
        read_system({"one": PLANT, "two": PLANT})


@pytest.mark.parametrize("text", ["0.5\n1\n1\n0.1\n", "0.5 1\n1 0\n", "1 2\n" * 50])
def test_nameless_rows_that_fit_no_one_plant_are_refused(tmp_path, text):
    with pytest.raises(InputError, match="without names"):
        read_system(written(tmp_path, text, "plant.txt"))


def test_typed_json_may_have_comments_and_trailing_commas(tmp_path):
    text = """// A lag.
    {"name": "a // b, ] /* c */ \\" #", /* "A": 0.9,
    */ "A": [[0.5,],], # the pole
     "B": 1, "C": 1, // last
    }"""
    system = read_system(written(tmp_path, text)).system
    assert (system.name, system.A.item()) == ('a // b, ] /* c */ " #', Fraction(1, 2))
    with pytest.raises(InputError, match="not valid JSON at line 4"):
        read_system(written(tmp_path, text.replace('"B": 1', '"B": ')))
    with pytest.raises(InputError, match="not valid JSON"):
        read_system(written(tmp_path, json.dumps(PLANT) + " /* cut short"))
    with pytest.raises(InputError, match="not valid JSON"):
        parse_json("[1,]")
