"""What `lqgopt bounds` prints: a verdict with tables, or JSON."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ...bounds import Guarantee, HorizonSearch
from ...bounds.doubts import Doubt
from ...bounds.history import OutOfReachError
from ...bounds.repaired import REPAIRED_DIGITS, repaired_values
from ...bounds.warmup_floor import WarmupFloor
from ...reference.control.assumptions import Assumptions
from ...reference.control.system import System
from ...reference.limits import MAX_REGRESSOR
from ...reference.numbers.arithmetic import Scalar
from ...reference.numbers.digits import decimal_string, json_reals, short
from ...reference.numbers.linalg import is_finite
from ..symbols import MEANINGS, TERMS
from ..text import plain
from .conditions import BRIEF_DIGITS, assumption_sentences, growth_words, rounded_down, rounded_up
from .console import print_sentences
from .corrected import Corrected, print_corrected

SCHEMA = "lqgopt.bounds/1"
_FLOOR_DIGITS = 6


def bounds_json(
    guarantee: Guarantee, horizon_search: HorizonSearch | None, digits: int
) -> dict[str, Any]:
    """The whole result, ready for `json.dumps`. Reals are decimal strings, or "inf"."""
    g, system, Phi = guarantee, guarantee.system, guarantee.assumptions.Phi
    digits = min(digits, g.digits)

    def reals(**values: Scalar) -> Any:
        return json_reals(values, digits)

    return {
        "schema": SCHEMA,
        "system": _system_json(system),
        "digits": digits,
        "H": g.H,
        **reals(T=g.T, T_w=g.T_w),
        "vacuous": g.vacuous,
        "consistent": g.consistent,
        "applies": g.applies,
        "dominant": g.dominant,
        "reasons": list(g.reasons),
        "meets_rule": g.meets_rule,
        "H_floor": g.H_floor,
        **reals(required_H=g.required_H, evaluated_at=g.evaluated_at, error=g.error),
        **reals(sigma_o=g.sigma_o, sigma_c=g.sigma_c, S=g.S, G=g.G),
        "components": reals(**g.components),
        "T_o_forms": reals(statement=g.T_o_statement, proof=g.T_o_proof),
        "radii": reals(**_real_fields(g.radii)),
        "norms": reals(**g.norms),
        "repaired": {**_repaired(g, digits), "T_c": None, "T_w": None},
        "constants": reals(**_real_fields(g.constants)),
        "hankel": reals(**_real_fields(g.hankel)),
        "Phi": {**reals(lower=Phi.lower, upper=Phi.upper), "exact": Phi.exact},
        "assumptions": {
            number: {"met": not causes, "failures": causes}
            for number, causes in g.assumptions.failures.items()
        },
        "least_horizon": None if horizon_search is None else _search_json(horizon_search),
    }


def print_bounds(
    console: Console,
    guarantee: Guarantee,
    horizon_search: HorizonSearch | None,
    digits: int,
    corrected: Corrected | None = None,
    doubts: Sequence[Doubt] = (),
    details: bool = False,
) -> None:
    """The verdict and our own guarantee; with `details`, then every reason and constant."""
    g, search = guarantee, horizon_search
    _print_heading(console, g.system, g.T, g.constants.delta)
    caveats = _caveats(g.assumptions, doubts, () if is_finite(g.T_w) else g.reasons)
    answer = [_verdict(g), f"{_dominance(g)} {_history(g)}", *caveats, _horizon(search)]
    print_sentences(console, answer, "bold green" if g.applies and not doubts else "bold red")
    if corrected:
        print_corrected(console, corrected)
    console.print()
    if not details:
        console.print("Add --details for every term and constant, with the repaired values.")
        return
    print_sentences(console, g.reasons, "")
    if search is not None:
        console.print(Text(search.summary))
        if search.T is not None:
            T = decimal_string(search.T, search.digits)
            console.print(Text(f"Rounded up, that horizon is {T}."))
    _print_tables(console, g, min(digits, g.digits))


def _print_tables(console: Console, g: Guarantee, digits: int) -> None:
    ranked = dict(sorted(g.components.items(), key=lambda item: item[1], reverse=True))
    forms = {"T_o_statement": g.T_o_statement, "T_o_proof": g.T_o_proof}
    form_meanings = {"T_o_statement": "T_o above Lemma A.1", "T_o_proof": "T_o in its proof"}
    hankel = {f"hankel.{name}": value for name, value in _real_fields(g.hankel).items()}
    at_H = {"sigma_o": g.sigma_o, "sigma_c": g.sigma_c, "S": g.S, "G": g.G, **hankel}
    at_T_w = {"error": g.error, **_real_fields(g.radii), **g.norms, "required_H": g.required_H}
    repaired = {**_repaired(g, digits), "T_c": "none known", "T_w": "none known"}
    for title, values, meanings in [
        ("Warm-up terms, largest first", {"T_w": g.T_w, **ranked}, TERMS),
        ("The two printed forms of T_o", forms, form_meanings),
        (f"Radii and norm bounds after {short(g.evaluated_at)} steps", at_T_w, MEANINGS),
        (f"Constants at H = {g.H}", at_H, MEANINGS),
        ("Constants of the system", _real_fields(g.constants), MEANINGS),
    ]:
        console.print()
        console.print(Text(title, "bold"))
        console.print(_table(values, repaired, meanings, digits))


def floors_json(system: System, T: Scalar, floors: OutOfReachError) -> dict[str, Any]:
    """What is known where the paper's H is past our limit. `vacuous` is null if that is not."""
    return {
        "schema": SCHEMA,
        "system": _system_json(system),
        "H": None,
        **json_reals({"T": T, "T_w_floor": floors.T_w_floor}, _FLOOR_DIGITS),
        "T_w": None,
        "vacuous": bool(floors.T_w_floor > T) or None,
        "reasons": [f"{floors}."],
        "H_floor": floors.H_floor,
    }


