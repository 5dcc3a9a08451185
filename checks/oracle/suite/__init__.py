"""The published vectors: their inputs, their conditioning and their files."""
