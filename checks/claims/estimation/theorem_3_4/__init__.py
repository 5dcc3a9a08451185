"""Theorem 3.4 and eq. (15): the four radii."""
