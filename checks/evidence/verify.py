"""Deciding a certificate again, from the file alone: hypotheses first, then the violation."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ...reference.errors import InputError, PrecisionError
from ..inputs.formats.validation import validating
from .certificate import Certificate, Seeds
from .decide import decide
from .instances import Instance, read_instance
from .registry import find_statement
from .sizes import most_runs
from .statements import Inequality, Probability, claim_of


@dataclass(frozen=True)
class Verification:
    """Whether the certificate refutes its statement, and what was found."""

    claim: str
    statement: str
    confirmed: bool
    detail: str


def verify_certificate(document: Mapping[str, Any], fresh_seed: int | None = None) -> Verification:
    """Decide a parsed certificate. One that is not well formed raises `InputError`.

    A statistical certificate is replayed in balls on the literal engine, and then run again from
    `fresh_seed`, which by default comes from the operating system.
    """
    with validating("certificate"):
        certificate = Certificate.model_validate(document)
    name, replay = certificate.statement, certificate.replay
    if claim_of(name) != certificate.claim:
        raise InputError(f"statement {name!r} is not part of claim {certificate.claim!r}")
    statement = find_statement(name, replay.experiment if replay else None)
    try:
        if isinstance(statement, Inequality):
            found = _in_balls(statement, read_instance(statement.fields, certificate.instance))
        elif statement and replay:
            instance = read_instance(statement.experiment.fields, certificate.instance)
            seed = secrets.randbits(63) if fresh_seed is None else fresh_seed
            found = _by_runs(statement, instance, replay, seed)
        else:
            raise InputError(f"this version knows no statement {name!r} of that kind")
    except PrecisionError as error:
        found = False, f"It cannot be decided: {error}."
    except ArithmeticError as error:
        found = False, f"The statement cannot be evaluated on this instance: {error}."
    return Verification(certificate.claim, name, *found)


def _in_balls(inequality: Inequality, instance: Instance) -> tuple[bool, str]:
    decision = decide(inequality, instance)
    if decision.relaxed:
        return False, f"Hypotheses not met: {'; '.join(decision.relaxed)}."
    found = decision.describe(inequality)
    return decision.violated, f"Hypotheses met. In {decision.bits}-bit balls, {found}."


def _by_runs(
    statement: Probability, instance: Instance, replay: Seeds, fresh_seed: int
) -> tuple[bool, str]:
    from .replay import Replay  # An inequality loads no simulation.

    if replay.runs > (most := most_runs(statement.experiment, instance)):
        raise InputError(f"the replay has {replay.runs} runs; the limit at this size is {most}")
    runs = Replay(statement, instance)
    if runs.unmet:
        return False, f"Hypotheses not met: {'; '.join(runs.unmet)}."
    detail = "Hypotheses met. A run counts only if it fails in balls."
    for title, seed, label in [
        ("Replayed", replay.seed, replay.label),
        (f"On fresh seed {fresh_seed}", fresh_seed, f"fresh {replay.label}"),
    ]:
        count = runs.count(seed, label, replay.runs)
        if count.outcome != "violates":
            return (
                False,
                f"{detail} {title}, only {count.describe()}. That is not significant at 1e-6.",
            )
        detail += f" {title}, at least {count.describe()}."
    return True, detail
