"""Lemmas 3.1 and 3.2: the least eigenvalue of Σ φφᵀ."""

from functools import partial

from ....bounds.repairs.excitation import dithered_excitation, window_gain
from ....reference.analysis import norm_bounds, warmup_terms
from ....reference.analysis.estimation_bounds import adaptive_excitation, warmup_excitation
from ....reference.numbers.arithmetic import Arithmetic, Scalar
from ....reference.numbers.linalg import maximum
from ..base.facts import Facts
from ..base.forms import Event, Inequality, Measurement
from ..base.instances import Count, Instance
from ..base.regime import FULL_WARM_UP, H_RULE, REGIME_FIELDS, regime
from ..base.runs import ARX_FIELDS, MAX_STEPS, Question, Run, settled, system_experiment, warm_up

_SAMPLES_PER_ENTRY = 50


def _least_excitation(run: Run, first: int, last: int) -> Scalar:
    """σ_min(Σ_{i=first}^{last} φ_i φ_iᵀ)."""
    return run.engine.least_excitation(*run.samples(last, since=first - run.facts.H))


def _singular_in_an_epoch(facts: Facts) -> bool:
    """Whether Σ φφᵀ over one epoch is singular on every run, whichever model was chosen.

    A regressor that lies wholly in the epoch is a linear function of its mH outputs and of the
    filter's state at its start. Only H regressors reach further back. So the sum has rank at most
    mH + n + H.
    """
    n, m, p, H = facts.system.n, facts.system.m, facts.system.p, facts.H
    return m * H + n + H < (m + p) * H


def _warm_up_excites(facts: Facts) -> Event:
    """There is no horizon here, and so no rule for H to meet."""
    c, H, T_w = facts.own_constants, facts.H, facts.instance["T_w"]
    floor = warmup_excitation(c, facts.sigma_o, T_w)
    forms = warmup_terms.T_o_statement, warmup_terms.T_o_proof
    T_o = maximum(*(form(c, H, facts.sigma_o, norm_bounds.Upsilon_w(c, T_w)) for form in forms))
    return Event(
        lambda run: (floor, _least_excitation(run, H, T_w)),
        c.delta,
        {**facts.assumptions, "t ≥ T_o": T_w >= T_o, H_RULE: False},
    )


def _control_excites(facts: Facts, cumulative: bool) -> Event:
    c, T_w, T = facts.own_constants, facts.instance["T_w"], facts.instance["T"]
    first = facts.H if cumulative else T_w
    floor = adaptive_excitation(c, facts.sigma_c, T if cumulative else T - T_w + 1)

    def measure(run: Run) -> tuple[Scalar, Scalar]:
        if not cumulative and len(run.epochs) <= 1 and _singular_in_an_epoch(facts):
            return floor, 0
        return floor, _least_excitation(run, first, T)

    return Event(
        measure,
        3 * c.delta,
        {**facts.assumptions, "σ_c > 0": facts.sigma_c > 0, FULL_WARM_UP: False},
    )


def _dither_excites(facts: Facts) -> Event:
    system, H, T_w, T = facts.system, facts.H, facts.instance["T_w"], facts.instance["T"]
    floor = dithered_excitation(system, window_gain(system, facts.lqg.controller, H), H, T_w, T)
    long_enough = T - T_w >= _SAMPLES_PER_ENTRY * (system.m + system.p) * H
    return Event(
        lambda run: (floor, _least_excitation(run, T_w + H, T)),
        facts.real("delta"),
        {**facts.assumptions, f"t − T_w ≥ {_SAMPLES_PER_ENTRY}(m + p)H": long_enough},
    )


def _first_epoch(instance: Instance, numbers: Arithmetic) -> Measurement:
    """Eq. (25) over the first epoch, whose T_w ≥ T_c steps have one controller of order n.

    Where the count of dimensions does not make the sum singular, the floor is granted.
    """
    facts = Facts(instance, numbers)
    found, singular = regime(facts), _singular_in_an_epoch(facts)
    floor = adaptive_excitation(facts.constants, found.sigma_c, facts.real("T_w"))
    hypotheses = {**found.hypotheses, "3δ < 1": bool(3 * facts.real("delta") < 1)}
    return Measurement(floor, 0 if singular else floor, hypotheses)


_SUM = "σ_min(Σ φφᵀ)"
_CONTROL_FIELDS = {**ARX_FIELDS, "T": Count(2, MAX_STEPS)}

ADAPTIVE_SUM = Question(
    "t σ_c² min σ²/16", f"{_SUM} since T_w", partial(_control_excites, cumulative=False)
)
CUMULATIVE_SUM = Question(
    "t σ_c² min σ²/16", f"{_SUM} since t = 1", partial(_control_excites, cumulative=True)
)

WARM_UP_EXCITATION = system_experiment(
    "warm-up excitation",
    ARX_FIELDS,
    warm_up,
    {"lem-3.1": Question("t σ_o² min σ²/2", _SUM, _warm_up_excites)},
)
SETTLED_EXCITATION = system_experiment(
    "settled excitation",
    _CONTROL_FIELDS,
    settled,
    {"lem-3.2": ADAPTIVE_SUM, "lem-3.2-cumulative": CUMULATIVE_SUM},
)
DITHERED_EXCITATION = system_experiment(
    "dithered excitation",
    _CONTROL_FIELDS,
    partial(settled, dither=True),
    {"lem-3.2/repair": Question("the floor with dither", _SUM, _dither_excites)},
)
FIRST_EPOCH = Inequality(
    "lem-3.2/first-epoch",
    REGIME_FIELDS,
    _first_epoch,
    "the floor of eq. (25)",
    f"{_SUM} over the first epoch of any run",
)

STATEMENTS = (WARM_UP_EXCITATION, SETTLED_EXCITATION, DITHERED_EXCITATION, FIRST_EPOCH)
