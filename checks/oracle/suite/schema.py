"""The JSON Schema of a file of vectors."""

from typing import Any

from ..ops.catalogue import OPS
from ..ops.op import Op
from ..values.fields import SHARED_SCHEMAS, object_schema
from .case import KINDS

FORMAT = "lqgopt.vectors/1"
LARGE_FORMAT = "lqgopt.vectors/2"
"""The same, but an input series may be a recipe, and an expected one its checksums."""

_DECIMALS = {"$ref": "#/$defs/decimals"}
_SUMMED = object_schema({"rows": {"type": "integer"}, "checksums": _DECIMALS})


def _rule(op: Op) -> dict[str, Any]:
    expected: dict[str, Any] = {
        q.name: {"anyOf": [_DECIMALS, _SUMMED]} if q.clock else _DECIMALS for q in op.outputs
    }
    if op.name == "optimistic":
        expected["least"] = {"type": "boolean"}
    members = {
        "input": op.inputs.schema(),
        "expected": object_schema(expected, ["object", "null"]),
        "sensitivity": object_schema(
            {q.name: _DECIMALS for q in op.compared},
            ["object", "null"],
            [q.name for q in op.compared if q.fading],
        ),
    }
    return {"if": {"properties": {"op": {"const": op.name}}}, "then": {"properties": members}}


def _answers(kind: str) -> dict[str, Any]:
    return {"properties": {"expected": {"type": kind}, "sensitivity": {"type": kind}}}


def vector_schema() -> dict[str, Any]:
    text = {"type": "string", "minLength": 1}
    case = object_schema(
        {
            "id": {"type": "string", "pattern": "^[a-z_]+/[A-Za-z0-9-]+$"},
            "op": {"enum": list(OPS)},
            "kind": {"enum": list(KINDS)},
            "equation": text | {"description": "What the case tests, in arXiv 2003.05999."},
            "why": text,
            "input": {"description": "Each number is exactly the decimal that it spells."},
            "expected": {"description": "Correct to `digits` digits; null if it must be refused."},
            "sensitivity": {"description": "Absolute error per unit of relative rounding error."},
        }
    )
    refused = {"properties": {"kind": {"const": "refused"}}}
    answered = {"if": refused, "then": _answers("null"), "else": _answers("object")}
    case["allOf"] = [answered, *map(_rule, OPS.values())]
    decimals = {
        "type": ["string", "array"],
        "pattern": r"^(-?[0-9]+(\.[0-9]+)?(e-?[0-9]+)?|inf)$",
        "items": _DECIMALS,
    }
    members = {
        "schema": {"enum": [FORMAT, LARGE_FORMAT]},
        "digits": {"type": "integer"},
        "cases": {"type": "array", "minItems": 1, "items": {"$ref": "#/$defs/case"}},
    }
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": FORMAT,
        **object_schema(members),
        "$defs": {**SHARED_SCHEMAS, "decimals": decimals, "case": case},
    }
