"""Appendix A.1: known instances, and where searches start."""

from lqgopt.checks.evidence.instances import scalar_system

from ..lemma_3_1.instances import HALF_POLE

_QUIET = [[0], [0], [0]]
SLOW_POLE = {**scalar_system("0.9", 1, 1), "H": 10}
STRONG_INPUT = scalar_system("0.99", 1000, "0.01")
ONE_KICK = {**HALF_POLE, "w": [[1], [0], [0]], "z": _QUIET, "u": _QUIET}
