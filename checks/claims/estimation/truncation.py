"""Eq. (40): the bias that truncating the ARX model leaves."""

from functools import partial
from typing import Any

import numpy as np

from ....reference.analysis.estimation_bounds import c_H, required_H
from ....reference.control.system import System
from ...methods.proof import Proof
from ...methods.search import Search
from ...statements.base.instances import scalar_system, system_fields
from ...statements.estimation.truncation import TRUNCATION
from ..declined import too_wide
from ..lemmas.derivations import constants_with
from ..record import Claim

_ALIGNED = {
    **scalar_system("0.5", 1, 1),
    **{"H": 3, "lam": "1e6", "Phi": [[1] * 6] * 40, "x": [[1]] * 40},
}


def _signals(system: System, rng: np.random.Generator) -> dict[str, Any] | None:
    """Rows that nearly repeat, since aligned terms add up the most."""
    H, rows = 2 * system.n + 1, int(rng.integers(1, 30))
    width = H * (system.m + system.p)
    if width > 40:
        return too_wide(system, 40)
    spread = 10 ** rng.uniform(-3, 0)
    Phi, x = (
        rng.standard_normal(size) + spread * rng.standard_normal((rows, size))
        for size in (width, system.n)
    )
    return {**system_fields(system), "H": H, "lam": 10 ** rng.uniform(-2, 6), "Phi": Phi, "x": x}


def _derive(power_of_T: int = 2) -> dict[str, bool]:
    import sympy

    k, lam, m, norm_C, product, T, s = sympy.symbols("k lambda m C P T s", positive=True)
    c = constants_with(upsilon=1 / (1 + k), lam=lam, m=m, norm_C=norm_C)
    H = required_H(c, T, c_H(c, product, product))
    each = sympy.sqrt(m / lam) * norm_C * product * sympy.exp(sympy.expand(-H * sympy.log(1 + k)))
    return {
        "V_t⁻¹ ⪯ I/λ": bool(sympy.factor(1 / lam - 1 / (lam + s**2)).is_nonnegative),
        "the rule's H gives √(m/λ)‖C‖υ^H ΥX = 1/T²": sympy.simplify(each * T**power_of_T) == 1,
    }


CLAIMS = (
    Claim(
        id="truncation-bias",
        title="The truncation bias is negligible",
        place="Eq. (40)",
        statement="Once H meets its rule, the truncation's share of the estimation error is at "
        "most t√H/T².",
        formula=r"\sqrt{\operatorname{Tr}(N_t^\top \Phi_t V_t^{-1} \Phi_t^\top N_t)} \le "
        r"\frac{t}{T^2} \sqrt{H}"
        "\n"
        r"H = \frac{1}{\log(1/\upsilon)} \Big( 2 \, \log(T) \quad "
        r"+ \log(\max\{\Upsilon_c X_{ac}, \Upsilon_w X_w\}) \quad "
        r"+ 0.5 \, \log(m/\lambda) + \log({\|C\|}) \Big)",
        hypotheses="Assumptions 2.1-2.3; ‖φ_i‖ ≤ Υ√H and ‖x_i‖ ≤ X up to time t; H meets its rule "
        "with c_H = ‖C‖ΥX.",
        depends_on=("arx-identity", "warmup-norms", "adaptive-norms"),
        checks=[
            Proof(
                "truncation-bias algebra",
                "for all sizes, given the triangle inequality and ‖X‖_F ≤ √m‖X‖ for m rows",
                _derive,
                partial(_derive, power_of_T=3),
            ),
            Search(TRUNCATION, _signals, [_ALIGNED], effort=0.3),
        ],
        note="The verdict is about the step from bounded signals to eq. (40). Two gaps lie in "
        "supplying those bounds: the state in N_t is the predictor's, whereas eqs. (33) and (37) "
        "bound the plant's; and a window across T_w pairs Υ_c with X_w, which c_H leaves out.",
    ),
)
