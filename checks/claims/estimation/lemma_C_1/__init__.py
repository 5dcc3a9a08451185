"""Lemma C.1: from the error in M to those in the Hankel matrices."""
