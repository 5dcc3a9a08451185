"""Warnings about a model, as opposed to the record that it came from."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ...reference.numbers.arithmetic import Series
from ...reference.numbers.linalg import spectral_radius
from ..inputs.records.record import Record
from .options import Options
from .prediction import Estimate
from .stretches import Delays, Stretches, longest_delay

_UNEQUAL_SCALES = 300
_POOR_REALISATION = 2
_BETTER = 0.98
_SIMULATED_SHARE = 0.05
_TIME_CONSTANTS = 5
_TESTED_SAMPLES = 40_000
_SPIKE, _SPIKE_SHARE = 3, 0.05


def of_stability(estimate: Estimate, passed_over: float | None, samples: int) -> list[str]:
    core, drift = estimate.core, "The plant may be unstable or an integrator, or drift."
    warnings = [
        f"{name} is not stable (spectral radius {radius:.4g}), so there is no {lost}. {advice}"
        for name, X, lost, advice in [
            ("The estimated A", core.A, "simulation", drift),
            ("The predictor A − ALC", core.A_bar, "prediction", "Try another order or H."),
        ]
        if not (radius := spectral_radius(X)) < 1
    ]
    if passed_over:
        warnings.append(
            f"A was kept stable. An unstable model (spectral radius {passed_over:.4g}) predicts "
            "the fitted samples better one step ahead, so the record does not show that the plant "
            "is stable."
        )
    elif max(math.exp(-_TIME_CONSTANTS / samples), 0.9) < (radius := spectral_radius(core.A)) < 1:
        warnings.append(
            f"A pole of modulus {radius:.6g} is too slow for {samples:,} samples to tell it from "
            "an integrator or a drift, so do not rely on the steady-state gain."
        )
    return warnings


def of_prediction(
    data: Stretches, rows: NDArray[np.intp], predicted: Series | None, names: Sequence[str]
) -> list[str]:
    """On these rows, a model must cut the error of repeating the last value, and of the mean."""
    if predicted is None:
        return []
    y = data.y[rows]
    errors = np.linalg.norm(y - predicted[rows], axis=0)
    warnings = []
    for rival, guess in [("repeating the last value", data.y[rows - 1]), ("its mean", 0)]:
        beaten = errors < _BETTER * np.linalg.norm(y - guess, axis=0)
        if poor := [name for name, good in zip(names, beaten, strict=True) if not good]:
            warnings.append(f"The model predicts {', '.join(poor)} no better than {rival}.")
    return warnings


def of_spikes(
    data: Stretches, rows: NDArray[np.intp], predicted: Series | None, names: Sequence[str]
) -> list[str]:
    """Outputs with a few errors, far above all the rest, that make most of the squared error."""
    if predicted is None or len(rows) < 2:
        return []
    warnings = []
    for k, name in enumerate(names):
        errors = (data.y - predicted)[rows, k]
        squares = (errors - np.median(errors)) ** 2
        far = squares > _SPIKE**2 * np.quantile(squares, 1 - _SPIKE_SHARE)
        visible = squares.max() > data.y[:, k].var()
        if visible and 2 * squares[far].sum() > squares.sum():
            warnings.append(
                f"A few samples of {name} make most of the error, the worst being sample "
                f"{rows[squares.argmax()] + 1}. If they are faulty readings they distort the "
                "model; leave their cells empty."
            )
    return warnings


def of_input(data: Stretches, estimate: Estimate, settling: int, record: Record) -> list[str]:
    """Outputs that the model does not tie to u, on the fitted samples.

    Such an output is predicted no better than by its own past, at the price that BIC sets on B,
    and the response to u alone explains next to none of it.
    """
    data = data.take(np.arange(min(len(data), _TESTED_SAMPLES)))
    predicted, simulated = estimate.responses(data, settling)
    rows = data.settled(settling)
    if predicted is None or len(rows) < 2 or not data.u.any():
        return []
    mute = replace(data, u=0 * data.u + estimate.u_offset)
    unmoved, at_rest = estimate.responses(mute, settling)
    assert unmoved is not None

    def spread(guess: Series) -> Series:
        variances: Series = (data.y - guess)[rows].var(axis=0)
        return variances

    price = estimate.core.B.size * math.log(len(rows)) / len(rows)
    ignored = spread(unmoved) <= spread(predicted) * math.exp(price + 0.01)
    idle = ignored
    if simulated is not None and at_rest is not None:
        idle = spread(simulated) >= (1 - _SIMULATED_SHARE) * spread(at_rest)
    advice = (
        "Check the choice of columns, that the oldest row is first, and for a long dead time "
        "(--delay)."
    )
    return [
        message.format(", ".join(np.array(record.output_names)[flags])) + advice
        for flags, message in [
            (idle & ignored, "The model ignores the input: it predicts {} as well without it. "),
            (idle & ~ignored, "The model's response to the input explains almost none of {}. "),
        ]
        if flags.any()
    ]


def of_delay(
    found: Delays, estimate: Estimate, options: Options, names: Sequence[str]
) -> list[str]:
    """A dead time that the chosen method or order has no room for."""
    late = ", ".join(f"{name} by {max(d)}" for name, d in zip(names, found, strict=True) if any(d))
    if options.delays(len(found)) or not (options.literal or options.order):
        return []
    if not late or longest_delay(found) < len(estimate.model.A):
        return []
    advice = "Leave out --order, or give --delay beside it"
    advice = "Give --method refined" if options.literal else advice
    return [
        f"The record shows dead time ({late} samples), which a model of order "
        f"{len(estimate.model.A)} cannot hold. {advice}."
    ]


def of_sysid(data: Stretches, pairs: Iterable[tuple[float | None, float | None]]) -> list[str]:
    """What goes wrong with the paper's estimator alone. `pairs` are its fits and those of M̂."""
    warnings = []
    if any(a and b and 100 - a > _POOR_REALISATION * (100 - b) + 0.1 for a, b in pairs):
        warnings.append(
            "The model predicts much worse than the M̂ that it came from. Try another order, H or λ."
        )
    spreads = [s for s in (*data.y.std(axis=0), *data.u.std(axis=0)) if s > 0]
    if max(spreads) > _UNEQUAL_SCALES * min(spreads):
        warnings.append(
            f"The channels differ in size by a factor of {max(spreads) / min(spreads):.2g}. λ and "
            "SysId's truncation depend on units, so rescale them, or give --method refined."
        )
    return warnings
