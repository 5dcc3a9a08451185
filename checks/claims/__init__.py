"""The claims: what each says, what its proof uses, and how it is checked."""
