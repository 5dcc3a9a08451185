"""`identify`: a model of a record, with the paper's own estimate beside it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...reference.control.system import Model, System
from ...reference.identification.radii import Radii
from ...reference.numbers.arithmetic import Matrix, Series, Vector
from ..inputs.records.record import Record
from . import doubts
from .delays import find_delays
from .excitation import excitation_warnings
from .literal import estimate_literally
from .options import Options, check_options, check_record
from .plant import Plant, to_plant
from .prediction import Estimate, fit_percent, predict_arx
from .refined import refine
from .stretches import Delays, Stretches, delay_states, longest_delay

_DELAY_SAMPLES = 40_000


@dataclass(frozen=True)
class Fit:
    """Percentages on the held-out samples, by output; None where a model is unstable.

    `one_step` is the model's predictor, `simulation` its response to u alone, `arx` is M̂ φ_t
    before SysId, and `last_value` the guess y_t = y_{t−1}, which any predictor should beat.
    """

    one_step: tuple[float | None, ...]
    simulation: tuple[float | None, ...]
    arx: tuple[float | None, ...]
    last_value: tuple[float | None, ...]


@dataclass(frozen=True, eq=False)
class Literal:
    """What Algorithm 2 returns, for deviations from these means, and how it does."""

    model: Model
    suggested_order: int
    input_means: Vector
    output_means: Vector
    fit: Fit | None
    simulated: Series | None


@dataclass(frozen=True, eq=False)
class Identification:
    """A model of the deviations from `input_means` and `output_means`, in the record's units.

    Those are the means, unless the record shows that they are no operating point of the plant.
    Only the first `training` samples enter it. `model` comes from `method`, and its last states
    hold the `delays`; `D` is None unless feedthrough was asked for. `predicted` and `simulated`
    span the whole record, and the first `settling` samples after a break are not scored.

    `H` to `hankel_singular_values`, `error_radius`, `radii` and `literal` always belong to the
    paper's estimator. `radii` are plug-in values of eq. (15), with the estimates in place of the
    true system and `error_radius` = √(β_t/σ_min(V_t)) in place of ‖M̂ − M‖, so they guarantee
    nothing.
    """

    record: Record
    training: int
    input_means: Vector
    output_means: Vector
    H: int
    lam: float
    delta: float
    M_hat: Matrix
    Sigma_e: Matrix
    sigma_min_V: float
    hankel_singular_values: Vector
    suggested_order: int
    model: Model
    error_radius: float
    radii: Radii
    fit: Fit | None
    predicted: Series | None
    simulated: Series | None
    warnings: tuple[str, ...]
    method: str = "literal"
    delays: Delays = ()
    D: Matrix | None = None
    settling: int = 0
    literal: Literal | None = None

    @property
    def order(self) -> int:
        """The number of the model's states, dead time included."""
        return len(self.model.A)

    @property
    def poles(self) -> Vector:
        """The eigenvalues of A, slowest first. Each sample of delay adds one at 0."""
        n = self.order - delay_states(self.delays)
        poles = np.pad(np.linalg.eigvals(self.model.A[:n, :n]).astype(complex), (0, self.order - n))
        return poles[np.lexsort((-poles.imag, -abs(poles)))]

    def to_system(self) -> System:
        """The model as a system of eq. (1), whose isotropic noise approximates the fitted one."""
        return plant_of(self).system


def plant_of(result: Identification) -> Plant:
    record, seen = result.record, slice(result.training)
    data = Stretches.of(record.y, record.u, record.breaks).take(np.arange(result.training))
    Sigma_e, rows = result.Sigma_e, data.settled(result.settling)
    if result.predicted is not None and len(rows) > data.channels:
        errors = (data.y - result.predicted[seen])[rows]
        Sigma_e = errors.T @ errors / len(rows)
    _, y_scale, u_scale = data.standardised()
    return to_plant(result.model, Sigma_e, y_scale, u_scale, Path(record.name).stem)


