"""Every claim, grouped and ordered as in the paper."""

import importlib
import pkgutil
from functools import cache

from .record import Claim

SECTIONS: dict[str, tuple[str, ...]] = {
    "Model and identification": (
        *("lqg-cost", "equivalent-forms", "phi-hinf", "arx-identity", "least-squares"),
        *("sysid-exact", "nonsteady-arx"),
    ),
    "Excitation": (
        *("gol-expansion", "gol-rank", "gol-covariance", "azuma-use", "t-o", "lem-3.1"),
        *("gcl-expansion", "gcl-rank", "gcl-perturbation", "controller-null-vector"),
        *("gcl-covariance", "covering-number", "t-c", "lem-3.2", "lem-3.2-cumulative"),
    ),
    "Estimation error and confidence sets": (
        *("eq-31", "eq-32", "warmup-norms", "adaptive-norms", "truncation-bias", "thm-3.2"),
        *("thm-3.3", "lem-C.1", "lem-C.2", "t-n", "eq-41", "eq-43", "a-perturbation"),
        *("inverse-perturbation", "l-perturbation", "radius-step"),
        *("thm-3.4-A", "thm-3.4-B", "thm-3.4-C", "thm-3.4-L"),
    ),
    "Boundedness": (
        *("same-basis", "lem-4.1-coverage", "estimate-recursion", "t-u", "monotone-errors"),
        *("delta-bar", "lem-4.1-state", "lem-4.1-output"),
    ),
    "Regret": (
        *("warmup-regret", "lem-E.1", "one-step", "regret-identity", "regret-inequality"),
        *("regret-terms", "warmup-length", "optimistic-step", "thm-3.1", "thm-4.1"),
    ),
    "Technical lemmas": ("thm-H.1", "thm-H.2", "lem-H.1", "lem-H.2"),
}


@cache
def all_claims() -> dict[str, Claim]:
    """The `CLAIMS` of each module under `checks.claims`, by id. `SECTIONS` must list every one."""
    package = importlib.import_module(".", __package__)
    found: dict[str, Claim] = {}
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        for claim in getattr(importlib.import_module(module.name), "CLAIMS", ()):
            if found.setdefault(claim.id, claim) is not claim:
                raise RuntimeError(f"two claims have the id {claim.id}")
    order = [id for ids in SECTIONS.values() for id in ids]
    return {id: found[id] for id in sorted(found, key=order.index)}


def section_of(id: str) -> str:
    return next(title for title, ids in SECTIONS.items() if id in ids)
