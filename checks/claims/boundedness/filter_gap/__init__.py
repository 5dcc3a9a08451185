"""Around eq. (46): the falling errors, and Δ̄."""