def identify(
    record: Record,
    *,
    order: int | None = None,
    H: int | None = None,
    lam: float | None = None,
    delta: float = 0.05,
    holdout: float = 0.3,
    progress: Callable[[str], None] = lambda step: None,
    method: str | None = None,
    delay: int | Sequence[int] | None = None,
    feedthrough: bool = False,
) -> Identification:
    """Estimate (A, B, C, L) in float64, and score it on the last `holdout` share of the samples.

    `method` is "refined", or "literal" for the paper's estimator, which `lam` alone also asks
    for. `order` counts all states, but for those of a `delay` that is given. Means are removed
    first. Whatever is left open is chosen without a look at the held-out samples.
    """
    options = Options(order, H, lam, delta, holdout, method, delay, feedthrough)
    check_options(options)
    training = check_record(record, options)
    y_mean, u_mean = _means(record.y[:training]), _means(record.u[:training])
    data = Stretches.of(record.y - y_mean, record.u - u_mean, record.breaks)
    seen = data.take(np.arange(training))

    paper = estimate_literally(seen, options, progress)
    H, suggested = paper.structure.H, paper.structure.suggested_order
    progress("Looking for dead time")
    found = find_delays(seen.standardised()[0].liveliest(_DELAY_SAMPLES))
    estimate, passed_over = Estimate.of(paper.model), None
    if not options.literal:
        refinement = refine(seen, found, options, progress)
        estimate, passed_over = refinement.estimate, refinement.unstable_radius

    progress("Predicting")
    settling = H + longest_delay(estimate.delays)
    held_out = data.settled(settling)
    held_out = held_out[held_out >= training]
    arx = predict_arx(paper.M_hat, H, data.y, data.u, training)[held_out - training]

    def scored(responses: Sequence[Series | None]) -> Fit | None:
        guesses = [None if guess is None else guess[held_out] for guess in responses]
        guesses += [arx, data.y[held_out - 1]]
        fits = [fit_percent(data.y[held_out], guess) for guess in guesses]
        return Fit(*fits) if len(held_out) else None

    def in_place(guess: Series | None) -> Series | None:
        return None if guess is None else guess + y_mean

    theirs = Estimate.of(paper.model).responses(data, settling)
    ours = theirs if options.literal else estimate.responses(data, settling)
    fit, model = scored(ours), estimate.model
    rows = held_out if len(held_out) > 1 else seen.settled(settling)
    warnings = [
        *record.warnings,
        *excitation_warnings(seen, H, record.input_names, feedthrough),
        *doubts.of_stability(estimate, passed_over, training),
        *doubts.of_spikes(data, data.settled(settling), ours[0], record.output_names),
        *doubts.of_prediction(data, rows, ours[0], record.output_names),
        *doubts.of_input(seen, estimate, settling, record),
        *doubts.of_delay(found[-1], estimate, options, record.input_names),
        *(
            doubts.of_sysid(seen, zip(fit.one_step, fit.arx, strict=True) if fit else ())
            if options.literal
            else ()
        ),
    ]
    if training < len(data) and not len(held_out):
        warnings.append("No held-out stretch is long enough to score the model on.")
    return Identification(
        record=record,
        training=training,
        input_means=u_mean + estimate.u_offset,
        output_means=y_mean + estimate.y_offset,
        H=H,
        lam=paper.structure.lam,
        delta=delta,
        M_hat=paper.M_hat,
        Sigma_e=paper.Sigma_e,
        sigma_min_V=paper.sigma_min_V,
        hankel_singular_values=paper.hankel_singular_values,
        suggested_order=suggested if options.literal or order else len(model.A),
        model=model,
        error_radius=paper.error_radius,
        radii=paper.radii,
        fit=fit,
        predicted=in_place(ours[0]),
        simulated=in_place(ours[1]),
        warnings=tuple(warnings),
        method="literal" if options.literal else "refined",
        delays=estimate.delays,
        D=estimate.D,
        settling=settling,
        literal=Literal(
            paper.model, suggested, u_mean, y_mean, scored(theirs), in_place(theirs[1])
        ),
    )


def _means(series: Series) -> Vector:
    """Exact for a constant channel, so that nothing of it is left."""
    means: Vector = series[0] + (series - series[0]).mean(axis=0)
    return means
