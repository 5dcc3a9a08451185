"""What a claim is, what counts as evidence for it, and how a verdict follows."""
