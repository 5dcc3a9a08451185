"""The adaptive-period statements on runs of Algorithm 1 itself, optimistic step included."""

from .base.instances import Count
from .base.runs import ARX_FIELDS, MAX_STEPS, learning, system_experiment
from .boundedness.norms import PRINTED_NORMS
from .estimation.ellipsoid import ADAPTIVE_ERROR, IN_ELLIPSOID
from .excitation.persistence import ADAPTIVE_SUM, CUMULATIVE_SUM

LEARNING = system_experiment(
    "LqgOpt",
    {**ARX_FIELDS, "T": Count(2, MAX_STEPS)},
    learning,
    {
        "thm-3.2": IN_ELLIPSOID,
        "thm-3.3/adaptive": ADAPTIVE_ERROR,
        "lem-3.2": ADAPTIVE_SUM,
        "lem-3.2-cumulative": CUMULATIVE_SUM,
        **PRINTED_NORMS,
    },
)

STATEMENTS = (LEARNING,)
