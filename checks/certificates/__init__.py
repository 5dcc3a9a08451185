"""Certificates of refutation, and the verifier that decides them again."""