def print_floors(
    console: Console,
    system: System,
    T: Scalar,
    delta: Scalar,
    floor: WarmupFloor,
    corrected: Corrected,
    doubts: Sequence[Doubt] = (),
) -> None:
    _print_heading(console, system, T, delta)
    verdict = "T_w > T: the guarantee is vacuous." if floor.vacuous else "T_w is out of our reach."
    if is_finite(floor.T_w):
        verdict += f" The warm-up needs at least {rounded_down(floor.T_w)} steps."
    else:
        verdict += " T_w is infinite."
    caveats = _caveats(floor.assumptions, doubts, floor.obstacles)
    history = f"The rule needs H ≥ {floor.H}." * is_finite(floor.T_w)
    print_sentences(console, [verdict, history, *caveats], "bold red")
    print_corrected(console, corrected)
    longest = MAX_REGRESSOR // (system.m + system.p)
    console.print(
        f"\nThe terms are worked out only up to H = {longest}. Give such an H with --H to see them."
        if floor.is_out_of_reach
        else "\nAdd --details for H and T_w themselves and every term, which takes a while here."
    )


def _print_heading(console: Console, system: System, T: Scalar, delta: Scalar) -> None:
    sizes = f"n = {system.n}, m = {system.m}, p = {system.p}"
    setting = f"T = {short(T)}, δ = {short(delta)}"
    console.print(Text(f"{plain(system.name) or 'System'} ({sizes}), {setting}", "bold"))
    console.print()


def _system_json(system: System) -> dict[str, Any]:
    return {"name": system.name, "n": system.n, "m": system.m, "p": system.p}


def _search_json(search: HorizonSearch) -> dict[str, Any]:
    found = search.guarantee
    return {
        "T": json_reals(search.T, search.digits),
        "H": None if found is None else found.H,
        "applies": found is not None and found.applies,
        "limit": json_reals(search.limit, search.digits),
        "searched_to": json_reals(search.searched_to, search.digits),
        "excluded_below": json_reals(search.excluded_below, search.digits),
        "exhaustive": search.exhaustive,
        "summary": search.summary,
    }


