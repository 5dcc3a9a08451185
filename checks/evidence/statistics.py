"""What a count of failures says about a claimed failure probability."""

from dataclasses import dataclass

from scipy.special import bdtrc, betaincinv

from .record import Outcome

CONFIDENCE = 0.99
SIGNIFICANCE = 1e-6


@dataclass(frozen=True)
class FailureCount:
    """`failures` in `runs` independent runs, against a claimed probability of at most `delta`.

    A run that could not be decided is `unresolved`. It counts against support and refutation alike.
    """

    failures: int
    runs: int
    delta: float
    unresolved: int = 0

    @property
    def upper_limit(self) -> float:
        """The one-sided 99% Clopper-Pearson upper limit of the failure rate."""
        most = self.failures + self.unresolved
        if most == self.runs:
            return 1.0
        return float(betaincinv(most + 1, self.runs - most, CONFIDENCE))

    @property
    def lower_limit(self) -> float:
        """The one-sided 99% Clopper-Pearson lower limit."""
        return 1 - FailureCount(self.runs - self.failures, self.runs, self.delta).upper_limit

    @property
    def p_value(self) -> float:
        """The chance of this many failures or more, were the rate `delta`."""
        if not self.failures or self.delta >= 1:
            return 1.0
        return float(bdtrc(self.failures - 1, self.runs, self.delta))

    @property
    def outcome(self) -> Outcome:
        if self.p_value <= SIGNIFICANCE:
            return "violates"
        return "supports" if self.upper_limit <= self.delta else "inconclusive"

    def describe(self) -> str:
        unresolved = f" and {self.unresolved} could not be decided" * bool(self.unresolved)
        count = f"{self.failures} of {self.runs} runs failed{unresolved}"
        count += f", against a claimed {self.delta:.3g}"
        if self.outcome == "violates":
            p = f"p = {self.p_value:.1e}" if self.p_value else "p < 1e-300"
            return f"{count} ({p})"
        return f"{count} (99% upper limit {self.upper_limit:.3g})"


def runs_to_convince(seen: FailureCount, most: int) -> int:
    """How many new runs show the violation again, unless something as rare as 1e-6 happens.

    The rate is taken at its lower limit. The answer is at most `most`.
    """
    runs = 25
    while runs < most:
        needed = next(
            (k for k in range(runs + 1) if FailureCount(k, runs, seen.delta).outcome == "violates"),
            runs + 1,
        )
        if bdtrc(needed - 1, runs, seen.lower_limit) >= 1 - SIGNIFICANCE:
            break
        runs += runs // 4
    return min(runs, most)
