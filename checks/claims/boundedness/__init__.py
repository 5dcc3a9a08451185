"""Boundedness."""
