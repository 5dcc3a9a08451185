"""The identities and exact steps of the paper, each derived symbolically and cross-checked."""
