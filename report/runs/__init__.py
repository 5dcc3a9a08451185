"""Runs as tables, JSON and plots."""
