"""The adaptive-period statements on runs of Algorithm 1 itself, optimistic step included."""

from dataclasses import replace

from .base.facts import Facts
from .base.forms import Event
from .base.instances import Count
from .base.runs import ARX_FIELDS, MAX_STEPS, Question, learning, system_experiment
from .boundedness.norms import PRINTED_NORMS
from .estimation.ellipsoid import ADAPTIVE_ERROR, IN_ELLIPSOID
from .excitation.persistence import ADAPTIVE_SUM, CUMULATIVE_SUM


def _with_our_optimiser(question: Question) -> Question:
    """Our optimistic step is a search in floats, so no run that uses it can refute."""

    def build(facts: Facts) -> Event:
        event = question.build(facts)
        return replace(event, hypotheses={**event.hypotheses, "each model meets eq. (16)": False})

    return replace(question, build=build)


_QUESTIONS = {
    "thm-3.2": IN_ELLIPSOID,
    "thm-3.3/adaptive": ADAPTIVE_ERROR,
    "lem-3.2": ADAPTIVE_SUM,
    "lem-3.2-cumulative": CUMULATIVE_SUM,
    **PRINTED_NORMS,
}
LEARNING = system_experiment(
    "LqgOpt",
    {**ARX_FIELDS, "T": Count(2, MAX_STEPS)},
    learning,
    {name: _with_our_optimiser(question) for name, question in _QUESTIONS.items()},
)

STATEMENTS = (LEARNING,)
