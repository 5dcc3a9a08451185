"""Theorems 3.2 and 3.3 and Appendix B: the error of least squares."""
