"""An identification in the terminal."""

from collections.abc import Sequence

import numpy as np
from rich.console import Console

from ...checks.identification.identify import Identification
from ...checks.identification.plant import UNVERIFIED, Plant
from ...checks.identification.stretches import delay_states
from ...reference.numbers.arithmetic import Matrix, Vector
from ..terminal.console import simple_table
from ..text import plain

_MOST_COLUMNS = 8


def print_identification(console: Console, result: Identification) -> None:
    record, refined = result.record, result.method == "refined"
    console.print(
        f"{plain(record.name) or 'Record'}: a {result.method} model of order {result.order}, from "
        f"the first {result.training:,} of {len(record.y):,} samples.",
        style="bold",
    )
    means = _named(record.input_names, result.input_means)
    means += _named(record.output_names, result.output_means)
    moved = result.literal and (result.output_means != result.literal.output_means).any()
    console.print(
        f"Means removed: {', '.join(means)}. The model is of deviations from them."
        + " They were moved to a steady state of the model." * bool(moved)
    )
    if waiting := delay_states(result.delays):
        delays = "; ".join(
            f"{' and '.join(map(str, each))} from {plain(name)}"
            for name, each in zip(record.input_names, result.delays, strict=True)
        )
        console.print(f"Dead time in samples: {delays}. It takes {waiting} of the states.")
    _print_fit(console, result)

    _heading(console, f"Model: x⁺ = Ax + Bu + ALe, y = Cx{' + Du' * (result.D is not None)} + e")
    for name, X in zip("ABCLD", (*result.model.matrices, result.D), strict=True):
        if X is not None:
            print_matrix(console, name, X)
    poles = [
        f"{pole.real:.4g}" + (f" ± {pole.imag:.4g}i" if pole.imag else "")
        for pole in result.poles[: result.order - waiting]
        if pole.imag >= 0
    ]
    console.print(f"Poles: {', '.join(poles)}" + ", and the dead time's at 0" * bool(waiting))
    _print_literal(console, result)

    _heading(console, "What a record cannot vouch for")
    for assumption in UNVERIFIED:
        console.print(assumption)
    if refined:
        console.print("The paper's guarantees are for its own estimator, not for the refined one.")


def saved_notes(result: Identification, plant: Plant) -> str:
    """What was chosen for a saved system, and at what cost."""
    system, names = plant.system, result.record.output_names
    ratios = [
        f"{ratio:.2f} for {name}" for name, ratio in zip(names, plant.error_ratios, strict=True)
    ]
    return (
        f"Identified from {result.training:,} samples, in the record's units. The isotropic noise, "
        f"σ_w = {float(system.sigma_w):g} and σ_z = {float(system.sigma_z):g}, is an approximation "
        "of the fitted innovations model: it multiplies the one-step errors by "
        f"{', '.join(ratios)}. Q and R are the channels' inverse variances and σ_u the inputs' "
        "size; put in your own. "
        + (
            "Dead time makes A singular, so (A, F) is controllable by rounding at best, against "
            "Assumption 2.2. "
        )
        * bool(delay_states(result.delays))
        + "The outputs are y − Du. " * (result.D is not None)
        + (
            "With that Q and R, Assumption 2.3 holds in the basis chosen."
            if plant.contractive
            else "Assumption 2.3 fails in the basis chosen; lqgopt system looks for another."
        )
    )


def _print_fit(console: Console, result: Identification) -> None:
    if not (fit := result.fit):
        console.print("No samples were held out and scored, so there is no fit.")
        return
    _heading(console, f"Fit on the {len(result.record.y) - result.training:,} held-out samples")
    columns = {"One step ahead": fit.one_step, "Simulation": fit.simulation}
    if result.method == "refined" and result.literal and (theirs := result.literal.fit):
        columns |= {"Literal: one step": theirs.one_step, "Literal: simulation": theirs.simulation}
    columns |= {"M̂ alone": fit.arx, "Last value": fit.last_value}
    rows = zip(result.record.output_names, *columns.values(), strict=True)
    cells = ((plain(name), *map(_percent, fits)) for name, *fits in rows)
    console.print(simple_table(("Output", *columns), cells))
    console.print("100% is exact, and 0% no better than the mean.")
    if result.record.breaks:
        console.print(
            f"After each gap, {result.settling} samples set the state and are not scored."
        )


def _print_literal(console: Console, result: Identification) -> None:
    literal = result.literal
    order = len(literal.model.A) if literal else result.order
    suggested = literal.suggested_order if literal else result.suggested_order
    _heading(
        console,
        f"The paper's literal estimator: order {order}, H = {result.H}, λ = {result.lam:.3g}",
    )
    cells = [f"{value:.3g}" for value in result.hankel_singular_values[: max(order, suggested) + 4]]
    values = "  ".join([*cells[:order], "|", *cells[order:]])
    console.print(f"Hankel singular values, with suggested order {suggested}: {values}")
    print_matrix(console, "M̂", result.M_hat)
    lengths = np.diff(np.minimum([0, *result.record.breaks, result.training], result.training))
    per_sample = result.sigma_min_V / np.maximum(lengths - result.H, 0).sum()
    console.print(
        f"Excitation: σ_min(V_t) = {result.sigma_min_V:.4g}, or {per_sample:.4g} a sample."
    )
    console.print(f"Plug-in radii at δ = {result.delta:g}:")
    radii = [f"{radius:.3g}" for radius in (result.error_radius, *result.radii.values)]
    console.print(simple_table(("‖M̂ − M‖", "β_A", "β_B", "β_C", "β_L"), [radii]))
    console.print("Theorem 3.2 and eq. (15) with estimates in place of the truth: not a guarantee.")


def print_matrix(console: Console, name: str, X: Matrix) -> None:
    if max(X.shape) > _MOST_COLUMNS:
        console.print(f"{name} is {len(X)} × {X.shape[1]}; --json gives it.")
        return
    for index, row in enumerate(X):
        entries = "".join(f"{float(x):>12.5g}" for x in row)
        console.print(f"{'   ' if index else f'{name} ='}{entries}", soft_wrap=True)


def _heading(console: Console, text: str) -> None:
    console.print(f"\n{text}", style="bold")


def _named(names: Sequence[str], values: Vector) -> list[str]:
    return [f"{plain(name)} = {value:.6g}" for name, value in zip(names, values, strict=True)]


def _percent(value: float | None) -> str:
    return "none" if value is None else f"{value:.1f}%"
