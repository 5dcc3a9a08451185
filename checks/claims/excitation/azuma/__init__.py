"""The use of Azuma's inequality on Σ φφᵀ, in the proof of Lemma A.1."""
