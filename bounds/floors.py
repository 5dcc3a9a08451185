"""Cheap lower bounds on H and T_w, which rule out most candidates without computing σ_c.

Each is nondecreasing in H and in T, so one value speaks for every larger H and T.
"""

import numpy as np

from ..reference.analysis import norm_bounds, warmup_terms
from ..reference.analysis.noise_evolution import G_2, G_3, readout
from ..reference.numbers.arithmetic import Matrix, Scalar
from ..reference.numbers.linalg import is_finite, product, solve_lyapunov, sqrt
from .quantities import SystemQuantities
from .terms import rule_from_products


class Floors:
    """Lower bounds for one system. Like the solver, they leave infinite terms out."""

    def __init__(self, quantities: SystemQuantities) -> None:
        self._shortest_H = quantities.shortest_H
        self._numbers = numbers = quantities.numbers
        self._c = c = quantities.constants(numbers)
        lqg = quantities.lqg(numbers)
        plant, controller = lqg.model, lqg.controller
        entry = G_3(plant, controller)
        self._readout = readout(plant, controller)
        self._squarings = [G_2(plant, controller, controller)]
        self._gramian = solve_lyapunov(self._squarings[0], entry @ entry.T)
        identified = quantities.full_rank_hankel and not quantities.singular_A
        self._finite_Delta = bool(identified and c.sigma < 1 and is_finite(c.Phi))
        self._finite_T_c = self._finite_Delta and quantities.full_rank_gain

    def sigma_c_ceiling(self, H: int) -> Scalar:
        """σ_min(G^cl) ≤ √((k − 1) Σ_{j ≥ H} ‖Ḡ_j‖_F²), with k = ⌊n/p⌋ + 1 ≤ H.

        The controller has n states, so k successive (y, u) obey a linear relation: some unit v
        annihilates k shifted copies of the untruncated row Ḡ₀, Ḡ₁, …. After truncation at H,
        vᵀG^cl holds only what Ḡ_H, …, Ḡ_{H+k−2} would have cancelled, and its norm is at most the
        sum of theirs. Cauchy-Schwarz and a Gramian give the rest.
        """
        reach = self._readout
        for bit in range(H.bit_length()):
            if H >> bit & 1:
                reach = product(reach, self._squaring(bit))
        energy = np.sum(product(reach, self._gramian) * reach)
        return sqrt(self._c.n // self._c.p * abs(energy))

    def warmup(self, H: int, T: Scalar) -> Scalar:
        """A lower bound on T_w: T_o with σ_o ≤ 1 and T_w ≥ 1, and T_c with Δ̄ ≥ 0 and G_r ≥ 1."""
        c, zero, one = self._c, self._numbers.scalar(0), self._numbers.scalar(1)
        floors = [one, warmup_terms.T_o_proof(c, H, one, norm_bounds.Upsilon_w(c, one))]
        if self._finite_T_c:
            Upsilon_c, eta_T = norm_bounds.Upsilon_c(c, zero, T), norm_bounds.eta_T(c, T)
            floors.append(warmup_terms.T_c(c, H, self.sigma_c_ceiling(H), one, Upsilon_c, eta_T))
        return max(filter(is_finite, floors))

    def history(self, T: Scalar) -> int:
        """An H such that every smaller one fails the rule, at T and at every longer horizon."""
        c, zero = self._c, self._numbers.scalar(0)
        adaptive = zero
        if self._finite_Delta:
            adaptive = norm_bounds.Upsilon_c(c, zero, T) * norm_bounds.X_ac(c, zero, T)
        H = self._shortest_H
        while True:
            T_w = self.warmup(H, T)
            warmup = norm_bounds.Upsilon_w(c, T_w) * norm_bounds.X_w(c, T_w)
            required = rule_from_products(c, T, warmup, adaptive)
            if H >= required:
                return H
            H = int(self._numbers.context.ceil(required))

    def horizon(self, limit: Scalar) -> Scalar:
        """A horizon below which T_w > T everywhere. It is not pushed further than `limit`.

        If the floor on T_w at T is F > T, it is at least F at every horizon from T to F.
        """
        T = self._numbers.scalar(1)
        while T <= limit:
            floor = self.warmup(self.history(T), T)
            if floor < 2 * T:
                return max(T, floor)
            T = floor
        return T

    def _squaring(self, bit: int) -> Matrix:
        """G₂ to the power 2^bit."""
        while len(self._squarings) <= bit:
            self._squarings.append(product(self._squarings[-1], self._squarings[-1]))
        return self._squarings[bit]
