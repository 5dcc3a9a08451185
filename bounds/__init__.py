"""The theorem quantities of one system, with their circular definitions solved."""

from .guarantee import Guarantee, solve_guarantee

__all__ = ["Guarantee", "solve_guarantee"]
