import json
import sqlite3
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from lqgopt.checks import Evidence, SavedWork
from lqgopt.checks.audit import fingerprint
from lqgopt.checks.audit.codec import decode, encode
from lqgopt.checks.audit.saved import FILE_NAME
from lqgopt.checks.audit.workers import attempt
from lqgopt.checks.methods.plan import Task
from lqgopt.reference import InputError, make_system, multiprecision

from support.audits import context


@pytest.mark.parametrize(
    "value",
    [
        [None, True, 10**30, 0.1 + 0.2, float("-inf"), "β"],
        {("a", 1): (Decimal("1e-900"), Fraction(10**50, 3), np.float64(1 / 3), np.True_)},
        multiprecision(60).scalar("1/3"),
        np.array([[Fraction(1, 3), 2]], dtype=object),
        np.array([[np.pi], [np.inf]]),
        Evidence("check", "ball", "supports", "text", "", ("unmet",), tightness=Decimal("0.50")),
    ],
    ids=lambda value: type(value).__name__,
)
def test_results_come_back_exactly(value):
    with np.printoptions(precision=17):
        assert repr(decode(json.loads(json.dumps(encode(value))))) == repr(value)


@pytest.mark.parametrize(
    "data",
    [
        ["record", "subprocess", "Popen", ["dict"]],
        ["record", "lqgopt.checks", "run_audit", ["dict"]],
    ],
)
def test_only_our_own_records_are_built(data):
    with pytest.raises(ValueError, match="not a saved result"):
        decode(data)


def interrupted(folder, work, *results):
    """What a runner gives for tasks with these results, in a run that is then cut off."""
    tasks = [Task(str(i), lambda x=x: 1 / x, ()) for i, x in enumerate(results)]
    saved = SavedWork(folder).__enter__()
    found = dict(saved.around(lambda missing: map(attempt, missing), work)(tasks))
    saved.__exit__(KeyboardInterrupt)
    return found


def test_results_are_reused_under_the_same_fingerprint_only_and_crashes_never(tmp_path):
    interrupted(tmp_path, "first", 2, 0)
    assert interrupted(tmp_path, "second", 4, 4) == {"0": 0.25, "1": 0.25}
    assert interrupted(tmp_path, "first", 8, 8) == {"0": 0.5, "1": 0.125}


def test_a_result_that_cannot_be_read_is_computed_again(tmp_path):
    interrupted(tmp_path, "work", 2)
    database = sqlite3.connect(tmp_path / FILE_NAME, isolation_level=None)
    database.execute("UPDATE done SET result = '[\"mystery\"]'")
    database.close()
    assert interrupted(tmp_path, "work", 4) == {"0": 0.25}


def test_a_damaged_file_is_named_and_left_alone(tmp_path):
    (tmp_path / FILE_NAME).write_text("not a database" * 100)
    with pytest.raises(InputError, match="is damaged"), SavedWork(tmp_path):
        pass
    assert (tmp_path / FILE_NAME).read_text() == "not a database" * 100


def test_the_fingerprint_covers_settings_system_and_code(monkeypatch):
    contexts = [context(), context(seed=1), context(systems=9)]
    contexts += [context(system=make_system(A, 1, 1)) for A in ("0.5", "0.5000000000000000000001")]
    names = {fingerprint.work_fingerprint(each) for each in contexts}
    assert fingerprint.work_fingerprint(context()) in names
    monkeypatch.setattr(fingerprint, "code_fingerprint", lambda: "other code")
    assert len(names | {fingerprint.work_fingerprint(context())}) == 6


def test_one_changed_byte_of_source_changes_the_code_fingerprint(monkeypatch, tmp_path):
    monkeypatch.setattr(fingerprint, "files", lambda package: tmp_path)
    names = set()
    for source in ("x = 1", "x = 2"):
        (tmp_path / "module.py").write_text(source)
        names.add(fingerprint.code_fingerprint.__wrapped__())
    assert len(names) == 2
