"""The remark below Assumption 2.1, that the H∞ norm bounds Φ(A)."""
