"""An identification as JSON."""

from dataclasses import asdict
from functools import partial
from typing import Any

from ...checks.identification.identify import Identification
from ...checks.identification.plant import UNVERIFIED, Plant
from ...reference.numbers.digits import json_reals

SCHEMA = "lqgopt.identification/1"


def identification_json(result: Identification, plant: Plant | None = None) -> dict[str, Any]:
    """Reals are the shortest decimal strings that read back as the same float64."""
    record, model, literal = result.record, result.model, result.literal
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
        "method": result.method,
        "delays": [list(each) for each in result.delays],
        "D": reals(result.D),
        "stretches": len(record.breaks) + 1,
        "literal": literal
        and {
            "order": len(literal.model.A),
            "suggested_order": literal.suggested_order,
            **{name: reals(X) for name, X in zip("ABCL", literal.model.matrices, strict=True)},
            "means_removed": {"u": reals(literal.input_means), "y": reals(literal.output_means)},
            "held_out_fit_percent": literal.fit and reals(asdict(literal.fit)),
        },
        "unverified_assumptions": list(UNVERIFIED),
        "saved": plant
        and {"error_ratios": reals(plant.error_ratios), "contractive": plant.contractive},
    }
