"""Eq. (16): the accuracy of our own optimistic step."""
