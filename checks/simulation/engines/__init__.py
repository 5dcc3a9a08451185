"""Simulation: the reference's own steps, and a fast float64 engine that matches them."""
