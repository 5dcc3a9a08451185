"""The forms that statements take, and what they have in common."""
