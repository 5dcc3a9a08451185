"""The optimistic step, eq. (16), for which the paper gives no method."""
