"""Runs of LqgOpt and of simpler policies against a plant, and the rate of their regret."""
