"""Appendix H and the remark on Φ(A): results that the paper quotes."""
