"""Both ends of Φ(A).

Write A/ρ = D + E, where D holds the modes of modulus ρ and E the rest. Φ is infinite exactly
when a mode of D is defective, which the minimal polynomial of A decides in exact arithmetic.
Otherwise the powers are scanned until those of E cannot matter, and compared with the
supremum that the powers of D approach.
"""

import math
from dataclasses import dataclass
from typing import Any

import flint
from flint import acb_mat, arb

from ..errors import NoSolutionError
from ..numbers.arithmetic import Matrix
from ..numbers.rational import RATIONAL, to_fmpq_mat
from .arb_matrices import identity, multiply, size
from .poles import poles_by_modulus
from .power_scan import Mode, PowerScan
from .refinement import ArbMatrix
from .spectral_norm import spectral_norm

_MAX_PERIOD = 720
_GUARD_BITS = 64


def growth_bracket(A: Matrix, similar: Matrix, digits: int, result_bits: int) -> tuple[Any, Any]:
    """They agree to `digits` digits if the scan can show that. The poles come from `similar`."""
    exact_A = to_fmpq_mat(RATIONAL.array(A))
    short_A = exact_A if similar is A else to_fmpq_mat(RATIONAL.array(similar))
    minimal = short_A.charpoly()
    if minimal.gcd(minimal.derivative()).degree():  # Otherwise the two are equal.
        minimal = short_A.minpoly()
    if minimal.degree() == 1:
        return arb(1), arb(1)
    poles = _dominant_poles(short_A, minimal, 2 * result_bits + _GUARD_BITS)
    if poles is None:
        return arb(math.inf), arb(math.inf)

    # Powers lose the bits of their own size a few times over, and that size is known only after.
    bits = result_bits + _GUARD_BITS + poles.gap_bits
    while True:
        with flint.ctx.workprec(2 * bits):
            roots = [z for z, _ in poles_by_modulus(short_A, minimal)[: poles.count]]
        with flint.ctx.workprec(bits):
            try:
                lower, upper = _bracket(exact_A, roots, poles.period, digits)
            except NoSolutionError:
                lower = upper = arb(2) ** bits
            if lower**4 < arb(2) ** (bits - result_bits - poles.gap_bits):
                return lower, upper
        bits *= 2


@dataclass(frozen=True)
class _DominantPoles:
    """How many have modulus ρ, and the period of their phases if there is one.

    Relative to ρ, they are 2^-gap_bits or more from each other and from any other modulus.
    """

    count: int
    period: int | None
    gap_bits: int


def _dominant_poles(A: Any, minimal: Any, least_bits: int) -> _DominantPoles | None:
    """None if one is defective. What looks like a tie is tried again with far more bits."""
    height = max(abs(c.p).bit_length() + c.q.bit_length() for c in minimal.coeffs())
    for bits in (least_bits, least_bits + 2 * min(height, 4000)):
        with flint.ctx.workprec(bits):
            roots = poles_by_modulus(A, minimal)
            rho, tie = abs(roots[0][0]).mid(), arb(2) ** -(bits * 3 // 4)
            dominant = [(z, k) for z, k in roots if abs(z).mid() >= (rho * (1 - tie)).mid()]
            phases = [z / rho for z, _ in dominant]
            periods = range(1, _MAX_PERIOD + 1)
            period = next(
                (k for k in periods if all(abs(z**k - 1).mid() < tie.sqrt() for z in phases)), None
            )
            gaps = [abs(z - w) for i, z in enumerate(phases) for w in phases[:i]]
            gaps += [1 - abs(z) / rho for z, _ in roots[len(dominant) :]]
        if len(dominant) == 1 or (len(dominant) == 2 and not period and phases[0].imag != 0):
            break
    if any(multiplicity > 1 for _, multiplicity in dominant):
        return None
    gap = min(x.mid() for x in [arb(1), *gaps] if x.mid() > 0)
    return _DominantPoles(len(dominant), period, math.ceil(-float(gap.log()) / math.log(2)))


def _bracket(A: Any, roots: list[Any], period: int | None, digits: int) -> tuple[Any, Any]:
    """`NoSolutionError` says that Arb's precision is too low."""
    bits = flint.ctx.prec
    with flint.ctx.workprec(2 * bits):
        rho = abs(roots[0]).mid()
        scaled = (flint.arb_mat(A) / rho).mid()
        phases = [(z / rho).mid() for z in roots if not z.imag < 0]
        modes = [Mode(z, _projector(scaled, z, bits)) for z in phases]
    modes += [Mode(z.conjugate(), P.conjugate()) for z, P in modes if z.imag != 0]
    scaled = (scaled * 1).mid()  # Rounded to the working precision.
    limits = _limit(scaled, modes, period, digits + 5)
    return PowerScan(scaled, modes, *limits, digits).bracket()


def _projector(A: ArbMatrix, pole: Any, bits: int) -> Any:
    """ε((λ + ε)I − A)⁻¹ is the projector of a semisimple λ, plus an error that P² − P shows."""
    I, step = acb_mat(identity(A.nrows())), arb(2) ** -bits
    try:
        P = (I * (pole + step) - acb_mat(A)).mid().solve(I * step, algorithm="approx").mid()
    except ZeroDivisionError:
        raise NoSolutionError("the pole is not resolved") from None
    if not (size(P * P - P) < arb(2) ** -(bits * 3 // 4) and P.trace().real > 0.5):
        raise NoSolutionError("the projector is not resolved")
    return (P * 1).mid()


def _limit(
    scaled: ArbMatrix, modes: list[Mode], period: int | None, digits: int
) -> tuple[Any, Any]:
    """Bounds on the largest limit point of ‖(A/ρ)^τ‖."""
    D = sum((P.real for _, P in modes), 0 * scaled)
    if period:
        norms = []
        for _ in range(period if len(modes) > 1 else 1):
            norms.append(spectral_norm(D, digits))
            D = multiply(D, scaled)
        return max(norms), max(norms)
    projector = modes[0][1]
    if len(modes) == 2 and abs(projector.trace() - 1) < 0.5:
        # One rotating pair, with projector v wᵀ. Its phases are dense, and the best of them
        # aligns the long axes of the ellipses traced by v and by w.
        squared = _frobenius_squared(projector)
        v_roundness = _frobenius_squared(projector.transpose() * projector).sqrt() / squared
        w_roundness = _frobenius_squared(projector * projector.transpose()).sqrt() / squared
        value = (squared * (1 + v_roundness.mid()) * (1 + w_roundness.mid())).sqrt().mid()
        return value, value
    return spectral_norm(D, digits), sum(
        (_frobenius_squared(P).sqrt() for _, P in modes), arb(0)
    ).mid()


def _frobenius_squared(X: Any) -> Any:
    return sum((abs(x).mid() ** 2 for x in X.mid().entries()), arb(0)).mid()
