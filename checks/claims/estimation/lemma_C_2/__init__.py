"""Lemma C.2, T_N and eqs. (41)-(43): the factors of a rank-n matrix."""
