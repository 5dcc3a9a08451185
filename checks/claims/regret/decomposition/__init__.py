"""Appendix E: Lemma E.1 and the regret decomposition, eqs. (51)-(61)."""
