import gzip
import shutil
import struct
import subprocess

import numpy as np
import pytest

from lqgopt.checks.inputs.formats.matlab import read_mat
from lqgopt.checks.inputs.formats.octave import is_octave, read_octave
from lqgopt.checks.inputs.formats.variables import Unreadable
from lqgopt.reference import InputError

from support.damage import damaged_copies

LIMIT = 2**20
ARRAYS = {
    "0.1": [[0.1]],
    "[1 2 3; 4 5 6.5]": [[1, 2, 3], [4, 5, 6.5]],
    "[NA NaN -Inf]": [[np.nan, np.nan, -np.inf]],
    "0:0.1:0.3": [[0, 0.1, 0.2, 0.3]],
    "5:-2:0": [[5, 3, 1]],
    "1:0": np.empty((1, 0)),
    "[]": np.empty((0, 0)),
    "(1:9000) + zeros(1, 9000)": [np.arange(1, 9001)],
    "2 * eye(2, 3)": [[2, 0, 0], [0, 2, 0]],
    "eye(3)(:, [2 3 1])": [[0, 0, 1], [1, 0, 0], [0, 1, 0]],
    "sparse([1 0 2; 0 0 3])": [[1, 0, 2], [0, 0, 3]],
    "sparse([true false])": [[1, 0]],
    "sparse(2, 2)": np.zeros((2, 2)),
    "true": [[1]],
    "[true true; false true]": [[1, 1], [0, 1]],
    "int32([1 -2; 3 4])": [[1, -2], [3, 4]],
    "single([0.1 0.2])": np.float32([[0.1, 0.2]]),
    "reshape(1:12, 2, 3, 2)": np.arange(1, 13).reshape((2, 3, 2), order="F"),
}
OTHERS = """
    a_complex = [1i 2]; a_structs = struct('a', {1, 2}); text = "two\\n# name: lines";
    rows = ['ab'; 'cd']; nest.inner.B = [1; 2]; nest.label = ''; list = {1, 'a'; [1 2], {3}};
    huge = speye(2000); global shared; shared = 4;
"""
SAVES = ("-text", "-binary", "-zip", "-binary -zip", "-v7")
TEXT = b"""# Created by Octave 7.3.0
# name: M
# type: matrix
# rows: 2
# columns: 2
 1 2
 3 4


# name: x
# type: scalar
5
"""


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """The same workspace, as Octave itself saves it in each format."""
    if not shutil.which("octave"):
        pytest.skip("Octave is not installed")
    folder = tmp_path_factory.mktemp("octave")
    script = "".join(f"v{i} = {value};" for i, value in enumerate(ARRAYS)) + OTHERS
    script += "save -v7 4.mat; a_function = @(x) x + v0; a_handle = @sin;"
    script += "".join(f"save {option} {i}.mat;" for i, option in enumerate(SAVES[:4]))
    subprocess.run(["octave", "-qf", "--eval", script], cwd=folder, capture_output=True, check=True)
    return {option: (folder / f"{i}.mat").read_bytes() for i, option in enumerate(SAVES)}


@pytest.mark.parametrize("option", SAVES)
def test_what_octave_saves_is_read(saved, option):
    assert is_octave(saved[option]) == (option != "-v7")
    found = read_mat(saved[option], LIMIT)
    for i, (expression, expected) in enumerate(ARRAYS.items()):
        assert np.array_equal(found[f"v{i}"], expected, equal_nan=True), expression
    assert (found["text"], found["rows"], found["shared"]) == ("two\n# name: lines", "ab\ncd", 4)
    assert found["nest"]["inner"]["B"].tolist() == [[1], [2]]
    assert (found["list"].shape, found["list"].items[2]) == ((2, 2), "a")
    unreadable = {name for name, value in found.items() if isinstance(value, Unreadable)}
    functions = set() if option == "-v7" else {"a_function", "a_handle"}
    assert unreadable == {"a_complex", "a_structs", "huge", "list"} | functions


@pytest.mark.parametrize("option", SAVES[:2])
def test_damaged_files_are_read_or_refused(saved, option):
    refused = 0
    for copy in damaged_copies(saved[option], 60):
        try:
            read_octave(copy, LIMIT)
        except InputError:
            refused += 1
    assert refused > 10


@pytest.mark.parametrize(
    "data",
    [
        TEXT,
        TEXT.replace(b"\n", b"\r\n"),
        TEXT.decode().encode("utf-16"),
        TEXT.partition(b"\n")[2].strip(),
        gzip.compress(TEXT),
    ],
    ids=["plain", "crlf", "utf-16", "bare", "gzip"],
)
def test_text_is_read_as_editors_leave_it(data):
    assert is_octave(data)
    found = read_octave(data, LIMIT)
    assert {name: value.tolist() for name, value in found.items()} == {
        "M": [[1, 2], [3, 4]],
        "x": [[5]],
    }


def test_big_endian_binary_is_read():
    data = b"Octave-1-B\1" + struct.pack(">i1si2Bi6sBd", 1, b"x", 0, 0, 255, 6, b"scalar", 7, 0.25)
    assert read_octave(data, LIMIT)["x"] == 0.25


@pytest.mark.parametrize("row", [b"", b" 3\n", b" 3 4\n 5 6\n", b" 3 four\n"])
def test_a_matrix_that_does_not_match_its_size_is_refused(row):
    with pytest.raises(InputError, match="lacks 2 × 2 numbers at line 6"):
        read_octave(TEXT.replace(b" 3 4\n", row), LIMIT)


def test_a_table_with_comments_is_not_taken_for_octave():
    assert not is_octave(b"# name: tank test\n# columns: u y\n1 2\n")
    assert not is_octave(gzip.compress(b"u,y\n1,2\n"))
