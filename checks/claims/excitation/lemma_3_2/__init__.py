"""Lemmas 3.2 and A.2, with the covering number and T_c."""
