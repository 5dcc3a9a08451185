"""The operations: what each reads, what it computes, and to how many digits."""
