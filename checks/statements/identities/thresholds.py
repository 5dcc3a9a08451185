"""Whether T_o and T_c turn the bounds that end Appendix A's proofs into the lemmas' floors."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

from ....reference.analysis import warmup_terms
from ....reference.analysis.constants import Constants
from ....reference.analysis.norm_bounds import Upsilon_w, eta_T
from ....reference.limits import MAX_ENCLOSED_REGRESSOR
from ....reference.numbers.arithmetic import Arithmetic, Scalar
from ....reference.numbers.linalg import log, maximum, sqrt
from ..base.facts import Facts
from ..base.forms import Inequality, Measurement
from ..base.instances import SYSTEM_FIELDS, Count, Fields, Instance, Real

Threshold: TypeAlias = Callable[[Constants, int, Scalar, Scalar], Scalar]


@dataclass(frozen=True)
class WeylBound:
    """The proof has σ_min ≥ mean − deviation, and the lemma claims σ_min ≥ floor."""

    mean: Scalar
    deviation: Scalar
    floor: Scalar

    @property
    def room(self) -> Scalar:
        return self.mean - self.floor


def open_loop_bound(c: Constants, H: int, sigma_o: Scalar, Upsilon: Scalar, t: Scalar) -> WeylBound:
    """The last display in the proof of Lemma A.1, and eq. (21)."""
    mean = t * sigma_o**2 * c.least_open_loop_scale**2
    deviation = 2 * sqrt(2 * t) * Upsilon**2 * H * sqrt(log(2 * H * (c.m + c.p) / c.delta))
    return WeylBound(mean, deviation, mean / 2)


def closed_loop_bound(
    c: Constants, H: int, sigma_c: Scalar, G_r: Scalar, Upsilon: Scalar, eta: Scalar, t: Scalar
) -> WeylBound:
    """The display below eq. (27) at the ε that the proof of Lemma A.2 then picks, and eq. (25)."""
    least = sigma_c**2 * c.least_closed_loop_scale**2
    largest = maximum(c.sigma_w**2, c.sigma_z**2)
    sensitivity = H * Upsilon * sqrt(2, eta) * eta + H * eta**2 + largest / 2
    epsilon = least / (16 * sensitivity)
    covering = H**2 * (c.m + c.p) * (c.m + c.n) * log(G_r + 2 / epsilon)
    deviation = 2 * sqrt(2 * t) * Upsilon**2 * H * sqrt(log(H * (c.m + c.p) / c.delta) + covering)
    return WeylBound(t * (least / 4 - 2 * epsilon * sensitivity), deviation, t * least / 16)


def _open_loop(threshold: Threshold, instance: Instance, numbers: Arithmetic) -> Measurement:
    """At t = T_o + 1. A failure there is one at every earlier t, and so at the integer ⌈T_o⌉."""
    facts = Facts(instance, numbers)
    c, T_w = facts.own_constants, facts.real("T_w")
    arguments = c, facts.H, facts.sigma_o, Upsilon_w(c, T_w)
    t = threshold(*arguments) + 1
    bound = open_loop_bound(*arguments, t)
    hypotheses = {
        **facts.assumptions,
        "H ≥ 2n + 1": facts.H > 2 * c.n,
        "T_o ≤ t ≤ T_w": bool(t <= T_w),
    }
    return Measurement(bound.deviation, bound.room, hypotheses)


def _closed_loop(instance: Instance, numbers: Arithmetic) -> Measurement:
    """At t = T_c. The step holds for any positive σ_c, G and Υ_c, so these are left free."""
    facts = Facts(instance, numbers)
    c, sigma_c = facts.own_constants, facts.real("sigma_c")
    G_r = warmup_terms.G_r(c, facts.H, facts.real("G"), sigma_c)
    arguments = c, facts.H, sigma_c, G_r, facts.real("Upsilon_c"), eta_T(c, facts.real("T"))
    bound = closed_loop_bound(*arguments, warmup_terms.T_c(*arguments))
    return Measurement(bound.deviation, bound.room, facts.assumptions)


_OPEN = {
    **SYSTEM_FIELDS,
    "H": Count(3, 30, sysid=True, regressor=MAX_ENCLOSED_REGRESSOR),
    "delta": Real(0, 1),
    "T_w": Real(1),
}
_CLOSED: Fields = {
    **SYSTEM_FIELDS,
    "H": Count(1, 1000),
    "delta": Real(0, 1),
    "T": Real(1),
    **dict.fromkeys(("sigma_c", "G", "Upsilon_c"), Real()),
}
_SIDES = "the deviation term", "the room above the lemma's floor"

T_O_STATEMENT = Inequality("t-o", _OPEN, partial(_open_loop, warmup_terms.T_o_statement), *_SIDES)
T_O_PROOF = Inequality("t-o/proof", _OPEN, partial(_open_loop, warmup_terms.T_o_proof), *_SIDES)
T_C = Inequality("t-c", _CLOSED, _closed_loop, *_SIDES)

STATEMENTS = (T_O_STATEMENT, T_O_PROOF, T_C)
