"""Deciding whether a candidate agrees with the reference."""
