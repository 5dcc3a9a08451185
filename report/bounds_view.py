"""What `lqgopt bounds` prints: a verdict with tables, or JSON."""

import unicodedata
from dataclasses import fields
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..bounds import Guarantee, HorizonSearch
from ..reference.numbers.arithmetic import Scalar
from ..reference.numbers.digits import decimal_string
from ..reference.numbers.linalg import is_finite

SCHEMA = "lqgopt.bounds/1"

_HEADLINE_DIGITS = 4
_UNPRINTABLE = ("Cc", "Cf", "Cs", "Zl", "Zp")

_TERMS = {
    "T_A": "Â is invertible, eq. (44)",
    "T_B": "B̂, Ĉ, F̂ are within 1, Appendix C",
    "T_c": "closed-loop excitation, Lemma A.2",
    "T_o": "open-loop excitation, Lemma A.1",
    "T_u": "the filter contracts, Appendix D",
    "T_M": "M̂ is within 1, Appendix B",
    "T_N": "Hankel rank is kept, Appendix C",
    "T_alpha": "filter error contracts, eq. (46)",
    "T_beta": "filter gap is bounded, eq. (46)",
    "T_gamma": "the loop contracts, eq. (46)",
    "T_G": "G^cl is near the model's, Lemma A.2",
}

_MEANINGS = {
    "norm_B": "‖B‖",
    "norm_C": "‖C‖",
    "norm_Sigma": "‖Σ‖",
    "norm_Sigma_e": "‖CΣCᵀ + σ_z²I‖",
    "sigma_w": "process noise",
    "sigma_z": "measurement noise",
    "sigma_u": "warm-up input",
    "rho_A": "spectral radius of A",
    "Phi": "Φ(A), Assumption 2.1",
    "rho": "bound on ‖A − BK‖",
    "upsilon": "bound on ‖A − ALC‖",
    "D": "bound on ‖P‖",
    "Gamma": "bound on ‖K‖",
    "zeta": "bound on ‖L‖",
    "sigma": "σ of eq. (46)",
    "lam": "regulariser λ",
    "delta": "failure probability δ",
    "sigma_o": "σ_min(G^ol), eq. (20)",
    "sigma_c": "σ_min(G^cl), eq. (24)",
    "S": "‖M‖_F",
    "G": "bound on ‖G^cl‖_F",
    "hankel.norm_hankel": "‖𝓗‖",
    "hankel.sigma_n_hankel": "σ_n(𝓗)",
    "hankel.sigma_n_N": "σ_n(𝒩)",
    "hankel.sigma_n_A": "σ_n(A) in SysId's basis",
    "hankel.norm_F": "‖F‖ in SysId's basis",
    "hankel.norm_C": "‖C‖ in SysId's basis",
    "error": "bound on ‖M̂ − M‖, Theorem 3.3",
    "beta_A": "radius for A, eq. (15)",
    "beta_B": "radius for B",
    "beta_C": "radius for C",
    "beta_L": "radius for L",
    "X_w": "warm-up ‖x‖, eq. (33)",
    "Z": "warm-up ‖z‖, eq. (34)",
    "U_w": "warm-up ‖u‖, eq. (35)",
    "Upsilon_w": "warm-up ‖y‖ + ‖u‖",
    "Delta_bar": "filter gap, Appendix D",
    "X_tilde": "adaptive ‖x̂‖, eq. (50)",
    "Y_tilde": "adaptive ‖y‖, eq. (39)",
    "X_ac": "adaptive ‖x‖, eq. (37)",
    "Upsilon_c": "adaptive ‖y‖ + ‖u‖",
    "eta_T": "‖w‖ + ‖z‖, Appendix A.2",
    "G_r": "covering radius, Appendix A.2",
    "R_warm": "error × √T_w, Appendix B",
    "c_H": "constant in the rule for H",
}


