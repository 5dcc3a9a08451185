"""Random streams that belong to a trial, whichever process runs it and in whatever order."""

import hashlib
import json

import numpy as np


def stream(seed: int, *labels: str | int) -> np.random.Generator:
    """PCG64, seeded by the SHA-256 hash of the seed and the labels."""
    hashed = hashlib.sha256(json.dumps([seed, *labels]).encode()).digest()
    return np.random.Generator(np.random.PCG64(int.from_bytes(hashed, "big")))
