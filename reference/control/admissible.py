"""The set 𝒮 of Assumptions 2.2 and 2.3, as a record of its constants."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from ..errors import InputError
from ..numbers.arithmetic import Matrix, Scalar
from ..numbers.linalg import arithmetic_of, less, maximum, minimum, norm, spectral_radius
from .lqg import Controller

Contraction: TypeAlias = Literal["norm", "radius"]
"""How ρ and υ measure a matrix: by spectral norm, as printed, or by spectral radius."""

DEFAULT_MARGIN = "0.1"


@dataclass(frozen=True)
class AdmissibleSet:
    """‖A − BK‖ ≤ ρ, ‖A − ALC‖ ≤ υ, ‖P‖ ≤ D, ‖K‖ ≤ Γ, ‖L‖ ≤ ζ and σ_min(G̃^cl) ≥ σ_c."""

    rho: Scalar
    upsilon: Scalar
    D: Scalar
    Gamma: Scalar
    zeta: Scalar
    sigma_c: Scalar = 0
    contraction: Contraction = "norm"

    @property
    def limits(self) -> dict[str, Scalar]:
        """ρ, υ, D, Γ and ζ of Assumption 2.3, by field name."""
        return {name: getattr(self, name) for name in ("rho", "upsilon", "D", "Gamma", "zeta")}


def limited_matrices(controller: Controller) -> dict[str, Matrix]:
    """The matrices that Assumption 2.3 limits, by the name of the limit."""
    model, K = controller.model, controller.K
    return {
        "rho": model.A - model.B @ K,
        "upsilon": model.A_bar,
        "D": controller.P,
        "Gamma": K,
        "zeta": model.L,
    }


def limited_sizes(controller: Controller, contraction: Contraction = "norm") -> dict[str, Scalar]:
    """One model's own ρ, υ, D, Γ and ζ."""
    if contraction not in ("norm", "radius"):
        raise InputError(f"contraction must be 'norm' or 'radius', not {contraction!r}")
    by_radius = ("rho", "upsilon") if contraction == "radius" else ()
    return {
        name: spectral_radius(X) if name in by_radius else norm(X)
        for name, X in limited_matrices(controller).items()
    }


def enclosing_set(
    controllers: Sequence[Controller],
    margin: Scalar = DEFAULT_MARGIN,
    contraction: Contraction = "norm",
) -> AdmissibleSet:
    """The least 𝒮 that holds these models, widened by `margin`, with σ_c = 0.

    D, Γ and ζ grow by the factor 1 + margin. A rate r < 1 grows by margin · min(r, 1 − r), so
    it stays below 1 and a tiny rate stays tiny. The first model is the true one in its own
    basis; another that is not contractible is left out of ρ and υ, since no 𝒮 may hold it.
    """
    margin = arithmetic_of(controllers[0].P).scalar(margin)
    if not 0 <= margin < 1:
        raise InputError(f"the margin must be at least 0 and below 1, not {float(margin):g}")
    own, *others = (limited_sizes(controller, contraction) for controller in controllers)
    contractible = [own] + [s for s in others if less(s["rho"], 1) and less(s["upsilon"], 1)]
    rates = {name: maximum(*(s[name] for s in contractible)) for name in ("rho", "upsilon")}
    sizes = {k: maximum(*(s[k] for s in (own, *others))) for k in ("D", "Gamma", "zeta")}
    return AdmissibleSet(
        **{name: r + margin * maximum(minimum(r, 1 - r), 0) for name, r in rates.items()},
        **{name: (1 + margin) * size for name, size in sizes.items()},
        contraction=contraction,
    )
