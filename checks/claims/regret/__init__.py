"""The claims about regret and the length of the warm-up."""
