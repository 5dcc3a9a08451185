"""σ_min(G̃^cl) for n = m = p = 1, with its tiny factor taken out by hand.

The controller obeys u_t = f u_{t−1} − KL y_t, with f = (1 − CL)(A − BK). So in G̃^cl the rows
n_i = u_i − f u_{i+1} + KL y_i cancel but for the one block that truncation leaves over, of size
ε = fK‖x̂_{H−1}‖, where x̂_j is the filter's response to (w, z) after j steps. In the basis of the
n_i and y_i, divided by their sizes, nothing cancels, and float64 is enough however small ε is.

A row combination is written as weights (α, s, β), for Σ α_i n_i + s‖x̂_{H−1}‖ n_{H−1} + ε Σ β_i y_i.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any

import numpy as np
import scipy.linalg

from ..numbers.arithmetic import Matrix, Vector

_LEAST_PIVOT = 1e-5
_LEAST_RESPONSE = 1e-120


@dataclass(frozen=True, eq=False)
class ScalarLoop:
    """A model under its own controller: A = a, A − BK = at, CL = k, 1 − CL = rest and C = c.

    The entries may be of any type that has the four operations, `np.log` and `np.sqrt`.
    """

    a: Any
    t: Any
    k: Any
    rest: Any
    c: Any
    K: Any
    H: int

    @cached_property
    def responses(self) -> tuple[list[Vector], list[Vector], list[Any]]:
        """x̂_j and y_j for j < H, and x̂_{H−1}/a^{H−1}: each as a pair, for w and for z."""
        zero = 0 * self.k
        powers, t_powers, errors = (
            np.multiply.accumulate(np.array([zero + 1, *[zero + x] * (self.H - 1)]))
            for x in (self.a, self.t, self.rest)
        )
        sums = accumulate(t_powers, lambda S, t_j: t_j + self.rest * S, initial=zero)
        kS, L = np.array(list(sums)) * self.k, self.k / self.c
        from_w, from_z = kS[1:], t_powers - kS[:-1]
        y = [powers * (from_w + errors * self.rest) * self.c, powers * (from_z - errors) * self.k]
        y[1][0] = zero + 1
        return [powers * from_w, powers * from_z * L], y, [from_w[-1], from_z[-1] * L]

    def log_quotient(self, weights: Vector, apply: Callable[..., Any] = np.matmul) -> Any:
        """log(‖G̃ᵀv‖/‖v‖) for the rows v with these weights: never less than log σ_min.

        `apply` multiplies a float matrix by a vector of the loop's type.
        """
        H, outer = self.H, np.multiply.outer
        alpha, s, beta = weights[: H - 1], float(weights[H - 1]), weights[H:]
        x_hat, y, last = self.responses
        size = np.sqrt(last[0] * last[0] + last[1] * last[1])
        convolution, image = _delays(beta), 0
        for x_part, y_part, last_part in zip(x_hat, y, last, strict=True):
            columns = apply(convolution, y_part)
            columns[H:] += outer(alpha, last_part / size) - x_part[:-1] * s
            image = image + (columns * columns).sum(0)

        f, eta = self.rest * self.a * self.t, self.a ** (H - 1) * size
        on_n = np.concatenate([outer(alpha, 0 * f + 1), [eta * s]])
        on_y = on_n * (self.K * self.k / self.c) + outer(beta, f * self.K * eta)
        on_u = np.concatenate([on_n[:1], on_n[1:] - on_n[:-1] * f])
        length = (on_u * on_u + on_y * on_y).sum(0)
        factors = (self.rest, self.t, self.K, size)
        return np.log(image / length) / 2 + H * _log_abs(self.a) + sum(map(_log_abs, factors))

    def least_weights(self) -> Vector | None:
        """The weights that attain σ_min, for a float loop; None if float64 cannot find them."""
        H = self.H
        if (
            H < 2
            or not min(map(abs, (self.a, self.t, self.rest, self.c, self.K))) > _LEAST_RESPONSE
        ):
            return None
        with np.errstate(all="ignore"):
            x_hat, y, last = self.responses
            size, f = np.hypot(*last), self.rest * self.a * self.t
            parts = np.zeros((2, 2 * H - 1, 2 * H))
            for image, x_part, y_part, last_part in zip(parts, x_hat, y, last, strict=True):
                np.fill_diagonal(image[H:], last_part / size)
                image[H:, H - 1], image[:, H:] = -x_part[:-1], _delays(y_part)
            images = parts.reshape(-1, 2 * H)
            lengths = np.linalg.norm(images, axis=0)
            if not (size > _LEAST_RESPONSE and np.isfinite(lengths).all() and lengths.all()):
                return None
            R = np.triu(scipy.linalg.lapack.dgeqrf(images / lengths)[0][: 2 * H])
            unmix, singular = scipy.linalg.lapack.dtrtri(R)
            if singular or not abs(unmix).max() < 1 / _LEAST_PIVOT:
                return None
            unmix = unmix / lengths[:, np.newaxis]
            eta = np.float64(self.a) ** (H - 1) * size
            on_n = np.vstack([unmix[: H - 1], eta * unmix[H - 1]])
            on_y = self.K * self.k / self.c * on_n + f * self.K * eta * unmix[H:]
            on_u = np.vstack([on_n[:1], on_n[1:] - f * on_n[:-1]])
            gram = on_u.T @ on_u + on_y.T @ on_y
            if not np.isfinite(gram).all():
                return None
        _, top, found, *_ = scipy.linalg.lapack.dsyevr(gram, range="I", il=2 * H, iu=2 * H)
        return np.asarray(unmix @ (top[:, 0] if found else np.linalg.eigh(gram)[1][:, -1]))


def _delays(sequence: Vector) -> Matrix:
    """The matrix that convolves with this sequence."""
    H = len(sequence)
    rows = np.zeros((H, 2 * H))  # Read one entry shorter, each row starts one place later.
    rows[:, :H] = sequence
    return rows.ravel()[:-H].reshape(H, 2 * H - 1).T


def _log_abs(x: Any) -> Any:
    """Analytic in x, as a complex step needs. Balls and their derivatives must be positive."""
    return np.log(x * np.sign(x.real) if isinstance(x, float | np.ndarray) else x)
