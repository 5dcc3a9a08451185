"""How long the warm-up is, and what it costs."""
