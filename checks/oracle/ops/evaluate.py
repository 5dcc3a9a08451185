"""An op's outputs to any number of digits."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ....reference.limits import MAX_ORACLE_DIGITS, check_count
from ....reference.numbers.arithmetic import Scalar
from ....reference.numbers.digits import to_digits
from ....reference.numbers.linalg import arithmetic_of
from ....reference.numbers.multiprecision import Multiprecision, multiprecision
from ..values.decimals import confirmed_text, max_abs
from ..values.fields import mapped
from .catalogue import op_named
from .op import Op, Values
from .optimism import OPTIMISTIC, with_model

DEFAULT_DIGITS = 30

_ZERO_GUARD_DIGITS = 150
_NOISE_SPREAD = 10**30


def evaluate_op(
    op: str,
    document: Any,
    digits: int = DEFAULT_DIGITS,
    progress: Callable[[str], None] | None = None,
) -> dict[str, Any]:
    """The outputs of `op` for a JSON input, as decimal strings with `digits` correct digits.

    Bad input raises `InputError`, and an equation without a solution `NoSolutionError`.
    """
    digits = check_count("digits", digits, MAX_ORACLE_DIGITS)
    chosen = op_named(op)
    return confirmed_outputs(chosen, prepared(chosen, document, search=True), digits, progress)


def prepared(op: Op, document: Any, search: bool) -> Values:
    """The exact input, with any choice made that must be the same at every precision."""
    exact = op.read(document)
    return with_model(exact, search) if op is OPTIMISTIC else exact


def confirmed_outputs(
    op: Op, exact: Values, digits: int, progress: Callable[[str], None] | None = None
) -> Values:
    spare, runs = spare_digits(exact), list[Values]()
    levels: dict[str, Scalar] = {}

    def compute(numbers: Multiprecision) -> Values:
        working = multiprecision(numbers.digits + spare)
        if progress:
            progress(f"Evaluating {op.name} with {working.digits} digits")
        runs.append(op.compute(exact, working))
        result = dict(runs[-1])
        for name, value in result.items():
            if arithmetic_of(value) is working:
                # A result that stays at the rounding level as that falls is a cancelled zero.
                level, before = max_abs(value) / working.epsilon, levels.get(name, 0)
                if numbers.digits > digits + _ZERO_GUARD_DIGITS and level < before * _NOISE_SPREAD:
                    result[name] = 0 * value
                levels[name] = max(level, before)
        return result

    result = to_digits(compute, digits + 2)
    return {name: confirmed_text(runs[-2][name], value, digits) for name, value in result.items()}


def spare_digits(exact: Values) -> int:
    """Twice the length of the longest number given.

    Otherwise 1 + 1e-60, or its square, could round to 1 in two runs, and they would agree.
    """
    bits = [0]

    def note(X: Any) -> Any:
        bits.extend(max(abs(x.numerator), x.denominator).bit_length() for x in np.ravel(X))
        return X

    mapped(exact, note)
    return 2 * (max(bits) * 3 // 10 + 1)
