import io
import json
import struct
import zipfile
import zlib
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from lqgopt.checks import load_system, save_system, system_to_json
from lqgopt.checks.inputs.formats.matlab import read_mat
from lqgopt.reference import InputError

from support.damage import damaged_copies

PLANT = {"A": [[0.5, 0.1], [0, 0.3]], "B": [1, 0.25], "C": [1, 0], "R": 2, "sigma_z": 0.001}
EXPECTED = {
    "schema": "lqgopt.system/1",
    "name": "plant",
    "A": [["0.5", "0.1"], ["0", "0.3"]],
    "B": [["1"], ["0.25"]],
    "C": [["1", "0"]],
    "Q": [["1"]],
    "R": [["2"]],
    "sigma_w": "1",
    "sigma_z": "0.001",
    "sigma_u": "1",
}


def mat(variables, **options):
    scipy.io.savemat(file := io.BytesIO(), variables, **options)
    return file.getvalue()


def npz(*unnamed, **arrays):
    np.savez_compressed(file := io.BytesIO(), *unnamed, **arrays)
    return file.getvalue()


def changed(**fields):
    return json.dumps(PLANT | fields)


def load(tmp_path, suffix, content):
    path = tmp_path / f"plant.{suffix}"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return load_system(path)


TOML = 'A = [[0.5, 0.1], [0, 0.3]]\nB = "[1; 0.25]"\nC = [1, 0]\nR = 2\nsigma_z = 1e-3\n'
YAML = "A: [0.5 0.1; 0 0.3]\nB: [1, 1/4]\nC: [1 0]\nR: 2\nsigma_z: 1e-3\ndt: true\n"
GOOD = [
    ("json", changed(D=0, Ts=-1)),
    ("toml", TOML),
    ("yaml", YAML),
    ("mat", mat(PLANT | {"name": "plant"})),
    ("mat", mat({"sys": PLANT}, do_compression=True)),
    ("mat", mat(PLANT, format="4")),
    ("npz", npz(**PLANT, name="plant", dt=True)),
    ("npz", npz(**{key: np.float32(value) for key, value in PLANT.items()})),
    ("TOML", ("[system]\n" + TOML).replace("\n", "\r\n").encode("utf-16")),
    ("yml", YAML.replace("[0.5 0.1; 0 0.3]", "[0.5, 0.1; 0, 0.3]")),
    ("yml", YAML.replace(" [0.5 0.1; 0 0.3]", "\n  - 0.5 0.1\n  - 0 0.3")),
    ("json", json.dumps({key.swapcase(): value for key, value in PLANT.items()})),
    ("json", changed(A="[0.5, ... first\n 0.1 % top\n 0, 0.3];", B="[1 0.25]'")),
    ("json", changed(A="[[0.5, 0.1], [0, 0.3]]", B="[1 .25]")),
    ("json", changed(A="[[0.5 0.1]; [0 0.3]]")),
    ("mat", mat(PLANT | {"A": scipy.sparse.csc_array(PLANT["A"])})),
    ("mat", mat(PLANT | {"A": scipy.sparse.csc_array(PLANT["A"])}, format="4")),
]


@pytest.mark.parametrize(("suffix", "content"), GOOD, ids=range(len(GOOD)))
def test_every_format_gives_the_same_exact_system(tmp_path, suffix, content):
    assert system_to_json(load(tmp_path, suffix, content)) == EXPECTED


@pytest.mark.parametrize("suffix", ["toml", "yaml"])
def test_long_decimals_do_not_pass_through_a_float(tmp_path, suffix):
    text = "A = 0.30000000000000000000001\nB = 1\nC = 1\n"
    system = load(tmp_path, suffix, text.replace(" =", ":") if suffix == "yaml" else text)
    assert system.A[0, 0] == Fraction(3, 10) + Fraction(1, 10**23)


def test_with_one_state_flat_vectors_count_the_channels(tmp_path):
    system = load(tmp_path, "json", '{"A": [0.5], "B": [1, 2], "C": [1, 2, 3]}')
    assert (system.B.shape, system.C.shape) == ((1, 2), (3, 1))


def zipped(content):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("A.npy", content)
    return file.getvalue()


def npy_header(shape):
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(file := io.BytesIO(), header)
    return file.getvalue()


