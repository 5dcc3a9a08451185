"""Theorem 3.2, with eqs. (31), (32) and (40)."""
