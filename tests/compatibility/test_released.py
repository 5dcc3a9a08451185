"""What has been released keeps working. Lines and files here may be added, never changed."""

import importlib
import inspect
import json
from pathlib import Path

import pytest

from lqgopt.checks import read_report
from lqgopt.checks.evidence.instances import read_instance
from lqgopt.checks.evidence.registry import find_statement
from lqgopt.report.page.render import render_page

HERE = Path(__file__).parent
PACKAGES = ("reference", "bounds", "checks", "checks.oracle", "checks.oracle.testing", "report")


def public_api():
    """Each public name, with the names of its parameters if it has any."""
    api = {}
    for package in PACKAGES:
        module = importlib.import_module(f"lqgopt.{package}")
        for name in module.__all__:
            try:
                api[f"{package}.{name}"] = list(inspect.signature(getattr(module, name)).parameters)
            except (TypeError, ValueError):
                api[f"{package}.{name}"] = []
    return api


def test_public_names_keep_their_parameters_in_order():
    lines = (HERE / "public_api.txt").read_text().splitlines()
    released, current = {name: rest for name, *rest in map(str.split, lines)}, public_api()
    assert current.keys() == released.keys()
    assert {name: current[name][: len(was)] for name, was in released.items()} == released


@pytest.mark.parametrize("path", sorted(HERE.glob("report-*.json")), ids=lambda path: path.name)
def test_a_released_report_opens_and_renders(path):
    document = read_report(path)
    assert document == json.loads(path.read_text())
    page = render_page(document)
    assert all(f'id="{claim["id"]}"' in page for claim in document["claims"])


def test_released_certificates_still_name_a_statement_and_its_fields():
    lines = (HERE / "certificates-1.jsonl").read_text().splitlines()
    for certificate in map(json.loads, lines):
        name, replay = certificate["statement"], certificate.get("replay")
        statement = find_statement(name, replay and replay["experiment"])
        assert read_instance(
            (statement.experiment if replay else statement).fields, certificate["instance"]
        )
    assert lines
