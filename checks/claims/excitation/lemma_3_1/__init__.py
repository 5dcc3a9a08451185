"""Lemmas 3.1 and A.1, with their use of Azuma's inequality and T_o."""
