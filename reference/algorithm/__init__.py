"""LqgOpt, Algorithm 1."""
