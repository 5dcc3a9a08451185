"""The ways of gathering evidence: sampling, search and proof."""
