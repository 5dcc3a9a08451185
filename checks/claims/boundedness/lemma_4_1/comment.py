"""Lemma 4.1(1), for errata.html."""

from lqgopt.checks.audit.passages import HOLDS, Passage


def kinder_reading() -> list[Passage]:
    words = "Read as a statement about SysId's realisation of the plant, it passes our tests."
    return [Passage(HOLDS, "remark", words, reading=0)]
