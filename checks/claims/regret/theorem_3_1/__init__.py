"""Theorems 3.1 and 4.1, with Appendix F: the rate of regret."""
