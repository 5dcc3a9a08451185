"""The theorem quantities of one system, with their circular definitions solved."""

from .guarantee import Guarantee, solve_guarantee
from .horizon import HorizonSearch, least_horizon

__all__ = ["Guarantee", "HorizonSearch", "least_horizon", "solve_guarantee"]
