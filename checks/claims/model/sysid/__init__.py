"""Algorithm 2 on the true Markov parameters."""
