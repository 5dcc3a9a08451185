"""The constants of the six steps. λ is 1, and each event may fail with chance e^{−x}.

f_t is (y_t, u_t), d_t is the deviation from optimal control, and ‖f‖ is the root of a sum of
squares over time.
"""

from dataclasses import dataclass
from typing import TypeAlias

from ...reference.numbers.arithmetic import Scalar
from ...reference.numbers.linalg import infinity, is_finite, less, log, maximum, minimum, over, sqrt
from .gains import HistoryGains, HistoryTail, PlantGains

_Perturbed: TypeAlias = tuple[Scalar, Scalar]
"""A norm, and a bound on the norm of its change."""


@dataclass(frozen=True)
class ModelErrors:
    """Bounds on the errors of Ā, of E = [F B] and of C, in one basis."""

    A_bar: Scalar
    E: Scalar
    C: Scalar


def confidence_level(T: Scalar, delta: Scalar) -> Scalar:
    """x = log((5 log T + 5)/δ), since the proof has at most 5 log T + 5 events."""
    return log((5 * log(T, delta) + 5) / delta)


def noise_levels(g: PlantGains, T_w: Scalar, x: Scalar) -> tuple[Scalar, Scalar]:
    """ē and ū: over t ≥ T_w steps, ‖e‖ ≤ ē√t, and white input of variance σ_u² is below ū√t."""
    excess = sqrt(2 * x / T_w)
    return sqrt(g.trace_Sigma_e) + sqrt(g.Sigma_e) * excess, g.sigma_u * (sqrt(g.p, x) + excess)


def ellipsoid_radius(
    g: PlantGains, h: HistoryTail, Upsilon: Scalar, t: Scalar, x: Scalar
) -> Scalar:
    """Step 1: b, which bounds ‖(M̂ − M)V_t^½‖_F if ‖f‖ ≤ Υ√t before t."""
    width, response = g.m + g.p, g.C * g.tau_filter * g.E
    volume = width * h.H * log(1 + Upsilon**2 * t / width) / 2
    noise = sqrt(2 * g.m * g.Sigma_e * (x + log(g.m, x) + volume))
    return noise + response * (sqrt(g.m, x) + h.tail * Upsilon * sqrt(t, x))


def window_floor(g: PlantGains, variance: Scalar) -> Scalar:
    """Step 2: the least variance of φ given the past before its window, with this much dither."""
    gain = (5 + 4 * (g.C + g.J) * g.tau_filter * g.E) / 4
    return minimum(g.least_Sigma_e, variance) / gain**2


def exciting_length(g: PlantGains, H: int, floor: Scalar, Upsilon: Scalar, x: Scalar) -> Scalar:
    """Step 2: the length t from which a stretch gives σ_min(Σ φφᵀ) ≥ t · floor/8."""
    return 22 * H * ((g.m + g.p) * H * log(1 + 20 * Upsilon * sqrt(H / floor)) + x)


def sysid_reach(h: HistoryGains) -> Scalar:
    """Step 3: the largest ‖M̂ − M‖_F that it allows."""
    return h.observability * h.controllability / (10 * sqrt(h.d_1, h.observability))


def model_errors(g: PlantGains, h: HistoryGains, error: Scalar) -> ModelErrors:
    """Step 3, where `error` bounds ‖M̂ − M‖_F."""
    hankel = sqrt(h.d_1, error) * error
    return ModelErrors(
        A_bar=6 * (1 + g.A_bar) * hankel / (5 * h.observability * h.controllability),
        E=21 * hankel / (20 * h.observability),
        C=2 * hankel / h.controllability,
    )


def controller_error(g: PlantGains, errors: ModelErrors) -> Scalar:
    """Step 4: μ, which bounds the summed errors of the controller's response JĀᵏE.

    It is infinite if the errors are too large for the proof.
    """
    A_error = errors.A_bar + _times((g.F, errors.E), (g.C, errors.C))[1]
    loop = _powers(g.tau_loop, A_error + errors.E * g.K)
    predictor = _powers(g.tau_filter, errors.A_bar)
    if not is_finite(_powers(g.tau_A, A_error)[1] + loop[1] + predictor[1]):
        return infinity(A_error)
    response = _times((g.loop_cost, sqrt(g.Q) * errors.C), loop)
    free = _times(response, (g.first_step, errors.E * g.J))[1]
    forced = _times(response, (g.B, errors.E))[1]
    margin = sqrt(g.least_G) - forced
    if not less(0, margin):
        return infinity(margin)
    J_error = (free + forced * sqrt(g.P) / margin) / margin
    return _times(_times((g.J, J_error), predictor), (g.E, errors.E))[1]


def tail_error(g: PlantGains, h: HistoryTail) -> Scalar:
    """θ, which bounds the optimal controller's response beyond H lags."""
    return g.J * h.tail * g.tau_filter * g.E


def loop_gains(g: PlantGains) -> tuple[Scalar, Scalar]:
    """Step 5: γ_e and γ_d, with ‖f‖ ≤ γ_e‖e‖ + γ_d‖d‖ for every input."""
    reach = sqrt(g.C**2 + g.K**2) * g.tau_loop
    return sqrt(1 + g.KL**2) + reach * g.loop_L, 1 + reach * g.B


def warm_up_deviation(g: PlantGains, e_bar: Scalar, u_bar: Scalar) -> Scalar:
    """D_w, with ‖d‖ ≤ D_w√T_w over the warm-up."""
    return u_bar + g.KL * e_bar + g.K * g.tau_A * (g.B * u_bar + g.F * e_bar)


def signal_level(g: PlantGains, e_bar: Scalar, u_bar: Scalar) -> Scalar:
    """Step 5: Υ, with ‖f‖ ≤ Υ√t before the start t of each epoch."""
    gamma_e, gamma_d = loop_gains(g)
    controlled = 2 * gamma_d * u_bar + gamma_e * e_bar
    return gamma_e * e_bar + maximum(gamma_d * warm_up_deviation(g, e_bar, u_bar), controlled)


def adaptive_deviation(
    u_bar: Scalar, Upsilon: Scalar, mu: Scalar, theta: Scalar, T_w: Scalar, T: Scalar
) -> Scalar:
    """Step 6: a bound on ‖d‖ after the warm-up, where μ is the first controller's error."""
    learning = mu * sqrt(minimum(4 * T, 14 * T_w * sqrt(T)))
    return u_bar * sqrt(7 * sqrt(T) / 2) + Upsilon * (learning + 2 * theta * sqrt(T))


def fluctuation(g: PlantGains, Upsilon: Scalar, T: Scalar, x: Scalar) -> Scalar:
    """Step 6: what the noise may add to Σ dᵀGd in the regret."""
    linear = 4 * g.Z * g.tau_filter * g.E * Upsilon * sqrt(g.Sigma_e * x * T)
    return linear + 2 * g.J_star * (sqrt((T + 1) * x) + x)


def _times(first: _Perturbed, second: _Perturbed) -> _Perturbed:
    (x, dx), (y, dy) = first, second
    return x * y, dx * (y + dy) + x * dy


def _powers(tau: Scalar, error: Scalar) -> _Perturbed:
    """Σ ‖Xᵏ‖ and Σ ‖X′ᵏ − Xᵏ‖, if ‖X′ − X‖ is at most `error`."""
    return tau, over(tau**2 * error, 1 - tau * error)
