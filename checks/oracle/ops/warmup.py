"""The eleven warm-up terms, as functions of their symbols."""

from dataclasses import fields
from typing import Any

from ....bounds.terms import HistoryConstants, evaluate_terms
from ....reference.analysis.constants import Constants
from ....reference.identification.hankel import HankelConstants
from ....reference.limits import check_history
from ....reference.numbers.multiprecision import Multiprecision
from ..values.fields import AT_LEAST_ONE, NOT_NEGATIVE, POSITIVE, PROBABILITY, Object, Whole
from .op import Op, OpOutput, Values, rounded

_SIZES = (
    *("norm_B", "norm_C", "norm_Sigma", "norm_Sigma_e", "rho_A"),
    *("rho", "upsilon", "Gamma", "zeta", "sigma"),
    *("norm_hankel", "sigma_n_hankel", "sigma_n_N", "sigma_n_A", "norm_F_bar", "norm_C_bar"),
    *("S", "G", "sigma_o", "sigma_c"),
)
_PLACES = {
    "Upsilon_w": "Υ_w, eqs. (33) to (36)",
    "R_warm": "R_warm, Appendix B",
    "Upsilon_c": "Υ_c, eqs. (37) to (39) and (50)",
    "T_o": "Lemma A.1, the larger of its two forms",
    "T_M": "T_M, Appendix B",
    "T_N": "T_N, above eq. (41)",
    "T_B": "T_B, below eq. (41)",
    "T_A": "T_A, eq. (44)",
    "T_u": "T_u, below eq. (45)",
    "T_alpha": "T_α, eq. (46)",
    "T_beta": "T_β, eq. (46)",
    "T_gamma": "T_γ, eq. (46)",
    "T_G": "T_G, in the proof of Lemma A.2",
    "T_c": "T_c, above Lemma A.2",
}


def _record(kind: Any, symbols: Values) -> Any:
    return kind(**{field.name: symbols[field.name] for field in fields(kind)})


def _terms(exact: Values, numbers: Multiprecision) -> Values:
    s = rounded(exact, numbers)
    constants = _record(Constants, s | {"lam": s["lambda"], "D": None})  # No term uses D.
    hankel = _record(HankelConstants, s | {"norm_F": s["norm_F_bar"], "norm_C": s["norm_C_bar"]})
    terms = evaluate_terms(
        constants, _record(HistoryConstants, s | {"hankel": hankel}), s["T"], s["T_w"]
    )
    found = terms.norms | terms.components
    return {name: found[name] for name in _PLACES}


def _without_margin(given: Values) -> tuple[str, ...]:
    """The text below eq. (46) has σ below 1, and uses σ − υ and σ − ρ as margins."""
    floors = {"T_alpha": given["upsilon"], "T_beta": -1, "T_gamma": given["rho"]}
    return tuple(name for name, floor in floors.items() if not floor < given["sigma"] < 1)


WARMUP_TERMS = Op(
    "warmup_terms",
    "Appendices A to D",
    Object(
        {
            **dict.fromkeys(("n", "m", "p", "H"), Whole(most=10**6)),
            **dict.fromkeys(("T", "T_w", "Phi"), AT_LEAST_ONE),
            "delta": PROBABILITY,
            **dict.fromkeys(("lambda", "sigma_w", "sigma_z", "sigma_u"), POSITIVE),
            **dict.fromkeys(_SIZES, NOT_NEGATIVE),
        }
    ),
    tuple(OpOutput(k, place, optional=not k.startswith("T_")) for k, place in _PLACES.items()),
    _terms,
    lambda exact: check_history(exact["H"], exact["n"]),
    undefined=_without_margin,
)
