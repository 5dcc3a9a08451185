"""Lemma A.1 beyond T_o, for a scalar system and an H that need not meet its rule."""

from ....reference.analysis import norm_bounds, warmup_terms
from ....reference.analysis.estimation_bounds import warmup_excitation
from ....reference.numbers.arithmetic import Arithmetic
from ....reference.numbers.linalg import symmetric_eigenvalues
from ..base.forms import Inequality, Measurement
from ..base.instances import SYSTEM_FIELDS, Count, Instance, Real
from ..boundedness.handover import covariance_limits, scalar_facts
from .covariance import regressor_covariance


def _excitation_fails(instance: Instance, numbers: Arithmetic) -> Measurement:
    """Let v be the direction in which the stationary covariance is least, with eigenvalue μ.

    Then σ_min(Σ φφᵀ) ≤ Σ (vᵀφ)². No earlier covariance is larger, and the first H terms are at
    most κ each, so that sum has mean at most tμ + Hκ. Markov's inequality does the rest.
    """
    facts = scalar_facts(instance, numbers)
    system, c, H, t = facts.system, facts.constants, facts.H, facts.real("T_w")
    mu = symmetric_eigenvalues(regressor_covariance(system, None, H, True, system.sigma_u))[-1]
    mean = t * mu + H * covariance_limits(system)[1]
    forms = warmup_terms.T_o_statement, warmup_terms.T_o_proof
    long_enough = all(t >= T_o(c, H, facts.sigma_o, norm_bounds.Upsilon_w(c, t)) for T_o in forms)
    chance = 1 - mean / warmup_excitation(c, facts.sigma_o, t)
    return Measurement(chance, c.delta, {**facts.assumptions, "t ≥ T_o": long_enough})


ANY_HISTORY = Inequality(
    "lem-3.1/any-history",
    {**SYSTEM_FIELDS, "H": Count(3, 60), "delta": Real(0, 1), "T_w": Real()},
    _excitation_fails,
    "a lower bound on the chance that σ_min(Σ φφᵀ) is below its floor at t = T_w",
    "δ",
)

STATEMENTS = (ANY_HISTORY,)
