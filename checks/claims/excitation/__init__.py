"""Lemmas 3.1 and 3.2 and Appendix A: persistence of excitation."""
