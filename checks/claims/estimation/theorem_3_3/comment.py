"""Theorem 3.3, for errata.html."""

from lqgopt.checks.audit.passages import REFUTED, Passage


def error_rate() -> list[Passage]:
    words = (
        "No other constant restores the rate, because a learner that controls well gathers almost "
        "no data that tell such plants apart."
    )
    return [Passage(REFUTED, "remark", words)]
