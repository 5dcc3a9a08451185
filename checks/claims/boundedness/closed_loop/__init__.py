"""The terms of eq. (46), and the loop that a nearby model closes."""