BOMB = zlib.compress(bytes(17 * 2**20))
ALIASES = "note: &a0 [1, 1]\ncitation:\n" + "".join(
    f"  - &a{i + 1} [*a{i}, *a{i}, *a{i}]\n" for i in range(40)
)
BAD = [
    ("json", changed(dt=0), "continuous time.*c2d"),
    ("json", changed(D=0.1), "D is not zero"),
    ("json", changed(Sigma_w=4), "may be a covariance"),
    ("json", changed(a=0.5), "'A' twice"),
    ("json", changed(Q=[[1, 0], [0, 1]]), "weights the outputs"),
    ("json", changed(B=[1, 2, 3]), "B must be 2 × 1"),
    ("json", changed(B=[1, float("nan")]), "B, row 2, column 1: 'NaN'"),
    ("json", changed(A="[0.5 0.1; 0]"), "row 2 has 1"),
    ("json", changed(A="[0,5 0,1; 0 0,3]"), "decimal commas"),
    ("json", changed(A="[0.5 0.1; 0 0.3"), "not closed"),
    ("json", changed(A="[[0.5; 0] [0.1; 0.3]]"), "side by side"),
    ("json", changed(A="eye(2)"), "not a number"),
    ("json", changed(A=[[[0.5]]]), "nested too deeply"),
    ("json", changed(sigma_w=[1, 2]), "one number"),
    ("json", changed(R=10**400), "exponent"),
    ("toml", TOML + "sigma_zz = 1", "did you mean 'sigma_z'"),
    ("toml", TOML[:20], "not valid TOML"),
    ("toml", "a." * 10_000 + "b = 1", "nested too deeply"),
    ("toml", "#" * (2**20 + 1), "larger than 1 MB"),
    ("yaml", YAML + "R: 3", "'R' twice"),
    ("yaml", "A: " + "[" * 100, "nested too deeply"),
    ("yaml", ALIASES + "A: *a40\nB: 1\nC: 1", "nested too deeply"),
    ("yaml", "A: !!python/object/apply:abs [x]\nB: 1\nC: 1", "'x' is not a number"),
    ("mat", mat(PLANT)[:-5], "cut short"),
    ("mat", mat(PLANT | {"A": 0.5j}), "A is complex"),
    ("mat", b"MATLAB 7.3 MAT-file" + bytes(200), "-v7"),
    ("mat", mat({})[:128] + struct.pack("<II", 15, len(BOMB)) + BOMB, "more than 16 MB"),
    ("npz", npz(**PLANT)[:-30], "cut short"),
    ("npz", npz(A=np.array([{}])), "pickled"),
    ("npz", npz(np.eye(2)), "without names"),
    ("npz", npz(**PLANT | {"A": np.zeros((101, 101))}), "more than 100"),
    ("npz", zipped(npy_header((10**6, 10**6))), "cut short"),
    ("npz", zipped(bytes(17 * 2**20)), "more than 16 MB"),
    ("m", "A = 0.5;", "not a system file"),
]


@pytest.mark.parametrize(("suffix", "content", "message"), BAD, ids=[case[2] for case in BAD])
def test_bad_files_are_refused_by_name_and_cause(tmp_path, suffix, content, message):
    with pytest.raises(InputError, match=f"plant.{suffix}: .*{message}"):
        load(tmp_path, suffix, content)


@pytest.mark.parametrize("case", range(7))
def test_damaged_files_load_or_are_refused(tmp_path, case):
    suffix, content = GOOD[case]
    messages = []
    for copy in damaged_copies(content.encode() if isinstance(content, str) else content, 200):
        try:
            load(tmp_path, suffix, copy)
        except InputError as error:
            messages.append(str(error))
    assert len(messages) > 50
    assert all(f"plant.{suffix}: " in message for message in messages)


def test_files_that_matlab_wrote_read_as_in_scipy():
    """scipy ships files from MATLAB 4 to 7.4, in both byte orders."""
    folder = Path(scipy.io.__file__).parent / "matlab" / "tests" / "data"
    kinds = ("double", "matrix", "minus", "multi", "3dmatrix", "string", "unicode")
    paths = [path for kind in kinds for path in folder.glob(f"test{kind}_*.mat")]
    if not paths:
        pytest.skip("this scipy was installed without its test data")
    for path in paths:
        expected = {k: v for k, v in scipy.io.loadmat(path).items() if not k.startswith("__")}
        found = read_mat(path.read_bytes(), 2**20)
        assert found.keys() == expected.keys()
        for name, value in expected.items():
            assert np.array_equal(np.atleast_1d(found[name]), value), path.name


def test_saving_keeps_every_digit_and_never_overwrites(tmp_path):
    system, path = load(tmp_path, "json", changed(R="1/3")), tmp_path / "saved.json"
    save_system(system, path)
    assert system_to_json(load_system(path)) == EXPECTED | {"R": [["1/3"]]}
    with pytest.raises(InputError, match="exists already"):
        save_system(load_system("scalar"), path)
    assert load_system(path).n == 2
