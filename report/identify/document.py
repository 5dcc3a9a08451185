"""An identification as JSON."""

from dataclasses import asdict
from functools import partial
from typing import Any

from ...checks.identification.identify import Identification
from ...reference.numbers.digits import json_reals

SCHEMA = "lqgopt.identification/1"


def identification_json(result: Identification) -> dict[str, Any]:
    """Reals are the shortest decimal strings that read back as the same float64."""
    record, model = result.record, result.model
    reals = partial(json_reals, digits=None)
    radii = {"M": result.error_radius, **asdict(result.radii)}
    return {
        "schema": SCHEMA,
        "inputs": list(record.input_names),
        "outputs": list(record.output_names),
        "samples": len(record.y),
        "training_samples": result.training,
        "means_removed": {"u": reals(result.input_means), "y": reals(result.output_means)},
        "H": int(result.H),
        "lambda": reals(result.lam),
        "delta": reals(result.delta),
        "order": result.order,
        "suggested_order": result.suggested_order,
        "hankel_singular_values": reals(result.hankel_singular_values),
        "sigma_min_V": reals(result.sigma_min_V),
        **{name: reals(X) for name, X in zip("ABCL", model.matrices, strict=True)},
        "M_hat": reals(result.M_hat),
        "Sigma_e": reals(result.Sigma_e),
        "plug_in_radii": reals(radii),
        "held_out_fit_percent": result.fit and reals(asdict(result.fit)),
        "warnings": list(result.warnings),
    }
