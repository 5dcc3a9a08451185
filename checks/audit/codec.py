"""Task results as JSON, exactly. Reading builds plain values and lqgopt's own records, no more."""

import sys
from dataclasses import fields, is_dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ...reference.numbers.multiprecision import with_bits


def encode(value: Any) -> Any:
    """JSON's own scalars stay as they are. Anything else is a list that starts with its kind."""
    if isinstance(value, np.generic):
        return ["numpy", value.dtype.str, value.item()]
    if value is None or isinstance(value, bool | int | float | str):
        return value
    if isinstance(value, Decimal):
        return ["decimal", str(value)]
    if isinstance(value, Fraction):
        return ["fraction", hex(value.numerator), hex(value.denominator)]
    if hasattr(value, "_mpf_"):
        return ["mpf", value.context.prec, *(hex(int(part)) for part in value._mpf_)]
    if isinstance(value, np.ndarray):
        return ["array", value.dtype.str, value.shape, list(map(encode, value.ravel().tolist()))]
    if type(value) in (list, tuple):
        return [type(value).__name__, *map(encode, value)]
    if isinstance(value, dict):
        return ["dict", *([encode(k), encode(v)] for k, v in value.items())]
    if is_dataclass(value):
        state = {field.name: getattr(value, field.name) for field in fields(value)}
        return ["record", type(value).__module__, type(value).__name__, encode(state)]
    raise TypeError(f"a task's result cannot hold a {type(value).__name__}")


def decode(data: Any) -> Any:
    """The inverse of `encode`. It raises `ValueError` on a kind that `encode` does not write."""
    if not isinstance(data, list):
        return data
    match data:
        case ["numpy", dtype, item]:
            return np.dtype(dtype).type(item)
        case ["decimal", text]:
            return Decimal(text)
        case ["fraction", numerator, denominator]:
            return Fraction(int(numerator, 16), int(denominator, 16))
        case ["mpf", bits, *parts]:
            return with_bits(bits).context.make_mpf(tuple(int(part, 16) for part in parts))
        case ["array", dtype, shape, items]:
            return np.fromiter(map(decode, items), dtype, len(items)).reshape(shape)
        case ["list", *items]:
            return list(map(decode, items))
        case ["tuple", *items]:
            return tuple(map(decode, items))
        case ["dict", *pairs]:
            return {decode(k): decode(v) for k, v in pairs}
        case ["record", str(module), name, state] if module.startswith("lqgopt."):
            kind = getattr(sys.modules.get(module), name, None)
            if isinstance(kind, type) and is_dataclass(kind):
                return kind(**decode(state))
    raise ValueError("not a saved result")
