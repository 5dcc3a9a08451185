"""Eq. (45) and T_u: the recursion of the optimistic filter."""
