"""The theorem quantities of one system, with their circular definitions solved."""

from .guarantee import Guarantee, solve_guarantee
from .horizon import HorizonSearch, least_horizon
from .repaired import repaired_values

__all__ = ["Guarantee", "HorizonSearch", "least_horizon", "repaired_values", "solve_guarantee"]
