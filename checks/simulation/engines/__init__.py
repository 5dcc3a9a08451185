"""Whole trajectories on given noise, literal and fast; and the fast kernels and least squares."""
