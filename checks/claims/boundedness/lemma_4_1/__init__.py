"""Lemma 4.1: the confidence sets, the state estimate and the output."""
