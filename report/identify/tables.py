"""An identification in the terminal."""

from collections.abc import Sequence
from dataclasses import astuple

from rich.console import Console

from ...checks.identification.identify import Identification
from ...reference.numbers.arithmetic import Matrix, Vector
from ..terminal.console import simple_table
from ..text import plain

_MOST_COLUMNS = 8


def print_identification(console: Console, result: Identification) -> None:
    record, samples = result.record, len(result.record.y)
    outputs = [plain(name) for name in record.output_names]
    console.print(
        f"{plain(record.name) or 'Record'}: a model of order {result.order}, with H = {result.H} "
        f"and λ = {result.lam:.3g}, from the first {result.training:,} of {samples:,} samples.",
        style="bold",
    )
    means = _named(record.input_names, result.input_means)
    means += _named(record.output_names, result.output_means)
    console.print(f"Means removed: {', '.join(means)}. The model is of deviations from them.")

    if result.fit:
        _heading(console, f"Fit on the {samples - result.training:,} held-out samples")
        headings = ("Output", "One step ahead", "Simulation", "M̂ alone", "Last value")
        rows = zip(outputs, *astuple(result.fit), strict=True)
        console.print(
            simple_table(headings, ((name, *map(_percent, fits)) for name, *fits in rows))
        )
        console.print("100% is exact, and 0% no better than the mean.")
    else:
        console.print("No samples were held out, so there is no fit.")

    _heading(console, f"Hankel singular values; suggested order {result.suggested_order}")
    values = result.hankel_singular_values[: max(result.order, result.suggested_order) + 4]
    cells = [f"{value:.3g}" for value in values]
    console.print("  ".join([*cells[: result.order], "|", *cells[result.order :]]))

    _heading(console, "Model: x⁺ = Ax + Bu + ALe, y = Cx + e")
    for name, X in zip("ABCL", result.model.matrices, strict=True):
        print_matrix(console, name, X)
    poles = [
        f"{pole.real:.4g}" + (f" ± {pole.imag:.4g}i" if pole.imag else "")
        for pole in result.poles
        if pole.imag >= 0
    ]
    console.print(f"Poles: {', '.join(poles)}")
    print_matrix(console, "M̂", result.M_hat)

    _heading(console, "Excitation")
    per_sample = result.sigma_min_V / (result.training - result.H)
    console.print(f"σ_min(V_t) = {result.sigma_min_V:.4g}, or {per_sample:.4g} a sample.")

    _heading(console, f"Plug-in radii at δ = {result.delta:g}")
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
