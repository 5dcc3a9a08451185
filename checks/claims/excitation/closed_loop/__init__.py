"""Appendix A.2: G^cl and the covariance under a controller."""
