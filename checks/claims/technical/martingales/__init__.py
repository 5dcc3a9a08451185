"""Theorems H.1 and H.2: two martingale inequalities."""
