"""The plant of the examples in errata.html. Its Riccati equations have rational solutions."""

from fractions import Fraction
from functools import cache

from lqgopt.reference.control.lqg import LqgSolution, solve_lqg
from lqgopt.reference.control.system import System, make_system
from lqgopt.reference.numbers.arithmetic import Matrix, Scalar
from lqgopt.reference.numbers.digits import short
from lqgopt.reference.numbers.multiprecision import multiprecision


@cache
def worked_plant() -> tuple[System, LqgSolution]:
    numbers, weight = multiprecision(60), Fraction(7, 8)
    sigma_w = short(numbers.scalar(weight) ** 0.5, 60)
    system = make_system("1/2", 1, 1, Q=weight, sigma_w=sigma_w).to(numbers)
    return system, solve_lqg(system)


def exact(value: Scalar | Matrix) -> str:
    """A computed number, or a 1 × 1 matrix, as the small fraction that it is."""
    number = Fraction(short(value.item() if hasattr(value, "shape") else value, 50))
    fraction = number.limit_denominator(1000)
    if abs(fraction - number) > Fraction(1, 10**40):
        raise ValueError(f"{float(number)} is not a small fraction")
    return str(fraction).replace("-", "−")


def latex(value: Scalar | Matrix) -> str:
    return exact(value).replace("−", "-")


def triple(system: System) -> str:
    return f"({', '.join(map(exact, (system.A, system.B, system.C)))})"


def plant_words() -> str:
    s, _ = worked_plant()
    return (
        f"the scalar plant (A, B, C) = {triple(s)} with Q = {exact(s.Q)}, R = {exact(s.R)}, "
        f"σ_w² = {exact(s.sigma_w**2)} and σ_z² = {exact(s.sigma_z**2)}"
    )
