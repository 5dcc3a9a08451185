"""The quantities that the appendices define in order to prove the theorems."""
