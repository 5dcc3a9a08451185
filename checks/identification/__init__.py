"""Recorded experiments, and the estimator of the paper run on them."""
