"""The optimistic step for n = m = p = 1, where J and 𝒮 have closed forms."""
