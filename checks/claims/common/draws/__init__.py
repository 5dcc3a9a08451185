"""Instances that several lemmas are searched or sampled on. The verifier never loads these."""
