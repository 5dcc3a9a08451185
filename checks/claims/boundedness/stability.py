"""The steps of Appendix D that keep the optimistic filter near the true one."""

from functools import partial
from typing import Any

import numpy as np

from ....bounds.repairs.steps import T_u_repaired
from ....reference.analysis.constants import DEFAULT_DELTA
from ....reference.analysis.warmup_terms import T_u
from ....reference.control.admissible import limited_sizes
from ....reference.control.assumptions import why_not_minimal
from ....reference.control.lqg import Controller, solve_lqg
from ....reference.control.system import Model, System
from ....reference.errors import InputError
from ....reference.numbers.float64 import FLOAT64
from ...engine.seeds import stream
from ...methods.proof import Proof
from ...methods.sampling import Sampled
from ...methods.search import Search
from ...statements.base.instances import scalar_system
from ...statements.boundedness import contraction, drift, monotone
from ..lemmas.derivations import constants_with
from ..record import Claim, Variant
from ..settings import FULL_REGIME, SHARP_SENSOR, arx_setting
from .offsets import farthest_model, no_offsets

_WEAK_INPUT = {**scalar_system("0.9", "0.01", 1), **no_offsets(), "dC": "-0.18"}
_FULL_WARM_UP = {**SHARP_SENSOR, **FULL_REGIME, "H": 21, "T_w": "1e110", "T": "1e111"}
_THREE_LAGS = {
    **scalar_system("0.1", 1, 1),
    **{"H": 3, "lam": 1, "delta": DEFAULT_DELTA, "T_w": 100, "T": 800},
}
_SHORT = {"delta": float(DEFAULT_DELTA), "T": 300}
_LOUD_WARM_UP = {
    **scalar_system("0.5", 1, 1, sigma_u=1_000_000),
    **{**no_offsets(), "dB": "0.001", **_SHORT, "T_w": 100},
}


def _within(term: contraction.Term, system: System, rng: np.random.Generator) -> Any:
    return farthest_model(system, rng, partial(contraction.reach, term), {})


