"""The paper's estimator on a record: least squares, eq. (11), then SysId, Algorithm 2."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...reference.control.system import Model
from ...reference.errors import NoSolutionError
from ...reference.identification.hankel import hankel_constants
from ...reference.identification.least_squares import ArxEstimate, beta_t
from ...reference.identification.radii import Radii, confidence_radii
from ...reference.identification.sysid import sysid
from ...reference.numbers.arithmetic import Matrix, Series, Vector
from ...reference.numbers.linalg import frobenius_norm, norm, singular_values, spectral_radius
from ..inputs.records.record import Record
from .excitation import excitation_warnings
from .moments import Moments, inverse_root
from .options import Options, check_options, check_record
from .prediction import fit_percent, predict, predict_arx, simulated_outputs
from .structure import choose_structure

_UNEQUAL_SCALES = 300
_POOR_REALISATION = 2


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
class Identification:
    """A model of the deviations from `input_means` and `output_means`.

    Only the first `training` samples enter it. `radii` are plug-in values of eq. (15), with the
    estimates in place of the true system and `error_radius` = √(β_t/σ_min(V_t)) in place of
    ‖M̂ − M‖, so they guarantee nothing. `predicted` and `simulated` span the whole record, in its
    own units.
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

    @property
    def order(self) -> int:
        return len(self.model.A)

    @property
    def poles(self) -> Vector:
        """The eigenvalues of A, slowest first."""
        poles = np.linalg.eigvals(self.model.A).astype(complex)
        return poles[np.lexsort((-poles.imag, -abs(poles)))]


def identify(
    record: Record,
    *,
    order: int | None = None,
    H: int | None = None,
    lam: float | None = None,
    delta: float = 0.05,
    holdout: float = 0.3,
    progress: Callable[[str], None] = lambda step: None,
) -> Identification:
    """Estimate (A, B, C, L) in float64, and score it on the last `holdout` share of the samples.

    Means are removed first. H, λ and the order, where not given, are chosen without a look at the
    held-out samples; see `choose_structure`.
    """
    options = Options(order, H, lam, delta, holdout)
    check_options(options)
    training = check_record(record, options)
    p = record.u.shape[1]
    y_mean, u_mean = _means(record.y[:training]), _means(record.u[:training])
    y, u = record.y - y_mean, record.u - u_mean
    y_seen, u_seen = y[:training], u[:training]
    spreads = np.array([s for s in (*y_seen.std(axis=0), *u_seen.std(axis=0)) if s > 0])

    structure = choose_structure(y_seen, u_seen, options, progress)
    H, lam, suggested = structure.H, structure.lam, structure.suggested_order
    progress("Estimating the model")
    M_hat, V = Moments.of(y_seen, u_seen, H).estimate(lam)
    sigma_min_V = max(lam, float(norm(inverse_root(V))) ** -2)
    residuals = y_seen[H:] - predict_arx(M_hat, H, y_seen, u_seen, H)
    Sigma_e = residuals.T @ residuals / (len(residuals) - len(V))
    realisation = sysid(M_hat, H, order or suggested, p)
    model, estimate = realisation.model, ArxEstimate(M_hat, V, training - 1, H, lam)
    error_radius, radii = _plug_in_radii(estimate, model, Sigma_e, sigma_min_V, delta)

    progress("Predicting")
    predicted, simulated = predict(model, y, u), simulated_outputs(model, u)
    fit = None
    if training < len(y):
        guesses = [None if guess is None else guess[training:] for guess in (predicted, simulated)]
        guesses += [predict_arx(M_hat, H, y, u, training), y[training - 1 : -1]]
        fit = Fit(*(fit_percent(y[training:], guess) for guess in guesses))
    warnings = [
        *record.warnings,
        *excitation_warnings(y_seen, u_seen, H, record.input_names),
        *_model_warnings(model, fit, spreads),
    ]
    return Identification(
        record=record,
        training=training,
        input_means=u_mean,
        output_means=y_mean,
        H=H,
        lam=lam,
        delta=delta,
        M_hat=M_hat,
        Sigma_e=Sigma_e,
        sigma_min_V=sigma_min_V,
        hankel_singular_values=singular_values(realisation.hankel_minus),
        suggested_order=suggested,
        model=model,
        error_radius=error_radius,
        radii=radii,
        fit=fit,
        predicted=None if predicted is None else predicted + y_mean,
        simulated=None if simulated is None else simulated + y_mean,
        warnings=tuple(warnings),
    )


def _means(series: Series) -> Vector:
    """Exact for a constant channel, so that nothing of it is left."""
    means: Vector = series[0] + (series - series[0]).mean(axis=0)
    return means


def _plug_in_radii(
    estimate: ArxEstimate, model: Model, Sigma_e: Matrix, sigma_min_V: float, delta: float
) -> tuple[float, Radii]:
    """Theorem 3.2 with S = ‖M̂‖_F and T = t, then eq. (15) on the estimated model."""
    error = math.inf
    try:
        with np.errstate(all="ignore"):
            beta = beta_t(
                estimate, norm(Sigma_e), frobenius_norm(estimate.M_hat), delta, estimate.t
            )
            error = math.sqrt(beta / sigma_min_V)
            radii = confidence_radii(hankel_constants(model, estimate.H), error)
    except (NoSolutionError, OverflowError, ValueError):  # V_t or 𝓗 is singular in float64.
        return error, Radii(*[math.inf] * 4)
    return error, Radii(*(math.inf if math.isnan(r) else float(r) for r in radii.values))


def _model_warnings(model: Model, fit: Fit | None, spreads: Vector) -> list[str]:
    warnings = [
        f"{name} is not stable (spectral radius {radius:.4g}), so there is no {lost}. {advice}"
        for name, X, lost, advice in [
            ("The estimated A", model.A, "simulation", "Remove any drift, or try another order."),
            ("The predictor A − ALC", model.A_bar, "prediction", "Try another order or H."),
        ]
        if not (radius := spectral_radius(X)) < 1
    ]
    pairs = zip(fit.one_step, fit.arx, strict=True) if fit else ()
    if any(a and b and 100 - a > _POOR_REALISATION * (100 - b) + 0.1 for a, b in pairs):
        warnings.append(
            "The model predicts much worse than the M̂ that it came from. Try another order, H or λ."
        )
    if spreads.max() > _UNEQUAL_SCALES * spreads.min():
        warnings.append(
            f"The channels differ in size by a factor of {spreads.max() / spreads.min():.2g}. "
            "SysId's truncation depends on units, so rescale them to be alike."
        )
    return warnings
