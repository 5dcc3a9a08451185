"""Lemma 3.2, for errata.html: how far each refutation reaches."""

from lqgopt.checks.audit.passages import REFUTED, UNDECIDED, Passage


def adaptive_sum() -> list[Passage]:
    words = "This is the sum that the proof of Theorem 3.3 uses."
    return [Passage(REFUTED, "remark", words)]


def whole_sum() -> list[Passage]:
    return [
        Passage(
            REFUTED,
            "remark",
            "That instance takes the smallest set 𝒮 of candidate models that the assumptions "
            "allow, so the controller never changes.",
        ),
        Passage(UNDECIDED, "remark", "With a larger 𝒮 this form is undecided.", reading=0),
    ]
