"""What the statements of several lemmas are built from."""