def bounds_json(
    guarantee: Guarantee, horizon_search: HorizonSearch | None, digits: int
) -> dict[str, Any]:
    """The whole result, ready for `json.dumps`. Reals are decimal strings, or "inf"."""
    g, system, Phi = guarantee, guarantee.system, guarantee.assumptions.Phi
    digits = min(digits, g.digits)

    def reals(**values: Scalar) -> dict[str, str]:
        return {name: decimal_string(value, digits) for name, value in values.items()}

    return {
        "schema": SCHEMA,
        "system": {"name": _printable(system.name), "n": system.n, "m": system.m, "p": system.p},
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
    console: Console, guarantee: Guarantee, horizon_search: HorizonSearch | None, digits: int
) -> None:
    """The verdict and its reasons, then the terms and every constant behind them."""
    g, system = guarantee, guarantee.system
    digits = min(digits, g.digits)
    sizes = f"n = {system.n}, m = {system.m}, p = {system.p}"
    setting = f"T = {_brief(g.T)}, δ = {_brief(g.constants.delta)}"
    console.print(Text(f"{_printable(system.name) or 'System'} ({sizes}), {setting}", "bold"))
    console.print()
    console.print(Text(_verdict(g), "bold green" if g.applies else "bold red"))
    for line in (_dominance(g), _history(g), *_assumptions(g), *g.reasons):
        console.print(Text(line))
    if horizon_search is not None:
        console.print(Text(horizon_search.summary))
        if horizon_search.T is not None:
            T = decimal_string(horizon_search.T, horizon_search.digits)
            console.print(Text(f"Rounded up, that horizon is {T}."))

    ranked = dict(sorted(g.components.items(), key=lambda item: item[1], reverse=True))
    forms = {"T_o_statement": g.T_o_statement, "T_o_proof": g.T_o_proof}
    form_meanings = {"T_o_statement": "T_o above Lemma A.1", "T_o_proof": "T_o in its proof"}
    hankel = {f"hankel.{name}": value for name, value in _real_fields(g.hankel).items()}
    window = {"sigma_o": g.sigma_o, "sigma_c": g.sigma_c, "S": g.S, "G": g.G, **hankel}
    at_T_w = {"error": g.error, **_real_fields(g.radii), **g.norms}
    for title, values, meanings in [
        ("Warm-up terms, largest first", {"T_w": g.T_w, **ranked}, _TERMS),
        ("The two printed forms of T_o", forms, form_meanings),
        (f"Radii and norm bounds after {_brief(g.evaluated_at)} steps", at_T_w, _MEANINGS),
        (f"Constants at H = {g.H}", window, _MEANINGS),
        ("Constants of the system", _real_fields(g.constants), _MEANINGS),
    ]:
        console.print()
        console.print(Text(title, "bold"))
        console.print(_table(values, meanings, digits))


def _search_json(search: HorizonSearch) -> dict[str, Any]:
    def real(value: Scalar) -> str:
        return decimal_string(value, search.digits)

    found = search.guarantee
    return {
        "T": None if search.T is None else real(search.T),
        "H": None if found is None else found.H,
        "applies": found is not None and found.applies,
        "limit": real(search.limit),
        "searched_to": real(search.searched_to),
        "excluded_below": real(search.excluded_below),
        "exhaustive": search.exhaustive,
        "summary": search.summary,
    }


def _verdict(g: Guarantee) -> str:
    if not is_finite(g.T_w):
        return "T_w > T: the guarantee is vacuous. T_w is infinite."
    if g.vacuous:
        return f"T_w > T: the guarantee is vacuous. The warm-up needs {_brief(g.T_w)} steps."
    fits = f"T_w ≤ T: the warm-up of {_brief(g.T_w)} steps fits"
    if g.applies:
        return f"{fits}, so the guarantee is not vacuous."
    return f"{fits}, but a hypothesis of Theorem 3.1 fails."


def _dominance(g: Guarantee) -> str:
    infinite = [name for name, term in g.components.items() if not is_finite(term)]
    if infinite:
        return f"Infinite terms dominate: {', '.join(infinite)}."
    return f"{g.dominant} dominates ({_TERMS[g.dominant]})."


def _history(g: Guarantee) -> str:
    if not is_finite(g.required_H):
        return f"H = {g.H}. No H meets the rule, which asks for an infinite one."
    rule = f"the rule H ≥ max(2n + 1, {float(g.required_H):.2f})"
    if not g.meets_rule:
        return f"H = {g.H} does not meet {rule}."
    return f"H = {g.H} {'is the least that meets' if g.H == g.H_floor else 'meets'} {rule}."


def _assumptions(g: Guarantee) -> list[str]:
    return ["Assumptions 2.1-2.3 hold."] if g.assumptions.all_met else []


def _table(values: dict[str, Scalar], meanings: dict[str, str], digits: int) -> Table:
    table = Table(box=box.SIMPLE, show_header=False, show_edge=False)
    for _ in range(3):
        table.add_column(overflow="fold")
    for name, value in values.items():
        cells = name.removeprefix("hankel."), decimal_string(value, digits), meanings.get(name, "")
        table.add_row(*map(Text, cells))
    return table


def _real_fields(record: Any) -> dict[str, Scalar]:
    """A dataclass without its sizes, which are Python integers."""
    values = {field.name: getattr(record, field.name) for field in fields(record)}
    return {name: value for name, value in values.items() if not isinstance(value, int)}


def _brief(value: Scalar) -> str:
    return decimal_string(value, _HEADLINE_DIGITS)


def _printable(name: str) -> str:
    """The user's text without anything that could move the cursor or reorder the line."""
    return "".join(c for c in name if unicodedata.category(c) not in _UNPRINTABLE)
