"""What the architecture page promises about the tree."""

import ast
import json
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SOURCE = [
    p for top in ("reference", "bounds", "checks", "report") for p in (ROOT / top).rglob("*.py")
]
VERIFY_AND_LIST = """
import contextlib, json, sys
from lqgopt.report.cli import main
with contextlib.suppress(SystemExit):
    main()
ours = {k: m.__file__ for k, m in sys.modules.items() if k.startswith("lqgopt.")}
print(json.dumps(ours))
"""


@pytest.mark.parametrize(("statement", "most"), [("lem-C.1", 4000), ("gcl-rank", 6000)])
def test_a_certificate_in_balls_loads_a_small_base(statement, most, tmp_path):
    lines = (ROOT / "tests/compatibility/certificates-1.jsonl").read_text().splitlines()
    (certificate,) = (line for line in lines if json.loads(line)["statement"] == statement)
    (tmp_path / "certificate.json").write_text(certificate)
    command = [sys.executable, "-c", VERIFY_AND_LIST, "verify", "certificate.json"]
    output = subprocess.check_output(command, cwd=tmp_path, encoding="utf-8").splitlines()
    loaded = json.loads(output[-1])
    assert output[0].startswith("confirmed")
    assert sum(Path(file).read_bytes().count(b"\n") for file in loaded.values()) < most
    assert not [k for k in loaded if {"methods", "audit", "engines", "optimism"} & {*k.split(".")}]


def test_no_two_classes_share_a_name():
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in SOURCE)
    names = Counter(n.name for tree in trees for n in tree.body if isinstance(n, ast.ClassDef))
    assert len(names) > 100
    assert [name for name, count in names.items() if count > 1] == []
