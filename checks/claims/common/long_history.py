"""A system with n = m = p = 1, whose constants have closed forms for any H."""

from functools import cached_property

import numpy as np

from lqgopt.checks.evidence.instances import SYSTEM_FIELDS, Count, Fields, Instance, Real
from lqgopt.reference.control.lqg import Controller, design_controller
from lqgopt.reference.errors import InputError
from lqgopt.reference.identification.hankel import HankelConstants
from lqgopt.reference.identification.sysid import hankel_split
from lqgopt.reference.numbers.arithmetic import Arithmetic, Scalar
from lqgopt.reference.numbers.linalg import minimum, sqrt

from .derived import DerivedQuantities

LONG_FIELDS: Fields = {
    **SYSTEM_FIELDS,
    "H": Count(3, 10**18),
    "lam": Real(),
    "delta": Real(0, 1),
    "T_w": Real(),
    "T": Real(),
}


class LongHistory(DerivedQuantities):
    """For use in balls. Both σ_o are lower bounds, which is all that the paper asks of σ_o."""

    def __init__(self, instance: Instance, numbers: Arithmetic) -> None:
        super().__init__(instance, numbers)
        s = self.system
        if (s.n, s.m, s.p) != (1, 1, 1) or not self.H < instance["T_w"] <= instance["T"]:
            raise InputError("this argument needs n = m = p = 1 and H < T_w ≤ T")
        self.a, self.b, self.c = (abs(X[0, 0]) for X in (s.A, s.B, s.C))

    @property
    def S(self) -> Scalar:
        return self._seen(1) * self._reached(self.H)

    @cached_property
    def realised(self) -> Controller:
        d_1, d_2 = hankel_split(self.H, 1)
        basis = np.array([[sqrt(self._reached(d_2) / self._seen(d_1))]])
        return design_controller(self.lqg.model.in_basis(basis), self.system.Q, self.system.R)

    @cached_property
    def hankel(self) -> HankelConstants:
        (d_1, d_2), model = hankel_split(self.H, 1), self.realised.model
        whole, N = (self._seen(d_1) * self._reached(columns) for columns in (d_2 + 1, d_2))
        F, C = abs(model.F[0, 0]), abs(model.C[0, 0])
        return HankelConstants(1, self.H, whole, whole, N, self.a, F, C)

    @cached_property
    def sigma_o(self) -> Scalar:
        """As `repaired_sigma_o`, but the last H − 1 columns for u give a better bound on ‖r‖.

        They hold cb·r_j for j ≥ H, and a r_j − r_{j+1} = a^{H−1} p_{j−H+1}. So all of p but its
        first entry has a norm of at most (1 + |a|)/|cb a^{H−1}|. The first entry adds at most
        |p₀|/√(1 − a²) to ‖r‖, and p₀² + c²‖r‖² ≤ 1.
        """
        a, c = self.a, self.c
        rest = (1 + a) / (c * self.b * a ** (self.H - 1) * (1 - a))
        return self._floor(rest + 1 / sqrt(1 - a * a + c * c))

    @cached_property
    def repaired_sigma_o(self) -> Scalar:
        return self._floor(1 / (1 - self.a))

    def _floor(self, response: Scalar) -> Scalar:
        """Let p and q weigh the rows of G^ol for y and u, and r be p filtered by 1, a, a², ….

        The columns for z, w and u then hold p, cr and q + cbr. If these have the norm 1, then
        ‖p‖ ≤ 1, ‖r‖ ≤ min{1/|c|, `response`} and ‖q‖ ≤ 1 + |cb|‖r‖.
        """
        return 1 / sqrt(1 + (1 + self.c * self.b * minimum(1 / self.c, response)) ** 2)

    def _seen(self, rows: int) -> Scalar:
        """‖[C; CĀ; …]‖."""
        return self.c * sqrt(self._geometric(rows))

    def _reached(self, columns: int) -> Scalar:
        """‖[F, B, ĀF, ĀB, …]‖."""
        F = self.lqg.F[0, 0]
        return sqrt((F * F + self.b * self.b) * self._geometric(columns))

    def _geometric(self, terms: int) -> Scalar:
        ratio = self.lqg.model.A_bar[0, 0] * self.lqg.model.A_bar[0, 0]
        return (1 - ratio**terms) / (1 - ratio)
