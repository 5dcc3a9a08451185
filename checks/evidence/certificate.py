"""The certificate file: an instance and the name of the statement that it breaks. No results."""

from typing import Any, Final, Literal

from pydantic import BaseModel, ConfigDict, Field

from ...reference.limits import MAX_RUNS
from .instances import Instance, write_instance
from .statements import claim_of

SCHEMA: Final = "lqgopt.certificate/1"


class Seeds(BaseModel):
    """The runs of a statistical certificate: numbers 0 to runs − 1 under this seed and label."""

    model_config = ConfigDict(extra="forbid", strict=True, frozen=True)

    experiment: str
    seed: int = Field(ge=0)
    label: str
    runs: int = Field(ge=1, le=MAX_RUNS)


class Certificate(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, frozen=True)

    version: Literal["lqgopt.certificate/1"] = Field(alias="schema")
    claim: str
    statement: str
    instance: dict[str, Any]
    replay: Seeds | None = None


def ball_certificate(statement: str, instance: Instance) -> dict[str, Any]:
    return {
        "schema": SCHEMA,
        "claim": claim_of(statement),
        "statement": statement,
        "instance": write_instance(instance),
    }


def statistical_certificate(
    event: str, experiment: str, instance: Instance, seed: int, label: str, runs: int
) -> dict[str, Any]:
    replay = Seeds(experiment=experiment, seed=seed, label=label, runs=runs)
    return ball_certificate(event, instance) | {"replay": replay.model_dump()}
