"""The paper's claims: one folder for each lemma and its steps, by section.

A section's title is its package's docstring. A lemma's `claim.py` lists its `CLAIMS`, and its
`statement.py` holds what they assert. Both are found by walking the folders.
"""
