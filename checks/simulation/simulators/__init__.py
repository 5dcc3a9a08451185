"""Three ways to advance a run by one epoch: literal, fast and asymptotic."""
