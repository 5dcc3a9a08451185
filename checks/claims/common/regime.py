"""The hypotheses on H and T_w that the paper's theorems share."""

from dataclasses import dataclass

from lqgopt.bounds.terms import HistoryConstants, Terms, evaluate_terms
from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Count, Fields, Real
from lqgopt.reference.analysis.constants import Constants
from lqgopt.reference.analysis.noise_evolution import G_cl
from lqgopt.reference.limits import MAX_ENCLOSED_REGRESSOR
from lqgopt.reference.numbers.arithmetic import Scalar
from lqgopt.reference.numbers.balls import BALLS
from lqgopt.reference.numbers.convert import in_numbers
from lqgopt.reference.numbers.linalg import (
    arithmetic_of,
    frobenius_norm,
    maximum,
    minimum,
    norm,
    power,
)
from lqgopt.reference.numbers.multiprecision import multiprecision
from lqgopt.reference.solvers.least_value import least_singular_value

from .derived import DerivedQuantities

REGIME_FIELDS: Fields = {
    **SYSTEM_FIELDS,
    "H": Count(3, 100, sysid=True, regressor=MAX_ENCLOSED_REGRESSOR),
    "lam": Real(),
    "delta": Real(0, 1),
    "T_w": Real(),
    "T": Real(),
}

FORGETTING = 10_000
H_RULE = "H meets its rule"
FULL_WARM_UP = "T_w reaches the eleven terms"


@dataclass(frozen=True)
class Regime:
    """The terms at an instance's T_w, the σ_c of its 𝒮, and every hypothesis of Theorem 3.1."""

    terms: Terms
    sigma_c: Scalar
    hypotheses: dict[str, bool]


def evolution_sizes(derived: DerivedQuantities) -> tuple[Scalar, Scalar]:
    """The least σ_min(G^cl) and the largest ‖G^cl‖_F, of the system and of Θ̄."""
    evolutions = [G_cl(c.model, c, derived.H) for c in (derived.lqg.controller, derived.realised)]
    least = minimum(*map(least_singular_value, evolutions))
    return least, maximum(*map(frobenius_norm, evolutions))


def regime(derived: DerivedQuantities) -> Regime:
    """For use in balls. The horizon must hold the warm-up and the whole first epoch."""
    T_w, T, H = derived.real("T_w"), derived.real("T"), derived.H
    sigma_c, G = derived.shared(evolution_sizes, "H", "d_1")
    window = HistoryConstants(H, derived.hankel, derived.S, derived.sigma_o, sigma_c, G)
    terms = evaluate_terms(derived.constants, window, T, T_w)
    whole = derived.instance["T_w"].denominator == 1
    hypotheses = {
        **derived.assumptions,
        "σ_c > 0": bool(sigma_c > 0),
        H_RULE: bool(H >= terms.required_H),
        FULL_WARM_UP: whole and all(T_w >= term for term in terms.components.values()),
        "the first epoch ends within the horizon": bool(2 * T_w <= T),
    }
    return Regime(terms, sigma_c, hypotheses)


def practical_terms(derived: DerivedQuantities) -> Terms:
    """The terms at the instance's own T_w, however short, in numbers that cannot overflow.

    σ_c is left at 0, so T_c and T_G are infinite; nothing else depends on it.
    """
    return evaluate_terms(*_widened(derived, derived.sigma_o))


def repaired_terms(derived: DerivedQuantities) -> dict[str, Scalar]:
    """The same, with every repair applied."""
    from lqgopt.bounds.repairs.chain import repaired_chain

    c, history, T, T_w = _widened(derived, derived.repaired_sigma_o)
    return repaired_chain(c, in_numbers(derived.learner, arithmetic_of(T)), history, T, T_w)


def meets_rule(derived: DerivedQuantities, repaired: bool = False) -> dict[str, bool]:
    if repaired:
        return {f"{H_RULE}, repaired": bool(derived.H >= repaired_terms(derived)["required_H"])}
    return {H_RULE: bool(derived.H >= practical_terms(derived).required_H)}


def forgets(derived: DerivedQuantities) -> dict[str, bool]:
    """What stands in for the rule where a system is sampled."""
    tail = norm(power(derived.lqg.model.A_bar, derived.H))
    return {f"‖Ā^H‖ ≤ 1/{FORGETTING}": bool(FORGETTING * tail <= 1)}


def _widened(
    derived: DerivedQuantities, sigma_o: Scalar
) -> tuple[Constants, HistoryConstants, Scalar, Scalar]:
    wide = BALLS if derived.numbers is BALLS else multiprecision(15)
    S, sigma_o, zero = map(wide.scalar, (derived.S, sigma_o, 0))
    history = HistoryConstants(derived.H, in_numbers(derived.hankel, wide), S, sigma_o, zero, zero)
    T, T_w = (wide.scalar(derived.instance[name]) for name in ("T", "T_w"))
    return in_numbers(derived.constants, wide), history, T, T_w
