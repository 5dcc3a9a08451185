"""Estimation error and confidence sets."""