def _verdict(g: Guarantee) -> str:
    steps = short(g.T_w, BRIEF_DIGITS)
    if not is_finite(g.T_w):
        return "T_w > T: the guarantee is vacuous. T_w is infinite."
    if g.vacuous:
        return f"T_w > T: the guarantee is vacuous. The warm-up needs {steps} steps."
    fits = f"T_w ≤ T: the warm-up of {steps} steps fits"
    if g.applies:
        return f"{fits}, so the guarantee is not vacuous."
    return f"{fits}, but a hypothesis of Theorem 3.1 fails."


def _dominance(g: Guarantee) -> str:
    infinite = [name for name, term in g.components.items() if not is_finite(term)]
    if infinite:
        return f"Infinite terms dominate: {', '.join(infinite)}."
    return f"{g.dominant} dominates ({TERMS[g.dominant]})."


def _history(g: Guarantee) -> str:
    if not is_finite(g.required_H):
        return f"H = {g.H}. No H meets the rule, which asks for an infinite one."
    rule = f"the rule H ≥ max(2n + 1, {float(g.required_H):.1f})"
    if not g.meets_rule:
        return f"H = {g.H} does not meet {rule}."
    return f"H = {g.H} {'is the least that meets' if g.H == g.H_floor else 'meets'} {rule}."


def _caveats(found: Assumptions, doubts: Sequence[Doubt], causes: Sequence[str]) -> Iterator[str]:
    """`causes` say why T_w is infinite."""
    yield " ".join(assumption_sentences(found, doubts))
    if found.failures["2.3"]:
        yield "`lqgopt system` looks for a basis of the state in which Assumption 2.3 holds."
    if found.all_met:
        yield from causes[:1]
    if not found.Phi.exact:
        yield f"Φ(A) is {growth_words(found.Phi, BRIEF_DIGITS)}; the figures use the upper value."


def _horizon(search: HorizonSearch | None) -> str:
    if search is None:
        return ""
    if search.guarantee is not None:
        found = "The least horizon" + " found" * (not search.exhaustive)
        lacking = "; H is too short there" * (not search.guarantee.meets_rule)
        return f"{found} with T_w ≤ T is about {rounded_up(search.T)}{lacking}."
    if not is_finite(search.excluded_below):
        return "The guarantee holds at no horizon."
    if search.exhaustive:
        return f"No horizon up to {short(search.limit, BRIEF_DIGITS)} has T_w ≤ T."
    return (
        f"No horizon below {rounded_down(search.excluded_below)} has T_w ≤ T, and none was found "
        f"up to {rounded_down(search.searched_to)}."
    )


def _repaired(g: Guarantee, digits: int) -> dict[str, str]:
    return dict(json_reals(repaired_values(g), min(digits, REPAIRED_DIGITS)))


def _table(
    values: dict[str, Scalar], repaired: dict[str, str], meanings: dict[str, str], digits: int
) -> Table:
    side_by_side = bool(values.keys() & repaired.keys())
    table = Table(box=box.SIMPLE, show_header=side_by_side, show_edge=False)
    for heading in ("", "as printed", *["repaired"] * side_by_side, ""):
        table.add_column(heading, overflow="fold")
    for name, value in values.items():
        numbers = decimal_string(value, digits), *[repaired.get(name, "")] * side_by_side
        table.add_row(*map(Text, (name.removeprefix("hankel."), *numbers, meanings.get(name, ""))))
    return table


def _real_fields(record: Any) -> dict[str, Scalar]:
    """A dataclass without its sizes, which are Python integers."""
    values = {field.name: getattr(record, field.name) for field in fields(record)}
    return {name: value for name, value in values.items() if not isinstance(value, int)}
