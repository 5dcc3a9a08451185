"""Talking to the implementation under test."""
