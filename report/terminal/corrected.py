"""Our guarantee for the policy dither, as `lqgopt bounds` shows it beside the paper's."""

from dataclasses import dataclass
from typing import Any

from rich.console import Console
from rich.text import Text

from ...bounds import DitherGuarantee, dither_guarantee
from ...bounds.dither.guarantee import CORRECT_DIGITS
from ...reference.control.system import System
from ...reference.errors import InputError, PrecisionError
from ...reference.numbers.arithmetic import Scalar
from ...reference.numbers.digits import json_reals, short
from ...reference.numbers.multiprecision import multiprecision
from .conditions import rounded_up


@dataclass(frozen=True)
class Corrected:
    """The guarantee, or the reason why there is none."""

    found: DitherGuarantee | None
    reason: str | None = None


def corrected_guarantee(system: System, T: Scalar, delta: Scalar) -> Corrected:
    try:
        return Corrected(dither_guarantee(system, T, delta=delta))
    except (InputError, PrecisionError) as error:
        return Corrected(None, str(error))


def corrected_json(corrected: Corrected) -> dict[str, Any]:
    g = corrected.found
    reals = {
        "T_w": g and g.T_w,
        "regret_bound": g.regret_bound if g else float("inf"),
        "exploring_regret": g and g.exploring_regret,
        "least_horizon": g and g.least_horizon,
    }
    return {
        "H": g and g.H,
        **{name: None if x is None else _real(x) for name, x in reals.items()},
        "vacuous": g.vacuous if g else True,
        "reason": corrected.reason,
    }


def print_corrected(console: Console, corrected: Corrected) -> None:
    console.print()
    console.print(Text("Our guarantee, for the policy dither (not peer reviewed)", "bold"))
    g = corrected.found
    if g is None:
        console.print(Text(f"There is none here: {corrected.reason}."))
        return
    if g.T_w > g.T:
        verdict = f"It is vacuous: with H = {g.H} its warm-up needs {short(g.T_w, 3)} steps."
    else:
        verdict = (
            f"With H = {g.H} and T_w = {short(g.T_w, 3)}, the regret is at most "
            f"{rounded_up(g.regret_bound)}. Exploring throughout costs "
            f"{short(g.exploring_regret, 3)}, so it is {'' if g.vacuous else 'not '}vacuous."
        )
    beats = f"It beats exploring from about T = {short(g.least_horizon, 3)}."
    console.print(Text(f"{verdict} {beats}"), soft_wrap=True)


def _real(x: Scalar) -> Any:
    return json_reals(multiprecision(2 * CORRECT_DIGITS).scalar(x), CORRECT_DIGITS)
