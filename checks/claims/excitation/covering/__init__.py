"""What the covering argument of Lemma A.2 starts from: eq. (26), and the bound G."""
