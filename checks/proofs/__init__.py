"""Symbolic derivations: the reference's own functions, run on letters that do not commute."""
