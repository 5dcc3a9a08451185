"""The number layer: everything that differs between float64, mpmath, Arb and sympy."""
