import hashlib
import json
from collections import Counter
from pathlib import Path

import jsonschema
import pytest

from lqgopt.checks.oracle import evaluate_op, export_vectors
from lqgopt.checks.oracle.candidates.protocol import json_line
from lqgopt.checks.oracle.judging.run import select_cases
from lqgopt.checks.oracle.ops.catalogue import OPS
from lqgopt.checks.oracle.suite.case import KINDS, make_case
from lqgopt.checks.oracle.suite.files import MAX_LINES, PUBLISHED, RECIPES, load_cases, vector_files
from lqgopt.checks.oracle.values.published import as_published
from lqgopt.reference import InputError

LEDGER = Path(__file__).with_name("published.txt")


def documents():
    return [json.loads(path.read_bytes()) for path in sorted(PUBLISHED.glob("*/*.json"))]


@pytest.mark.slow
@pytest.mark.parametrize("op", OPS)
def test_regeneration_gives_the_published_bytes(op):
    """Only the first large case is computed. `make vectors` does them all, which takes minutes."""
    published, fresh, done = {case.id: case for case in load_cases()}, [], set()
    for r in (recipe for recipe in RECIPES if recipe.op == op):
        if r.kind == "large" and r.kind in done:
            fresh.append(published[f"{op}/{r.name}"].model_copy(update={"input": r.document()}))
        else:
            fresh.append(make_case(OPS[op], r.name, r.kind, r.why, r.document()))
        done.add(r.kind)
    files = vector_files(fresh)
    assert {path.name for path in (PUBLISHED / op).iterdir()} == {
        Path(name).name for name in files if name != "schema.json"
    }
    assert [name for name, data in files.items() if (PUBLISHED / name).read_bytes() != data] == []


def test_a_recipe_and_a_checksum_are_what_the_manual_says():
    [case] = select_cases(ids=["filter/rows-1025"])
    recipe = case.input["y"]

    def draw(k):
        digest = hashlib.sha256(f"{recipe['drawn']} {k}".encode()).hexdigest()
        return (int(digest, 16) % (2 * recipe["limit"] + 1) - recipe["limit"]) / 100

    assert case.document["y"][1024] == [draw(2048), draw(2049)]
    last_block = evaluate_op("filter", case.document, 17)["x_filtered"][1000:]
    total = sum((50 + j * j % 101) * float(row[0]) for j, row in enumerate(last_block)) / 1000
    assert float(case.expected["x_filtered"]["checksums"][10][0]) == pytest.approx(total, rel=1e-13)


def test_no_published_case_has_changed_or_gone():
    """Regenerating the files does not get past this. A new case adds a line; none is edited."""
    lines = set()
    for case in (case for document in documents() for case in document["cases"]):
        text = json.dumps([case["input"], case["expected"]], sort_keys=True)
        lines.add(f"{hashlib.sha256(text.encode()).hexdigest()[:16]} {case['id']}")
    assert lines == set(LEDGER.read_text().splitlines())


def test_what_the_suite_covers():
    cases = load_cases()
    assert len({case.id for case in cases}) == len(cases) >= 300
    assert set(Counter((case.op, case.kind) for case in cases)) == {
        (op, kind) for op in OPS for kind in KINDS
    } - {("warmup_terms", "large")}
    for op in OPS:
        assert {f"{op}/n2-m2-p1", f"{op}/n2-m1-p2"} <= {case.id for case in cases}
    files = [path.read_bytes() for path in PUBLISHED.glob("*/*.json")]
    assert max(data.count(b"\n") for data in files if data.count(b'"id"') > 1) <= MAX_LINES
    assert sum(map(len, files)) < 2e6


def test_inputs_are_in_the_one_form_that_candidates_must_read():
    for case in (case for case in load_cases() if case.expected and case.kind != "large"):
        normal = as_published(OPS[case.op].read(case.input), case.input)
        as_text = {"parse_float": lambda text: ("real", float(text))}
        assert json.loads(json_line(normal), **as_text) == json.loads(
            json_line(case.input), **as_text
        )


def test_the_limits_of_the_admissible_set_bind_where_a_case_says_so():
    least = {c.id: c.expected["least"] for c in load_cases() if "least" in (c.expected or ())}
    assert least["optimistic/corner"]
    assert not least["optimistic/limited-gain"]
    assert not least["optimistic/excitation-floor"]


@pytest.fixture(scope="module")
def validator():
    schema = json.loads((PUBLISHED / "schema.json").read_bytes())
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


def test_every_file_meets_the_schema(validator):
    for document in documents():
        validator.validate(document)


DAMAGE = {
    "no reason": lambda case: case.pop("why"),
    "unknown key": lambda case: case.update(seed=1),
    "no answer": lambda case: case.update(expected=None),
    "missing output": lambda case: case["expected"].pop("X"),
    "words for digits": lambda case: case["expected"].update(X=[["one"]]),
    "unknown op": lambda case: case.update(op="care"),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_refused_by_the_schema_and_the_reader(damage, validator, tmp_path):
    document = json.loads((PUBLISHED / "dare" / "ordinary-1.json").read_bytes())
    DAMAGE[damage](document["cases"][0])
    assert not validator.is_valid(document)
    (tmp_path / "mine.json").write_text(json.dumps(document))
    with pytest.raises(InputError, match=r"mine\.json"):
        load_cases(tmp_path)


def test_export_replaces_its_own_files_and_no_others(tmp_path):
    export_vectors(tmp_path)
    export_vectors(tmp_path)
    assert load_cases(tmp_path) == load_cases()
    (tmp_path / "schema.json").write_text("mine")
    with pytest.raises(InputError, match="not a vector file"):
        export_vectors(tmp_path)
    assert (tmp_path / "schema.json").read_text() == "mine"
