from .basis import ContractingBasis, contracting_basis
from .guarantee import Guarantee, solve_guarantee
from .horizon import HorizonSearch, least_horizon
from .repaired import repaired_values

__all__ = [
    "ContractingBasis",
    "Guarantee",
    "HorizonSearch",
    "contracting_basis",
    "least_horizon",
    "repaired_values",
    "solve_guarantee",
]
