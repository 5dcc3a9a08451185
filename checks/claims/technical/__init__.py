"""Technical lemmas."""
