"""Algorithm 2 on the true Markov parameters: what is asserted, on one instance."""

import numpy as np

from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Count
from lqgopt.reference.control.system import Model
from lqgopt.reference.identification.sysid import sysid
from lqgopt.reference.limits import MAX_SIDE
from lqgopt.reference.numbers.arithmetic import Matrix

from ...common.identities import Equations, IdentityInstance, agreement


def _sysid(case: IdentityInstance) -> Equations:
    """Minimal models that share 2n Markov parameters of (A, [B, L], C) are similar."""
    system = case.system
    found = sysid(case.M, case.H, system.n, system.p, case.instance["d_1"]).model

    def responses(model: Model) -> Matrix:
        reach, rows = np.hstack([model.B, model.L]), []
        for _ in range(2 * system.n):
            rows.append(model.C @ reach)
            reach = model.A @ reach
        return np.vstack(rows)

    return {"C Aᵏ [B, L]": (responses(found), responses(case.lqg.model))}


SYSID = agreement(
    "sysid-exact",
    {**SYSTEM_FIELDS, "H": Count(3, 60, sysid=True, regressor=MAX_SIDE), "d_1": Count(1, 58)},
    _sysid,
)
