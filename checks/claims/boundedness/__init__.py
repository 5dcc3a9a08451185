"""Eqs. (33)-(39), Lemma 4.1 and Appendix D: bounds on the signals."""
