"""Eqs. (33)-(39): bounds on the signals."""
