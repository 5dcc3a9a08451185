"""An approximate engine in which an epoch costs the same at any length."""
