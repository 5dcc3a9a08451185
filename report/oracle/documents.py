"""A check's result as JSON and as JUnit XML."""

from itertools import groupby
from typing import Any
from xml.etree import ElementTree

from ...checks.oracle.judging.outcome import STATUSES, CaseOutcome, OracleResult, WrongEntry
from ..text import plain

SCHEMA = "lqgopt.oracle-check/1"


def result_json(result: OracleResult) -> dict[str, Any]:
    return {
        "schema": SCHEMA,
        "passed": result.passed,
        "precision": result.precision,
        "tolerance": result.tolerance and str(result.tolerance),
        "strict": result.strict,
        "judged": len(result.judged),
        "counts": {status: result.counts()[status] for status in STATUSES},
        "shortfall": result.shortfall or None,
        "earliest": result.earliest and _outcome_json(result.earliest),
        "cases": list(map(_outcome_json, result.outcomes)),
    }


def _outcome_json(outcome: CaseOutcome) -> dict[str, Any]:
    return {
        "id": outcome.case,
        "op": outcome.op,
        "status": outcome.status,
        "equation": outcome.equation,
        "digits": None if outcome.digits is None else f"{outcome.digits:.1f}",
        "message": outcome.message or None,
        "mismatch": outcome.mismatch and _entry_json(outcome.mismatch),
        "also_wrong": list(map(_entry_json, outcome.also_wrong)),
        "reproduce": outcome.reproduce or None,
    }


def _entry_json(wrong: WrongEntry) -> dict[str, Any]:
    return {key: getattr(wrong, key) for key in ("quantity", "entry", "expected", "found")}


def junit_xml(result: OracleResult) -> bytes:
    """One suite for each op. A shortfall gets a failing test of its own."""
    root = ElementTree.Element("testsuites", name="lqgopt oracle")
    for op, outcomes in groupby(result.outcomes, lambda outcome: outcome.op):
        suite = ElementTree.SubElement(root, "testsuite", name=op)
        for outcome in outcomes:
            case = _test_case(suite, outcome.case)
            if outcome.status == "failed":
                details = outcome.equation, outcome.message, f"reproduce: {outcome.reproduce}"
                failure = ElementTree.SubElement(case, "failure", message=_legal(outcome.message))
                failure.text = "\n".join(map(_legal, details))
            elif outcome.status == "imprecise":
                ElementTree.SubElement(case, "system-out").text = _legal(
                    f"imprecise: {outcome.message}"
                )
            elif outcome.status != "passed":
                reason = ": ".join(filter(None, (outcome.status, outcome.message)))
                ElementTree.SubElement(case, "skipped", message=_legal(reason))
    if result.shortfall:
        case = _test_case(ElementTree.SubElement(root, "testsuite", name="overall"), "overall")
        ElementTree.SubElement(case, "failure", message=result.shortfall)
    for group in (root, *root):
        for count, tag in [("tests", "testcase"), ("failures", "failure"), ("skipped", "skipped")]:
            group.set(count, str(len(list(group.iter(tag)))))
        group.set("errors", "0")
    ElementTree.indent(root)
    text: bytes = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    return text + b"\n"


def _test_case(suite: ElementTree.Element, name: str) -> ElementTree.Element:
    classname = f"lqgopt.oracle.{suite.get('name')}"
    return ElementTree.SubElement(suite, "testcase", classname=classname, name=_legal(name))


def _legal(text: str) -> str:
    """XML has no way to write control characters, or the two last code points of the plane."""
    return plain(text).translate(dict.fromkeys((0xFFFE, 0xFFFF), "\ufffd"))
