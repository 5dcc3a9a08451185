"""The paper's identities. Each pair of sides is written once, for numbers and for symbols."""
