"""Appendix A.1: G^ol and the covariance in the warm-up."""
