"""Problems whose answers are known in closed form. Nothing here imports lqgopt."""

from fractions import Fraction

import mpmath
import numpy as np
import sympy

mp = mpmath.MPContext()
mp.dps = 90


def exact(rows):
    return np.array([[Fraction(x) for x in row] for row in rows], dtype=object)


def written(value):
    return np.vectorize(str, otypes=[object])(np.asarray(value, dtype=object)).tolist()


def _larger_root(a, b, q, r):
    """Of x = a²x − a²b²x²/(r + b²x) + q."""
    middle = r - a * a * r - q * b * b
    return (mp.sqrt(middle**2 + 4 * b * b * q * r) - middle) / (2 * b * b)


def _sigma_min(responses):
    """Of the matrix whose H block rows are these H blocks, each row one block further right."""
    H, empty = len(responses), 0 * responses[0]
    G = np.block([[empty] * i + responses + [empty] * (H - i) for i in range(H)])
    return min(mp.svd_r(mp.matrix(G.tolist()), compute_uv=False))


def _scalar_lqg(a, b, c, q, r, sigma_w, sigma_z, H):
    P = _larger_root(a, b, c * c * q, r)
    Sigma = _larger_root(a, c, sigma_w**2, sigma_z**2)
    K, L = a * b * P / (r + b * b * P), Sigma * c / (c * c * Sigma + sigma_z**2)
    # Each w costs P, and each error of the filter costs what the wrong input adds.
    J = q * sigma_z**2 + P * sigma_w**2 + (r + b * b * P) * K * K * (1 - L * c) * Sigma
    decay = [c * (a - a * L * c) ** k for k in range(H)]

    def closed_loop(x, z):
        """(y, u) at lags 0 to H − 1 after an impulse in the state or the sensor."""
        predicted, lags = 0, []
        for _ in range(H):
            y = c * x + z
            filtered = predicted + L * (y - c * predicted)
            lags.append((y, -K * filtered))
            x, predicted, z = a * x - b * K * filtered, (a - b * K) * filtered, 0
        return lags

    zero, one = mp.mpf(0), mp.mpf(1)
    opened = [np.array([[zero, one, zero], [zero, zero, one]])]
    opened += [np.array([[c * a**k, zero, c * a**k * b], [zero] * 3]) for k in range(H - 1)]
    closed = [np.array(pair).T for pair in zip(closed_loop(1, 0), closed_loop(0, 1), strict=True)]
    return {"P": P, "K": K, "Sigma": Sigma, "L": L, "F": a * L, "J": J} | {
        "from_y": [each * a * L for each in decay],
        "from_u": [each * b for each in decay],
        "sigma_min_ol": _sigma_min(opened),
        "sigma_min_cl": _sigma_min(closed),
    }


def _mixed(name, channels, sigma_w, sigma_z, H, T, Y, U):
    """Scalar plants (a, b, c, q, r) side by side, with x, y and u turned by orthogonal T, Y, U."""

    def turned(left, diagonal, right):
        return written(left @ np.diag(np.array(diagonal, dtype=object)) @ right.T)

    def rounded(X):
        return np.vectorize(lambda x: mp.mpf(x.numerator) / x.denominator, otypes=[object])(X)

    a, b, c, q, r = exact(channels).T
    system = {"A": turned(T, a, T), "B": turned(T, b, U), "C": turned(Y, c, T)}
    system |= {"Q": turned(Y, q, Y), "R": turned(U, r, U), "sigma_w": sigma_w, "sigma_z": sigma_z}
    parts = [_scalar_lqg(*map(mp.mpf, (*each, sigma_w, sigma_z)), H) for each in channels]
    of = {key: [part[key] for part in parts] for key in parts[0]}
    T, Y, U = map(rounded, (T, Y, U))
    bases = {"P": (T, T), "K": (U, T), "Sigma": (T, T), "L": (T, Y), "F": (T, Y)}
    lags = [
        turned(Y, [each[k] for each in of[key]], right)
        for key, right in [("from_y", Y), ("from_u", U)]
        for k in range(H)
    ]
    return {
        "name": name,
        "system": system,
        "H": H,
        **{key: turned(left, of[key], right) for key, (left, right) in bases.items()},
        "J": str(sum(of["J"])),
        "M": np.hstack(lags).tolist(),
        **{key: str(min(of[key])) for key in ("sigma_min_ol", "sigma_min_cl")},
    }


def lqg_solutions():
    """Systems with P, K, Σ, L, F, J, M and both least singular values, to 80 digits or so."""
    one = exact([[1]])
    turns = [
        exact([[c, f"-{s}"], [s, c]]) for c, s in [("0.6", "0.8"), ("0.28", "0.96"), ("0.8", "0.6")]
    ]
    channels = [("0.7", "1.5", "0.8", "2", "0.3"), ("-0.4", "0.6", "1.1", "0.5", "1.7")]
    return [
        _mixed("scalar", [("-0.8", "0.4", "1.3", "0.9", "2.5")], "0.6", "1.4", 4, one, one, one),
        _mixed("two-channels", channels, "1.2", "0.5", 5, *turns),
    ]


def _riccati(name, closed_loop, B, X, R):
    """The equation whose solution is X, with this stable A − BK. Then RK = BᵀX(A − BK)."""
    closed_loop, B, X, R = (sympy.Matrix(exact(M)) for M in (closed_loop, B, X, R))
    A = closed_loop + B * R.inv() * B.T * X * closed_loop
    matrices = {"A": A, "B": B, "Q": X - A.T * X * closed_loop, "R": R}
    matrices |= {"X_exact": X, "X_exact_50_digits": X}
    return {"name": name} | {k: exact(written(M.tolist())).tolist() for k, M in matrices.items()}


def riccati_solutions():
    """Equations built backwards from their stabilising solution, in exact rationals."""
    triangle = [["0.5", 2, -1], [0, "-0.3", 1], [0, 0, "0.9"]]
    X = [[4, 1, 0], [1, 3, -1], [0, -1, 2]]
    return [
        _riccati("two-inputs", triangle, [[1, 0], [1, -1], [0, 2]], X, [[3, 1], [1, 2]]),
        _riccati("dead-beat", [[0, 1], [0, 0]], [[1], [2]], [[2, 1], [1, 5]], [[4]]),
        _riccati("slow-pole", [["0.999", 0], [1, "0.2"]], [["0.01"], [0]], [[9, 1], [1, 1]], [[1]]),
        _riccati(
            "mixed-units",
            [["0.5", "1e-3"], [0, "0.4"]],
            [[1], ["1e3"]],
            [["1e6", 0], [0, 1]],
            [["1e6"]],
        ),
    ]
