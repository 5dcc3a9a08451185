"""One set 𝒮 and one set of inputs to Algorithm 1 for several scalar plants. For use in balls."""

from collections.abc import Sequence
from dataclasses import dataclass

from lqgopt.bounds.repairs.realisation import confidence_radii_repaired
from lqgopt.bounds.terms import HistoryConstants, Terms, evaluate_terms
from lqgopt.bounds.twins import twin_plant
from lqgopt.checks.evidence.instances import Instance
from lqgopt.reference.analysis.constants import Constants, derive_constants
from lqgopt.reference.analysis.estimation_bounds import adaptive_error_rate_bound
from lqgopt.reference.control.admissible import DEFAULT_MARGIN, enclosing_set, limited_sizes
from lqgopt.reference.identification.radii import confidence_radii
from lqgopt.reference.numbers.arithmetic import Arithmetic, Scalar
from lqgopt.reference.numbers.linalg import maximum, minimum

from ...common.derived import DerivedQuantities
from ...common.regime import FULL_WARM_UP, H_RULE, evolution_sizes


class Twin(DerivedQuantities):
    """The twin of the instance's plant whose pole is larger by `Delta`."""

    DEFINED_BY = (*DerivedQuantities.DEFINED_BY, "Delta")

    def __init__(self, instance: Instance, numbers: Arithmetic) -> None:
        super().__init__(instance, numbers)
        self.system = twin_plant(self.system, self.system.A[0, 0] + self.real("Delta"))


@dataclass(frozen=True)
class _PlantBounds:
    constants: Constants
    history: HistoryConstants
    terms: Terms


class SharedInputs:
    """𝒮 is any set that holds the plants, in their own bases and in SysId's, within these limits.

    ρ, υ, D, Γ, ζ and σ_c have the margins of the default 𝒮, and G the factor 2. So 𝒮 may hold a
    whole neighbourhood of each plant. σ_o is the least of the plants' values, and S the largest.
    """

    def __init__(self, plants: Sequence[DerivedQuantities]) -> None:
        self.plants, first = plants, plants[0]
        H, self.T_w, self.T = first.H, first.real("T_w"), first.real("T")
        self._members = [c for plant in plants for c in (plant.lqg.controller, plant.realised)]
        admissible = enclosing_set(self._members)
        least, sizes = zip(
            *(plant.shared(evolution_sizes, "H", "d_1") for plant in plants), strict=True
        )
        room = (1 + first.numbers.scalar(DEFAULT_MARGIN)) ** H
        self.sigma_c = minimum(*least) / room
        G = 2 * maximum(*sizes)
        sigma_o = minimum(first.sigma_o, plants[-1].sigma_o)
        S = maximum(first.S, plants[-1].S)

        self._bounds = []
        for plant in plants:
            settings = plant.rho_A, plant.Phi, first.real("lam"), first.real("delta")
            c = derive_constants(plant.system, plant.lqg, admissible, *settings)
            history = HistoryConstants(H, plant.hankel, S, sigma_o, self.sigma_c, G)
            terms = evaluate_terms(c, history, self.T, self.T_w)
            self._bounds.append(_PlantBounds(c, history, terms))

    @property
    def epoch_starts(self) -> list[Scalar]:
        instance = self.plants[0].instance
        return [self.T_w * 2**i for i in range((instance["T"] // instance["T_w"]).bit_length())]

    def error_bound(self, t: Scalar) -> Scalar:
        """ε(t): the loosest form of the second bound, for the plant on which it is the larger."""
        bounds = []
        for each in self._bounds:
            h, norms = each.history, each.terms.norms
            Upsilon = maximum(norms["Upsilon_w"], norms["Upsilon_c"])
            inputs = h.H, h.S, h.sigma_o, h.sigma_c, Upsilon
            bounds.append(adaptive_error_rate_bound(each.constants, *inputs, t, self.T))
        return maximum(bounds[0], bounds[-1])

    def model_error(self, t: Scalar) -> Scalar:
        """How far an entry of a model in 𝒞 is from ±Θ̄ of the first plant, if ‖M̂ − M‖ ≤ ε(t)."""
        error = self.error_bound(t)
        to_estimate = confidence_radii_repaired(self.plants[0].hankel, error).values
        radii = [r for plant in self.plants for r in confidence_radii(plant.hankel, error).values]
        return maximum(*to_estimate) + maximum(*radii)

    @property
    def hypotheses(self) -> dict[str, bool]:
        instance, terms = self.plants[0].instance, [each.terms for each in self._bounds]
        whole = instance["T_w"].denominator == instance["T"].denominator == 1
        sizes = [limited_sizes(member) for member in self._members]
        T_M, T_A = (terms[0].components[name] for name in ("T_M", "T_A"))
        return {
            **{
                name: all(plant.assumptions[name] for plant in self.plants)
                for name in self.plants[0].assumptions
            },
            "SysId's realisation is contractible": all(
                size["rho"] < 1 and size["upsilon"] < 1 for size in sizes
            ),
            "σ_c > 0": bool(self.sigma_c > 0),
            H_RULE: all(instance["H"] >= each.required_H for each in terms),
            FULL_WARM_UP: all(self.T_w >= x for each in terms for x in each.components.values()),
            "T_w and T are whole, and T ≥ 2T_w": whole and 2 * instance["T_w"] <= instance["T"],
            "ε(T_w)² ≤ T_M/T_A": bool(self.error_bound(self.T_w) ** 2 <= T_M / T_A),
        }
