"""Theorem 3.3: the error of least squares."""
