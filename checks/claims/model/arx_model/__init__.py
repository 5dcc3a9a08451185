"""Section 3 and Appendix G: the ARX model and least squares."""
