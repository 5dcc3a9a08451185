"""Lemmas H.1 and H.2: a sub-Gaussian norm, and the doubling trick."""
