import json
from fractions import Fraction

import pytest

from lqgopt.checks import example_names, load_system, system_to_json
from lqgopt.reference import InputError

TEXT = """{"name": "Kessel für Öl", "A": [[0.1, "1/3"], [-2e-1, 0.30000000000000000000001]],
 "B": [[1], ["0.5"]], "C": [[1, 2]], "sigma_z": 0.25}"""


def load(tmp_path, content, encoding="utf-8"):
    path = tmp_path / "plant.json"
    path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
    return load_system(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_decimals_are_exact_in_every_encoding(tmp_path, encoding):
    system = load(tmp_path, TEXT.replace("\n", "\r\n"), encoding)
    assert system.name == "Kessel für Öl"
    assert system.A.tolist() == [
        [Fraction(1, 10), Fraction(1, 3)],
        [Fraction(-1, 5), Fraction(3, 10) + Fraction(1, 10**23)],
    ]
    assert (system.Q.tolist(), system.sigma_w, system.sigma_z) == ([[1]], 1, Fraction(1, 4))


def test_a_written_system_reads_back_exactly(tmp_path):
    system = load(tmp_path, TEXT)
    written = system_to_json(system)
    assert written["schema"] == "lqgopt.system/1"
    assert load(tmp_path, json.dumps(written)).A.tolist() == system.A.tolist()


@pytest.mark.parametrize("name", example_names())
def test_examples_load_by_name(name):
    assert load_system(name).name == name


def test_a_file_takes_its_name_when_it_gives_none(tmp_path):
    assert load(tmp_path, '{"A": 0.5, "B": 1, "C": 1}').name == "plant"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        (TEXT[:60], "not valid JSON at line 1"),
        ("[1]", "one object"),
        ("[" * 100_000, "nested too deeply"),
        ('{"A": 0.5, "B": 1}', "C is missing"),
        ('{"A": 0.5, "A": 0.6, "B": 1, "C": 1}', "'A' twice"),
        ('{"A": NaN, "B": 1, "C": 1}', "NaN"),
        ('{"A": true, "B": 1, "C": 1}', "A, row 1, column 1"),
        ('{"A": 1e999999, "B": 1, "C": 1}', "exponent"),
        ('{"A": [[1, 2], [3]], "B": 1, "C": 1}', "rows of equal length"),
        ('{"A": [[0.5, 0], [0, 0.1]], "B": [[1]], "C": [[1, 0]]}', "B must be 2 × 1"),
        ('{"A": 0.5, "B": 1, "C": 1, "R": 0}', "R must be positive definite"),
        ('{"A": 0.5, "B": 1, "C": 1, "sigma_w": 0}', "sigma_w"),
        ('{"A": 0.5, "B": 1, "C": 1, "sigmaw": 2}', "did you mean 'sigma_w'"),
        ('{"A": 0.5, "B": 1, "C": 1, "schema": "lqgopt.system/9"}', "this version reads"),
        (json.dumps({"A": [[0]] * 101, "B": 1, "C": 1}), "more than 100"),
    ],
    ids=lambda value: value[:24],
)
def test_bad_files_are_refused_by_name_and_cause(tmp_path, content, message):
    with pytest.raises(InputError, match=f"plant.json: .*{message}"):
        load(tmp_path, content)


def test_a_misspelt_example_gets_a_suggestion():
    with pytest.raises(InputError, match="did you mean 'oscillator'"):
        load_system("oscilator")
