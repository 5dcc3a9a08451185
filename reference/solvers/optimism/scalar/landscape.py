"""The landscape of a scalar model, from closed forms and in logarithmic coordinates."""

import math

import numpy as np

from ....control.lqg import Controller
from ....control.system import Model
from ....numbers.arithmetic import Vector
from ....numbers.linalg import arithmetic_of
from ...scalar_excitation import ScalarLoop
from ..excitation_slope import log_excitation
from ..landscape import MEMBERSHIP_ERROR, Landscape, Point
from ..region import SearchRegion
from .problem import loop_factor

_STEP = 1e-30
_STRIDE = 3.0
_TINY = 1e-3
_EXTREME = 60
_ROUNDING = 4 * 2.0**-52  # Of 1 − CL, when it is found from C and L.
_CLOSED_FORM_ERROR = 1e-9


class ScalarLandscape(Landscape):
    """The models with one sign of C and L, by log |A|, log |B|, log |C| and log(k/(1 − k)), k = CL.

    The logarithm of each limited quantity is nearly linear in these, so a search needs few steps.
    Every formula is analytic, so a complex step gives its derivatives to rounding error. The gain
    must be free, and the radii positive.
    """

    def __init__(self, region: SearchRegion, sign: int) -> None:
        super().__init__(region)
        self.whole = False
        entries, radii = np.array([X.item() for X in self.centre.matrices]), np.array(self.radii)
        self.signs = np.array([*np.copysign(1, entries[:2]), sign, sign])
        self.low, self.high = (
            np.maximum(self.signs * entries - radii, 0),
            self.signs * entries + radii,
        )
        self.empty = bool((self.high <= 0).any())
        spans = np.where(self.low > 0, 1 - self.low / np.maximum(self.high, self.low + 1e-300), 1)
        self.origin = np.zeros(4) if self.empty else self._logs(self.centre)
        # The log-odds move 1/(1 − k) times as far as log k does, which is much for a sharp sensor.
        stretch = 1 + np.exp(self.origin[3])
        self.units = np.array([*spans[:3], min(1, (spans[2] + spans[3]) * stretch)])

        # Each row is one bound on the logarithms that `at` lists, in units of its range.
        limits = [1.0, *map(float, region.admissible.limits.values())]
        bounds = [(i, -1, limit, 1) for i, limit in zip((0, 4, 5, 6, 7, 3), limits, strict=True)]
        bounds += [(i, -1, self.high[i], spans[i]) for i in range(4)]
        bounds += [(i, 1, self.low[i], spans[i]) for i in range(4) if self.low[i] > 0]
        rows = [(i, s / w, math.log(max(x, 1e-300))) for i, s, x, w in bounds if x < math.inf]
        self.limited, self.factors, self.log_limits = map(np.array, zip(*rows, strict=True))

    def _logs(self, model: Model) -> Vector:
        """Of a model drawn into the balls, and into 0 < |A| < 1 and 0 < k < 1."""
        sizes = np.array(
            [max(abs(X.item()), _TINY * self.high.min(initial=1)) for X in model.matrices]
        )
        a, b, c, L = np.clip(sizes, self.low, self.high)
        least = self.low[2] * self.low[3]
        k = c * L if c * L < 1 else 1 - (min(_TINY, (1 - least) / 2) if least < 1 else _TINY)
        return np.log([a if a < 1 else 1 - _TINY, b, c, k / (1 - k)])

    def coordinates(self, model: Model, share: float = 1) -> Vector:
        return np.asarray((self._logs(model) - self.origin) / self.units)

    def strides(self, z: Vector) -> Vector:
        return np.full(4, _STRIDE)

    def model(self, z: Vector, centre: Model | None = None) -> Model:
        a, b, c, odds = np.exp(self.origin + self.units * z)
        numbers = arithmetic_of((centre or self.centre).A)
        return Model(*(numbers.array([[x]]) for x in self.signs * [a, b, c, odds / (1 + odds) / c]))

    def at(self, z: Vector, with_sigma_c: bool) -> Point:
        Q, R, H = self.system.Q.item(), self.system.R.item(), self.region.H
        logs = self.origin + self.units * z
        if abs(logs).max() > _EXTREME:
            raise OverflowError("the model is too extreme for float64")
        a, b, c, odds = np.exp(logs[:, np.newaxis] + _STEP * 1j * np.diag(self.units))
        t, rest = loop_factor(a, b * c, Q, R), 1 / (1 + odds)
        k, kept = odds * rest, a * a * t
        P = Q * c * c / (1 - kept)
        K = a * b * t * P / R
        sizes = np.log([a, b, c, k / c, a * t, a * (rest + _ROUNDING), P, K])[self.limited]
        J = self.least_J * (1 + odds * (1 + k * kept / (1 - kept)))
        rows = [J, *((sizes - self.log_limits[:, np.newaxis]) * self.factors[:, np.newaxis])]
        if with_sigma_c:
            log_sigma = self._log_sigma(ScalarLoop(a, t, k, rest, c, K, H), b)
            rows.append((log_sigma - self.log_floor - _CLOSED_FORM_ERROR) / H)
        table = np.array(rows)
        values, slopes = table[:, 0].real, table.imag / _STEP
        return Point(values[0], slopes[0], values[1:], slopes[1:])

    def _log_sigma(self, loop: ScalarLoop, b: Vector) -> Vector:
        """The least quotient has the derivative of the quotient at fixed weights."""
        a, t, k, rest, c, K = (
            float(x[0].real) for x in (loop.a, loop.t, loop.k, loop.rest, loop.c, loop.K)
        )
        weights = ScalarLoop(a, t, k, rest, c, K, loop.H).least_weights()
        if weights is not None:
            return np.asarray(loop.log_quotient(weights))
        entries = loop.a, b, loop.c, loop.k / loop.c, loop.K
        A, B, C, L, gain = (np.array([[x[0].real]]) for x in entries)
        found = log_excitation(Controller(Model(A, B, C, L), 0 * A, gain), loop.H)
        if found is None:
            raise FloatingPointError("σ_min cannot be told from 0")
        change = sum(g.item() * x.imag for g, x in zip(found.gradients, entries, strict=True))
        return np.asarray(found.value - found.error - MEMBERSHIP_ERROR + 1j * change)