def _matched_corner(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    return farthest_model(system, rng, drift.reach, _SHORT)


def _cold_corner(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    """The model is far closer than it need be, as at the paper's T_w, which makes Δ̄ small."""
    share = 10 ** rng.uniform(-5, -3)
    return farthest_model(system, rng, lambda x: share * drift.reach(x), {**_SHORT, "T_w": 100})


def _matched_setting(system: System) -> dict[str, Any] | None:
    return _matched_corner(_assumed(system), stream(0, "offsets", system.name)) or None


def _cold_setting(system: System) -> dict[str, Any] | None:
    return _cold_corner(_assumed(system), stream(0, "offsets", system.name)) or None


def _assumed(system: System) -> System:
    """The system, if it is minimal and contractible. Otherwise no model near it can be tested."""
    if cause := why_not_minimal(system):
        raise InputError(f"Assumption 2.1 is not met, since {cause}")
    sizes = limited_sizes(solve_lqg(system.to(FLOAT64)).controller)
    if not max(sizes["rho"], sizes["upsilon"]) < 1:
        raise InputError("Assumption 2.3 is not met")
    return system


def _two_estimates(system: System) -> dict[str, Any] | None:
    setting = arx_setting(system)
    return setting and {**setting, "T_w": 400, "T": 800}


def _derive_contraction(term: contraction.Term) -> dict[str, bool]:
    import sympy

    def block(name: str) -> Any:
        return np.array([[sympy.Symbol(name, commutative=False)]])

    def controller(t: str) -> Controller:
        return Controller(Model(*(block(X + t) for X in "ABCL")), block("P" + t), block("K" + t))

    C, now, before = block("C"), controller("_now"), controller("_before")
    loop = before.model.A - before.model.B @ before.K
    factored = loop - now.model.L @ (now.model.C - C) @ loop
    difference = (contraction.estimate_dynamics(C, now, before) - factored)[0, 0]
    zeta, k = sympy.symbols("zeta k", positive=True)
    rho = 1 / (1 + k)
    c = constants_with(zeta=zeta, rho=rho)
    apart = 2 / sympy.sqrt(sympy.simplify(term(c, sympy.Integer(1))))
    slack = sympy.simplify((1 + rho) / 2 - (1 + zeta * apart) * rho)
    return {
        "N_t = (I − L̃(C̃ − C))(Ã − B̃K̃)": sympy.expand(difference) == 0,
        "(1 + 2ζβ_C)ρ ≤ (1 + ρ)/2": bool(slack.is_nonnegative),
    }


CLAIMS = (
    Claim(
        id="t-u",
        title="T_u makes the estimate's recursion a contraction",
        place="Below eq. (45)",
        statement="After a warm-up of T_u steps, the model's C̃ is so close to C that the matrix "
        "N_t of eq. (45) is a contraction.",
        formula=r"T_w \ge T_u = T_B \left( \frac{2 \zeta \rho}{1 - \rho} \right)^2 \quad "
        r"\Rightarrow {\|\tilde{C}_t - C\|} \le \frac{1 - \rho}{2 \zeta \rho} \quad "
        r"\Rightarrow {\|\mathbf{N}_t\|} \le \frac{1 + \rho}{2} < 1",
        hypotheses="Assumptions 2.1-2.3; Θ and Θ̃ lie in one confidence set, in one basis, whose "
        "radius β_C is the (1 − ρ)/(2ζρ) that T_u gives.",
        depends_on=("estimate-recursion", "same-basis"),
        checks=[Search(contraction.CONTRACTION, partial(_within, T_u), [_WEAK_INPUT], effort=0.2)],
        fault="wrong constant",
        repair=Variant(
            "The same with 4T_u.",
            [
                Proof(
                    "t-u/repair norms",
                    "for all sizes, given that the spectral norm is submultiplicative",
                    partial(_derive_contraction, T_u_repaired),
                    partial(_derive_contraction, T_u),
                ),
                Search(contraction.CONTRACTION_REPAIR, partial(_within, T_u_repaired), effort=0.2),
            ],
        ),
        note="β_C bounds the distance from the estimate Ĉ to each of C and C̃, so these two can "
        "be 2β_C apart. The printed T_u then gives only ‖N_t‖ ≤ 1. The verdict is about this "
        "step: another of the eleven terms is usually far larger than 4T_u.",
    ),
    Claim(
        id="monotone-errors",
        title="The estimation error only falls",
        place="Above eq. (46)",
        statement="The paper says in words that the estimation errors fall at each step after the "
        "warm-up. We read this of the error in M, and grant it the failure probability 3δ of "
        "Lemma 4.1.",
        formula=r"{\|\hat{\mathbf{M}}_{t+1} - \mathbf{M}\|} \le {\|\hat{\mathbf{M}}_t - "
        r"\mathbf{M}\|} \quad \text{for } t \ge T_w",
        hypotheses="Assumptions 2.1-2.3; H meets its rule; T_w reaches the eleven terms.",
        checks=[Search(monotone.FIRST_STEP, known=[{**_FULL_WARM_UP, "epsilon": "1e-20"}])],
        fault="misprint",
        repair=Variant(
            "With probability 1 − δ, for T_w ≤ t ≤ T, ‖M̂_t − M‖_F ≤ √(β_T/σ_min(V_{T_w})), with "
            "β as repaired for Theorem 3.2. One bound serves every epoch, which is all that "
            "Appendix D needs, and it asks for no excitation after the warm-up.",
            [Sampled(monotone.EPOCH_ERRORS, "monotone-errors/repair", _two_estimates, share=0.1)],
        ),
        readings=[
            Variant(
                "The error decreases from each epoch to the next.",
                [
                    Sampled(
                        monotone.EPOCH_ERRORS,
                        "monotone-errors/epochs",
                        _two_estimates,
                        known=[_THREE_LAGS],
                        share=0.1,
                    )
                ],
            )
        ],
        would_decide="The law of the errors at T_w and 2T_w for the paper's own T_w, which is "
        "beyond simulation: a central limit theorem with explicit error would give it.",
        note="The verdict is about M̂_t at every t, as Theorem 3.2 defines it. Algorithm 1 computes "
        "it only at the start of an epoch, which is the reading. The fault is loose wording: "
        "the argument needs only that one bound holds for all these errors, which is the repair.",
    ),
    Claim(
        id="delta-bar",
        title="The optimistic filter stays near the true one",
        place="Below eq. (46)",
        statement="With probability 1 − δ, the predictions of the true and the optimistic filter "
        "differ by at most Δ̄ at every t ≥ T_w. The radii in Δ̄ are those at T_w.",
        formula=r"{\|\hat{x}_{t|t-1,\Theta} - \hat{x}_{t|t-1,\tilde{\Theta}}\|} \le "
        r"\overline{\Delta}"
        "\n"
        r"\overline{\Delta} = 10 \left( \frac{\overline{\kappa}}{1 - \sigma} + "
        r"\frac{\overline{\beta} \, \overline{\xi}}{(1 - \sigma)^2} \right) \quad "
        r"\times ({\|C\|} {\|\Sigma\|}^{1/2} + \sigma_z) \quad "
        r"\times \sqrt{2m \, \log(2mT/\delta)}"
        "\n"
        r"\overline{\kappa} = 2 \Phi(A) \beta_L + 2 \zeta (\beta_A + \Gamma \beta_B)"
        "\n"
        r"\overline{\beta} = 2 \zeta \beta_C (\Phi(A) + 2 (\beta_A + \Gamma \beta_B)) \quad "
        r"+ 2 (\beta_A + \Gamma \beta_B)"
        "\n"
        r"\overline{\xi} = \zeta (\rho + 2 (\beta_A + \Gamma \beta_B)) \quad "
        r"+ 2 {\|B\|} \Gamma \beta_L",
        hypotheses="Assumptions 2.1-2.3; H meets its rule; T_w reaches the eleven terms. The "
        "optimistic filter starts from zero at T_w, since Algorithm 1 runs none before.",
        depends_on=("lem-4.1-coverage", "same-basis", "monotone-errors", "lem-H.1"),
        companion=True,
        checks=[
            Search(drift.DRIFT_AT_HANDOVER, known=[_FULL_WARM_UP]),
            Sampled(drift.COLD_START, "delta-bar", _cold_setting, share=0.2),
        ],
        fault="gap in the argument",
        repair=Variant(
            "In one basis, add to Δ̄ twice the bound on the estimate that the warm-up leaves, "
            "times ((1 + σ)/2)^{t − T_w}.",
            [Sampled(drift.COLD_START, "delta-bar/repair", _cold_setting, _cold_corner, share=0.2)],
        ),
        readings=[
            Variant(
                "The optimistic filter is run through the warm-up, in the true basis, and the "
                "model is any that is as close as T_u and eq. (46) make it. The radii have the "
                "proportions of eq. (15), and the warm-up may be of any length.",
                [
                    Sampled(
                        drift.REPLAYED_START,
                        "delta-bar/replayed",
                        _cold_setting,
                        known=[_LOUD_WARM_UP],
                        share=0.1,
                    )
                ],
            ),
            Variant(
                "The two filters start together from zero, in one basis, and the model is as "
                "close as T_u and eq. (46) make it.",
                [
                    Sampled(
                        drift.MATCHED_START,
                        "delta-bar/matched",
                        _matched_setting,
                        _matched_corner,
                        share=0.2,
                    )
                ],
            ),
        ],
        would_decide="A closed form at the paper's own T_w, as there is for scalar systems.",
        note="Δ̄ shrinks with the radii, but the true filter's prediction at T_w does not, and "
        "Δ̄ has no term in σ_u. The repair and the readings are tested under one fixed model.",
    ),
)
