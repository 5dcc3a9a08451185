"""Section 2: the system, its optimal controller and the assumptions on it."""
