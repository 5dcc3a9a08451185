"""Matrix routines on Arb, which the multiprecision and ball types share."""
