"""The warm-up's length and cost, and the terms of the regret."""
