"""Lemmas H.1 and H.2: symbolic derivations, each with a wrong variant."""

from lqgopt.reference.analysis.norm_bounds import gaussian_radius


def derive_vector_norm(tails: int = 2) -> dict[str, bool]:
    """With `tails` = 1 the radius is too small for a union over both tails of each entry."""
    import sympy

    s, a, R, k = sympy.symbols("s a R k", positive=True)
    d, delta = sympy.Symbol("d", positive=True, integer=True), 1 / (1 + k)
    exponent, least = s**2 * R**2 / 2 - s * a, -(a**2) / (2 * R**2)
    entry = R * gaussian_radius(d, tails, delta) / sympy.sqrt(d)
    union = 2 * d * sympy.exp(least.subs(a, entry))
    chernoff = sympy.expand(exponent.subs(s, a / R**2) - least)
    return {
        "Chernoff's bound on P(v_i > a) is exp(−a²/2R²)": chernoff == 0,
        "the 2d tails beyond a = radius/√d sum to δ": sympy.simplify(union - delta) == 0,
    }


def derive_doubling(root_of: int = 2) -> dict[str, bool]:
    """Induction on n, for the constant c = √`root_of` + 1.

    A term 0 ≤ z ≤ Z is written Z·a/(a + b), with a, b ≥ 0 and a + b > 0.
    """
    import sympy

    Z, T_w = sympy.symbols("Z T_w", positive=True)
    a, b = sympy.symbols("a b", nonnegative=True)
    epochs, i = sympy.symbols("K i", positive=True, integer=True)
    c, z = sympy.sqrt(root_of) + 1, Z * a / (a + b)
    slack = c**2 * (Z + z) - (c * sympy.sqrt(Z) + z / sympy.sqrt(Z)) ** 2
    slack = sympy.expand(sympy.cancel(sympy.expand(slack) * (a + b) ** 2))
    series = sympy.sqrt(T_w) * sympy.summation(sympy.sqrt(2) ** i, (i, 0, epochs - 1))
    closed = c * sympy.sqrt(T_w) * (sympy.sqrt(2) ** epochs - 1)
    return {
        "while the z sum to less than 1, one more term leaves the left side at most 2 ≤ c": bool(
            c >= 2
        ),
        "after that, c√Z + z/√Z ≤ c√(Z + z) for 0 ≤ z ≤ Z": bool(slack.is_nonnegative),
        "K epochs of length 2ⁱT_w give c(√(2ᴷT_w) − √T_w)": sympy.simplify(series - closed) == 0,
    }
