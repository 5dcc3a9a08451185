"""sup_k ‖X^k‖, for X^k = D^k + E^k with D on the unit circle and E inside it.

Arb forms E to the first multiples of 1, of 20 and of 400. So any power is a float64 product of
three factors, with a known error, and has a ceiling. The powers with the highest ceilings are then
taken in Arb. The ceiling of one that is not goes into the upper end of the result.
"""

from functools import cache, cached_property
from typing import Any, NamedTuple

import flint
import numpy as np
import scipy.linalg
from flint import arb

from ..numbers.arithmetic import Matrix, Vector
from .arb_matrices import identity, multiply, stable_lyapunov
from .refinement import ArbMatrix, size, to_float
from .spectral_norm import spectral_norm

MAX_POWERS = 6000

_STRIDE = 20
_NORM_BUDGET = 2_000_000
"""Over n³, how many norms are taken in Arb. Up to n = 6 that is all of them."""
_LEAST_NORMS = 8
_UNDERFLOW = 1e-140


class Mode(NamedTuple):
    """An eigenvalue of D, and its projector."""

    pole: Any
    projector: Any


class PowerScan:
    """The largest limit point of ‖D^k‖ lies between `limit_lower` and `limit_upper`."""

    def __init__(
        self, X: ArbMatrix, modes: list[Mode], limit_lower: Any, limit_upper: Any, digits: int
    ) -> None:
        n = X.nrows()
        self.modes, self.limit_upper, self.digits = modes, limit_upper, digits
        self.tolerance, self.rounding = (
            arb(10) ** -(digits + 1),
            4 * (2 * n + len(modes)) * 2.0**-52,
        )
        self.budget = max(_NORM_BUDGET // n**3, _LEAST_NORMS)
        self.best = self.floor = max(arb(1), limit_lower)
        self.may_contract = bool(limit_lower < 1 + 1e-6)
        rest = (identity(n) - sum((P.real for _, P in modes), 0 * X)).mid()
        self.powers = {0: rest, 1: multiply(X, rest)}
        self.ceilings: dict[int, Any] = {}
        self._rounded = cache(lambda k: _normalised(self._power(k)) if k else (arb(1), np.eye(n)))

        self.weight = sum((size(P) for _, P in modes), arb(0)).mid()
        scaled = [P / self.weight for _, P in modes]
        self.projectors = np.array([to_float(P.real) + 1j * to_float(P.imag) for P in scaled])
        self.spread = _frobenius(abs(self.projectors)).sum()

    def bracket(self) -> tuple[Any, Any]:
        if self.may_contract and self._norm(1) <= 1 + self.tolerance:
            return self.best, self.best
        beyond = self._screen()
        for k in sorted(self.ceilings, key=self.ceilings.__getitem__, reverse=True):
            if self.ceilings[k] <= self.best * (1 + self.tolerance / 2):
                break
            if self.budget <= 0:
                beyond = max(beyond, self.ceilings[k])
                break
            self._norm(k)
        best = max(self.best, self.floor)
        return best, max(best, beyond)

    def _screen(self) -> Any:
        """Gives ceilings to the first powers, and returns one for all the rest."""
        scales, matrices = zip(*map(self._rounded, range(1, _STRIDE + 1)), strict=True)
        steps, largest = np.array(matrices), arb(1)
        for start in range(0, MAX_POWERS, _STRIDE):
            contracting, sizes = self._screen_stride(start, scales, steps)
            for k in contracting:
                # Later powers are products of earlier ones with such a contraction.
                if self.budget > _LEAST_NORMS // 2 and self._norm(k) <= 1 + self.tolerance:
                    return arb(0)
            room = max(self.floor * (1 + self.tolerance) - self.limit_upper, self.tolerance**2)
            # Once a power of E is small, each later one is a product of that and earlier ones.
            largest = max(largest, *sizes)
            if sizes[-1] < 1 and sizes[-1] * largest <= room:
                return (self.limit_upper + sizes[-1] * largest).mid()
        return (self.limit_upper + self._tail(MAX_POWERS)).mid()

    def _screen_stride(self, start: int, step_scales: Any, steps: Matrix) -> tuple[list[int], Any]:
        """The 20 powers after `start`: those whose norm may be 1, and a bound on each ‖E^k‖."""
        offset = start % _STRIDE**2
        (far_scale, far), (near_scale, near) = self._rounded(start - offset), self._rounded(offset)
        powers = range(start + 1, start + _STRIDE + 1)

        # E^k is scales · (E ± errors), and X^k is units · (X ± slack).
        E, scales = far @ near @ steps, [(far_scale * near_scale * s).mid() for s in step_scales]
        errors = self.rounding * _frobenius(abs(far) @ abs(near) @ abs(steps)) + _UNDERFLOW
        if any(s * float(e) > self.floor * 1e-6 for s, e in zip(scales, errors, strict=True)):
            # The factors are far larger than their product, so Arb must form it.
            scales, products = map(list, zip(*map(self._rounded, powers), strict=True))
            E = np.array(products)
            errors = self.rounding * _frobenius(E) + _UNDERFLOW
        units = [max(s, self.weight) for s in scales]
        of_E = np.array([float(s / unit) for s, unit in zip(scales, units, strict=True)])
        of_D = np.array([float(self.weight / unit) for unit in units])
        phases = np.array([[complex(z**k) for z, _ in self.modes] for k in powers])
        D = np.tensordot(phases * of_D[:, None], self.projectors, 1).real
        X = D + of_E[:, None, None] * E
        norms = _frobenius(X)
        slack = of_E * errors + self.rounding * (norms + of_D * self.spread)

        sizes = [(s * float(e)).mid() for s, e in zip(scales, _frobenius(E) + errors, strict=True)]
        rises, contracting = self._rises(E, errors, phases, scales, sizes), []
        for i, k in enumerate(powers):
            level = float(self.floor / units[i]) - slack[i]
            settled = norms[i] < level or self.limit_upper + rises[i] <= self.floor
            if start and not self.may_contract and (settled or _is_below(X[i], level)):
                continue
            norm = np.sqrt(np.linalg.eigvalsh(X[i] @ X[i].T)[-1])
            least, most = (units[i] * float(norm + x) for x in (-slack[i], slack[i]))
            self.floor = max(self.floor, least.mid())
            self.ceilings[k] = min(most.mid(), (self.limit_upper + rises[i]).mid())
            if least < 1 + 1e-12:
                contracting.append(k)
        return contracting, sizes

    def _rises(
        self, E: Matrix, errors: Vector, phases: Matrix, scales: Any, sizes: Any
    ) -> list[Any]:
        """Bounds on ‖X^k‖ less the limit, which stay sharp when that is far below float64's ulp.

        Let D^k have singular values σ₁ > σ₂ and leading vectors u and v. In their bases X^k has
        blocks of norm σ₁ + a, b, b and σ₂ + e at most, where a = uᵀE^k v and e = ‖E^k‖. So its norm
        is at most σ₁ + a + b²/(σ₁ − σ₂ − 2e). Without such a gap the bound is e.
        """
        if self._leading is None:
            return list(sizes)
        u, v, gap = self._leading
        errors = 2 * errors + 32 * self.rounding * _frobenius(E)  # Those of u and v.
        along = phases[:, 0].real * (E @ v @ u) + errors
        across = np.maximum(*(np.linalg.norm(x, axis=1) for x in (E @ v, u @ E))) + errors
        return [
            s * float(a) + (s * float(b)) ** 2 / (gap / 2) if 4 * e < gap else e
            for s, a, b, e in zip(scales, along, across, sizes, strict=True)
        ]

    @cached_property
    def _leading(self) -> tuple[Vector, Vector, Any] | None:
        """u, v and σ₁ − σ₂, if D^k is ±D and that gap is wide."""
        U, values, Vt = np.linalg.svd(self.projectors[0].real)
        if len(self.modes) > 1 or not values[1] < 0.9 * values[0]:
            return None
        return U[:, 0], Vt[0], self.weight * float(0.99 * (values[0] - values[1]))

    def _norm(self, k: int) -> Any:
        """‖X^k‖ in Arb, which counts towards the best so far."""
        X = sum(((P * z**k).real for z, P in self.modes), self._power(k))
        norm = spectral_norm(X, self.digits + 5)
        self.budget, self.best = self.budget - 1, max(self.best, norm)
        if k in self.ceilings:
            self.ceilings[k] = norm
        return norm

    def _power(self, k: int) -> ArbMatrix:
        """E^k, split at a multiple of 400, or else of 20."""
        if k not in self.powers:
            unit = next(s for s in (_STRIDE**2, _STRIDE, 1) if k > s)
            part = k % unit or unit
            self.powers[k] = multiply(self._power(k - part), self._power(part))
        return self.powers[k]

    def _tail(self, k: int) -> Any:
        """With W = Σ (Eʲ)ᵀEʲ, the root of tr((Eᵏ)ᵀWEᵏ) bounds ‖Eʲ‖ for every j ≥ k."""
        E, rest, bits = self.powers[1], self._power(k), 4 * self.digits + 32
        W = stable_lyapunov(E.transpose(), identity(E.nrows()), flint.ctx.prec, bits)
        return abs(multiply(rest.transpose(), W, rest).trace()).mid().sqrt().mid()


def _normalised(X: ArbMatrix) -> tuple[Any, Matrix]:
    scale = size(X)
    return scale, to_float(X / scale if scale > 0 else X)


def _is_below(X: Matrix, level: float) -> bool:
    """Whether ‖X‖ < level. A Cholesky factor costs a tenth of an eigenvalue."""
    room = level**2 * (1 - 1e-11) * np.eye(len(X)) - X @ X.T
    return level > 0 and scipy.linalg.lapack.dpotrf(room)[1] == 0


def _frobenius(stack: Matrix) -> Vector:
    return np.asarray(np.sqrt(np.einsum("kij,kij->k", stack, stack)))
