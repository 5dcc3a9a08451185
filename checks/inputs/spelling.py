"""What a user may have meant by an unknown word."""

from collections.abc import Iterable
from difflib import SequenceMatcher


def nearest(word: str, choices: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The one choice that `word` may be a slip for.

    A longer word is no slip for a single letter: Qn is not Q, and Ad is not D. Nor is a word that
    is as near to two choices, as sigma_v is to sigma_w and sigma_z.
    """
    word = word.lower().strip()
    scores = {
        choice: SequenceMatcher(None, choice.lower(), word).ratio()
        for choice in choices
        if choice.lower() == word or min(len(choice), len(word)) > 1
    }
    best = max(scores.values(), default=0)
    found = [choice for choice, score in scores.items() if score == best >= cutoff]
    return found[-1] if len({choice.lower() for choice in found}) == 1 else None


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The end of a sentence about an unknown word: the nearest choice, or a full stop."""
    meant = nearest(word, choices)
    return "." if meant is None else f"; did you mean {meant!r}?"
