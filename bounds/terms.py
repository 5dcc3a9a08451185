"""The eleven terms at a given H, T and T_w, and the least T_w that reaches them all."""

from dataclasses import dataclass

from ..reference.analysis import estimation_bounds, norm_bounds, warmup_terms
from ..reference.analysis.constants import Constants
from ..reference.identification.hankel import HankelConstants
from ..reference.identification.radii import Radii, confidence_radii
from ..reference.numbers.arithmetic import Scalar
from ..reference.numbers.linalg import infinity, is_finite, log, maximum, sqrt
from .search import least_integer


@dataclass(frozen=True)
class HistoryConstants:
    """The quantities that depend on H but not on T or T_w. `G` bounds ‖G̃^cl‖_F over 𝒮."""

    H: int
    hankel: HankelConstants
    S: Scalar
    sigma_o: Scalar
    sigma_c: Scalar
    G: Scalar


@dataclass(frozen=True)
class Terms:
    """Everything that depends on T_w, at the value `T_w`."""

    T_w: Scalar
    error: Scalar
    radii: Radii
    norms: dict[str, Scalar]
    components: dict[str, Scalar]
    T_o_statement: Scalar
    T_o_proof: Scalar
    required_H: Scalar

    @property
    def finite_components(self) -> list[Scalar]:
        return [term for term in self.components.values() if is_finite(term)]

    @property
    def shortfall(self) -> Scalar:
        """log(largest finite term / T_w), which is positive while T_w is too short."""
        return log(max(self.finite_components) / self.T_w)


def evaluate_terms(c: Constants, at_H: HistoryConstants, T: Scalar, T_w: Scalar) -> Terms:
    """Appendices A to D in the order of their dependence, with ‖M̂ − M‖ ≤ R_warm/√T_w."""
    H, h, sigma_o, sigma_c = at_H.H, at_H.hankel, at_H.sigma_o, at_H.sigma_c

    # 1. The warm-up: signal sizes, the estimation error and the radii.
    X_w, Upsilon_w = norm_bounds.X_w(c, T_w), _defined(norm_bounds.Upsilon_w(c, T_w))
    R_warm = estimation_bounds.R_warm(c, H, at_H.S, sigma_o, Upsilon_w, T_w, T)
    error = R_warm / sqrt(T_w)
    radii = Radii(*map(_defined, confidence_radii(h, error).values))

    # 2. Adaptive control: signal sizes, and through them the rule for H.
    Delta = norm_bounds.Delta_bar(c, radii, T)
    X_ac = _defined(norm_bounds.X_ac(c, Delta, T))
    Upsilon_c = _defined(norm_bounds.Upsilon_c(c, Delta, T))
    c_H = _defined(estimation_bounds.c_H(c, _defined(Upsilon_w * X_w), Upsilon_c * X_ac))
    eta_T, G_r = norm_bounds.eta_T(c, T), warmup_terms.G_r(c, H, at_H.G, sigma_c)

    # 3. The terms.
    T_o_statement = warmup_terms.T_o_statement(c, H, sigma_o, Upsilon_w)
    T_o_proof = warmup_terms.T_o_proof(c, H, sigma_o, Upsilon_w)
    T_M = warmup_terms.T_M(R_warm)
    T_A, T_B = warmup_terms.T_A(h, T_M), warmup_terms.T_B(h, T_M)
    components = {
        "T_A": T_A,
        "T_B": T_B,
        "T_c": warmup_terms.T_c(c, H, sigma_c, G_r, Upsilon_c, eta_T),
        "T_o": maximum(T_o_statement, T_o_proof),
        "T_u": warmup_terms.T_u(c, T_B),
        "T_M": T_M,
        "T_N": warmup_terms.T_N(h, T_M),
        "T_alpha": warmup_terms.T_alpha(c, T_B),
        "T_beta": warmup_terms.T_beta(c, h, T_A),
        "T_gamma": warmup_terms.T_gamma(c, h, T_A),
        "T_G": warmup_terms.T_G(c, H, sigma_c, T_B),
    }
    norms = {
        "X_w": X_w,
        "Z": norm_bounds.Z(c, T_w),
        "U_w": norm_bounds.U_w(c, T_w),
        "Upsilon_w": Upsilon_w,
        "Delta_bar": Delta,
        "X_tilde": _defined(norm_bounds.X_tilde(c, Delta, T)),
        "Y_tilde": _defined(norm_bounds.Y_tilde(c, Delta, T)),
        "X_ac": X_ac,
        "Upsilon_c": Upsilon_c,
        "eta_T": eta_T,
        "G_r": G_r,
        "R_warm": R_warm,
        "c_H": c_H,
    }
    required_H = estimation_bounds.required_H(c, T, c_H)
    return Terms(T_w, error, radii, norms, components, T_o_statement, T_o_proof, required_H)


def least_warmup(c: Constants, at_H: HistoryConstants, T: Scalar) -> Terms:
    """The terms at the least integer T_w that reaches every finite one; at T if none is finite.

    Once T_w reaches the terms it stays above them, so there is one crossing to find: term/T_w
    falls with T_w for all eleven. docs/bounds.md gives the argument.
    """
    at_T = evaluate_terms(c, at_H, T, T)
    if not at_T.finite_components:
        return at_T
    T_w = least_integer(lambda t: evaluate_terms(c, at_H, T, t).shortfall, start=0 * T + 1)
    return evaluate_terms(c, at_H, T, T_w)


def finite_rule(c: Constants, terms: Terms, T: Scalar) -> Scalar:
    """The rule for H, with whichever of Υ_w X_w and Υ_c X_ac is finite; 0 if nothing is."""
    norms = terms.norms
    products = norms["Upsilon_w"] * norms["X_w"], norms["Upsilon_c"] * norms["X_ac"]
    return rule_from_products(c, T, *products)


def rule_from_products(c: Constants, T: Scalar, warmup: Scalar, adaptive: Scalar) -> Scalar:
    """The rule for H from Υ_w X_w and Υ_c X_ac, leaving out what is infinite."""
    zero = 0 * T
    c_H = estimation_bounds.c_H(c, *(x if is_finite(x) else zero for x in (warmup, adaptive)))
    return estimation_bounds.required_H(c, T, c_H) if c.upsilon < 1 else zero


def _defined(bound: Scalar) -> Scalar:
    """0 · ∞ bounds nothing, so it counts as infinite."""
    return bound if is_finite(bound) else infinity(bound)
