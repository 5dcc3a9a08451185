"""Eq. (40): the truncation bias, and the rule for H."""
