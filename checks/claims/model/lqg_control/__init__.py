"""Section 2: the optimal controller, and the three forms of the system."""
