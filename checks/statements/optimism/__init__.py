"""The optimistic step, eq. (16), as we implement it."""
