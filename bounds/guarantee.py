"""Theorem 3.1 for one system and horizon: the least consistent H and T_w."""

from dataclasses import dataclass, replace

from ..reference.analysis.constants import DEFAULT_DELTA, Constants
from ..reference.control.assumptions import Assumptions
from ..reference.control.system import System
from ..reference.errors import InputError
from ..reference.identification.hankel import HankelConstants
from ..reference.identification.radii import Radii
from ..reference.numbers.arithmetic import Scalar
from ..reference.numbers.digits import short
from ..reference.numbers.linalg import infinity, is_finite
from ..reference.numbers.multiprecision import Multiprecision, with_bits
from ..reference.numbers.reading import read_decimal
from .history import Progress, checked_history, least_history, out_of_reach, silent
from .quantities import SystemQuantities, quantities_of
from .reasons import obstacles
from .terms import HistoryConstants, Terms, least_warmup


@dataclass(frozen=True)
class Guarantee:
    """The quantities of Theorems 3.1 to 3.4, as mpmath numbers with `digits` correct digits.

    `T_w` is the least integer that reaches all eleven `components`, or infinity. Everything that
    depends on T_w is taken at `evaluated_at`: T_w itself if that is finite, otherwise the least
    integer that reaches the finite terms, or T if there are none.

    `vacuous` is T_w > T. `consistent` says that T_w is finite and H meets its rule. Every H below
    `H_floor` is known to fail the rule, so H is certainly the least if the two are equal;
    `H_floor` is None if H was given. `error` is R_warm/√T_w, the bound on ‖M̂ − M‖.
    """

    system: System
    T: Scalar
    H: int
    T_w: Scalar
    vacuous: bool
    consistent: bool
    meets_rule: bool
    H_floor: int | None
    dominant: str
    reasons: tuple[str, ...]
    evaluated_at: Scalar
    required_H: Scalar
    constants: Constants
    hankel: HankelConstants
    S: Scalar
    G: Scalar
    sigma_o: Scalar
    sigma_c: Scalar
    error: Scalar
    radii: Radii
    norms: dict[str, Scalar]
    components: dict[str, Scalar]
    T_o_statement: Scalar
    T_o_proof: Scalar
    assumptions: Assumptions
    digits: int

    @property
    def applies(self) -> bool:
        """Whether every hypothesis of Theorem 3.1 is met, with the warm-up inside the horizon."""
        return self.consistent and not self.vacuous and self.assumptions.all_met


def solve_guarantee(
    system: System,
    T: Scalar,
    *,
    delta: Scalar = DEFAULT_DELTA,
    lam: Scalar = 1,
    H: int | None = None,
    digits: int = 15,
    progress: Progress | None = None,
) -> Guarantee:
    """The least H that meets its rule, or the H given, and the least T_w for it.

    An unstable A, T < 1, or an H outside 2n + 1 ≤ H ≤ 4000/(m + p) is an `InputError`.
    `progress` is called with a phrase before each step that may be slow.
    """
    horizon = exact_horizon("the horizon T", T)
    fixed = None if H is None else checked_history(system, H)
    quantities = quantities_of(system, delta, lam, digits)
    progress = progress or silent
    if fixed is None:
        scan = least_history(quantities, quantities.numbers.scalar(horizon), progress)
        if scan.found is None:
            raise out_of_reach(quantities, quantities.numbers.scalar(horizon), scan)
        chosen, H_floor = scan.found, scan.tried_below
    else:
        chosen, H_floor = fixed, None

    def compute(numbers: Multiprecision) -> tuple[Scalar, Constants, HistoryConstants, Terms]:
        T, c = numbers.scalar(horizon), quantities.constants(numbers)
        at_H = quantities.at_H(chosen, numbers)
        # σ_c is settled apart, and is the same at every precision. Where it is 0, `confirm` would
        # take it for a cancellation and go on to 1000 digits.
        return T, c, replace(at_H, sigma_c=1 + 0 * T), least_warmup(c, at_H, T)

    progress(f"Confirming {digits} digits at H = {chosen}")
    T, c, _, terms = quantities.confirm(compute, digits)
    at_H = quantities.at_H(chosen, with_bits(T.context.prec))
    dominant = max(terms.components, key=terms.components.__getitem__)
    finite = is_finite(terms.components[dominant])
    T_w = terms.T_w if finite else infinity(T)
    meets_rule = bool(chosen >= terms.required_H)
    return Guarantee(
        system=system,
        T=T,
        H=chosen,
        T_w=T_w,
        vacuous=bool(T_w > T),
        consistent=finite and meets_rule,
        meets_rule=meets_rule,
        H_floor=H_floor,
        dominant=dominant,
        reasons=tuple(_reasons(quantities, at_H, terms, H_floor)),
        evaluated_at=terms.T_w,
        required_H=terms.required_H,
        constants=c,
        hankel=at_H.hankel,
        S=at_H.S,
        G=at_H.G,
        sigma_o=at_H.sigma_o,
        sigma_c=at_H.sigma_c,
        error=terms.error,
        radii=terms.radii,
        norms=terms.norms,
        components=terms.components,
        T_o_statement=terms.T_o_statement,
        T_o_proof=terms.T_o_proof,
        assumptions=quantities.assumptions,
        digits=digits,
    )


def exact_horizon(name: str, T: Scalar) -> Scalar:
    """T as a fraction, which must be at least 1."""
    horizon = read_decimal(name, T)
    if horizon < 1:
        raise InputError(f"{name} must be at least 1, not {short(horizon)}")
    return horizon


def _reasons(
    quantities: SystemQuantities, at_H: HistoryConstants, terms: Terms, H_floor: int | None
) -> list[str]:
    H, reasons = at_H.H, obstacles(quantities)
    if at_H.sigma_c == 0 and quantities.full_rank_gain:
        reasons.append(
            f"At H = {H}, σ_c cannot be told from 0 with thousands of digits, so T_c and T_G "
            "count as infinite."
        )
    if not terms.finite_components:
        reasons.append("No term is finite. Z and U_w are shown at T_w = T.")
    elif len(terms.finite_components) < len(terms.components):
        reasons.append(
            f"What is finite is shown at H = {H} and T_w = {short(terms.T_w)}, the least warm-up "
            "that reaches the finite terms."
        )
    if is_finite(terms.required_H) and H < terms.required_H:
        reasons.append(
            f"H = {H} is too short for Theorem 3.2's bound on the truncation bias: the rule asks "
            f"for {float(terms.required_H):.2f}."
        )
    if H_floor is not None and H_floor < H - 1:
        reasons.append(
            f"H = {H - 1} fails the rule, as does every H below {H_floor}. Those in between "
            "were not all tried."
        )
    Phi = quantities.assumptions.Phi
    if not Phi.exact:
        reasons.append(
            f"Φ(A) is only known to lie between {float(Phi.lower):.12g} and "
            f"{float(Phi.upper):.12g}. Every figure uses the upper value."
        )
    return reasons
