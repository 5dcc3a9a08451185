"""An identification as JSON."""

from dataclasses import asdict
from typing import Any

import numpy as np

from ...checks.identification.identify import Identification

SCHEMA = "lqgopt.identification/1"


def identification_json(result: Identification) -> dict[str, Any]:
    """Reals are the shortest decimal strings that read back as the same float64."""
    record, model = result.record, result.model
    fit = result.fit and {name: _reals(values) for name, values in asdict(result.fit).items()}
    radii = {"M": result.error_radius, **asdict(result.radii)}
    return {
        "schema": SCHEMA,
        "inputs": list(record.input_names),
        "outputs": list(record.output_names),
        "samples": len(record.y),
        "training_samples": result.training,
        "means_removed": {"u": _reals(result.input_means), "y": _reals(result.output_means)},
        "H": int(result.H),
        "lambda": _reals(result.lam),
        "delta": _reals(result.delta),
        "order": result.order,
        "suggested_order": result.suggested_order,
        "hankel_singular_values": _reals(result.hankel_singular_values),
        "sigma_min_V": _reals(result.sigma_min_V),
        **{name: _reals(X) for name, X in zip("ABCL", model.matrices, strict=True)},
        "M_hat": _reals(result.M_hat),
        "Sigma_e": _reals(result.Sigma_e),
        "plug_in_radii": {name: _reals(radius) for name, radius in radii.items()},
        "held_out_fit_percent": fit,
        "warnings": list(result.warnings),
    }


def _reals(value: Any) -> Any:
    if isinstance(value, np.ndarray | tuple):
        return [_reals(item) for item in value]
    return None if value is None else repr(float(value))
