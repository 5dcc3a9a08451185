"""Seeded damage to a file's bytes, for fuzzing readers."""

import random

_TOKENS = [b'"', b",", b";", b"\t", b"\n", b"[", b"]", b"{", b"-", b".", b"e999", b"\0", b"#", b" "]
_TOKENS += [b"\xff\xff\xff\x7f", b"nan", b"\xef\xbb\xbf", b"'", b":", b"*a", b"/0"]


def damaged_copies(data: bytes, count: int, seed: int = 0):
    """Copies that are cut short, or have a few bytes changed, put in or taken out."""
    rng = random.Random(seed)
    for _ in range(count):
        copy = bytearray(data)
        for _ in range(rng.randint(1, 3)):
            at, token, kind = rng.randrange(len(copy) + 1), rng.choice(_TOKENS), rng.randrange(9)
            if kind == 0:
                del copy[at:]
            elif kind < 3:
                del copy[at : at + rng.randint(1, 8)]
            elif kind < 5:
                copy[at:at] = token
            else:
                token = token if kind < 7 else rng.randbytes(1)
                copy[at : at + len(token)] = token
        yield bytes(copy)
