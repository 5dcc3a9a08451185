"""Whether a record's input is exciting, by measures that do not depend on its units."""

from collections.abc import Sequence

import numpy as np
import scipy.special

from ...reference.numbers.arithmetic import Matrix
from .moments import EXACT_SHARE, Moments, inverse_root, log_volume
from .stretches import Stretches
from .structure import lag_choices

NEW_SHARE = 1e-3
"""An input is exciting if at least this share of its variance is new at each step."""

_FEEDTHROUGH = "The plant has direct feedthrough"

_COUPLED, _SURELY_COUPLED = 0.3, 0.9
_SIGMAS, _CHANCE = 3, 1e-3
_LEAST_LAGS = 11
_UNRELIABLE = "The model may be wrong for other inputs, however well it fits."


def excitation_warnings(
    data: Stretches, H: int, input_names: Sequence[str], has_D: bool
) -> list[str]:
    """What is doubtful in the input, and in how it moves with the output."""
    H = max(H, min(_LEAST_LAGS, lag_choices(data, H)[-1]))
    moments = Moments.of(data, H)
    coupled = _coupling(moments, H, has_D)
    direct = has_D or any(warning.startswith(_FEEDTHROUGH) for warning in coupled)
    return coupled + _excitation(moments, H, input_names, direct)


def _excitation(moments: Moments, H: int, input_names: Sequence[str], direct: bool) -> list[str]:
    """Name what predicts the input, if anything does: its mean, its own past, or the output."""
    y, u = moments.outputs(0, 0), moments.inputs(0, 0)
    flat = [name for name, i in zip(input_names, u, strict=True) if moments.sums[i, i] == 0]
    if flat:
        return [f"The input is not exciting: {', '.join(flat)} is constant. {_UNRELIABLE}"]
    causes = [
        ([], "its channels move together. Drive each with its own signal"),
        (
            moments.inputs(1, H),
            "its own past predicts it, as with one sine, a few sines or a slow signal. Add a "
            "broadband signal, or sample less often",
        ),
        (
            moments.past(H) + y,
            "the outputs predict it, as under a fixed feedback law. Add an independent signal",
        ),
    ]
    for given, cause in causes[: 2 if direct else 3]:  # Through D, y_t gives u_t away.
        share = _least_share(moments, u, given)
        if share < NEW_SHARE:
            return [
                f"The input is not exciting: {cause}. Only {max(share, 0):.1g} of its variance is "
                f"new at each step. {_UNRELIABLE}"
            ]
    if _least_share(moments, y, moments.past(H)) < EXACT_SHARE:
        return [
            "The past predicts an output exactly: the record has no noise, or one output repeats "
            "others. The paper needs σ_z > 0; without it the data do not determine M̂ or L."
        ]
    return []


def _coupling(moments: Moments, H: int, has_D: bool) -> list[str]:
    """Whether y_t and u_t move together within a sample, and which of them drives the other.

    Under feedback, past outputs help to predict the input. In open loop they do not.
    """
    y, u, m = moments.outputs(0, 0), moments.inputs(0, 0), moments.m
    new = moments.residual(y + u, moments.past(H))
    if moments.rows < 3 * len(moments.sums) or not moments.sums[u, u].all():
        return []
    floor = EXACT_SHARE * np.diag(moments.sums[y + u, y + u]) / moments.rows
    new = new + floor
    coupling = inverse_root(new[:m, :m]).T @ new[:m, m:] @ inverse_root(new[m:, m:])
    correlation = min(float(np.linalg.norm(coupling, 2)), 1)
    chance = (np.sqrt(m) + np.sqrt(len(u)) + _SIGMAS) / np.sqrt(moments.rows - H * len(new))
    if correlation < max(_COUPLED, min(chance, _SURELY_COUPLED)):
        return []
    said = f"What is new in y_t and in u_t has correlation {correlation:.2f}"
    remedy = (
        "The paper's model has no D, so this one misses that part. Give --feedthrough to fit D too."
    )
    # Granger's test. Where y_t nearly fixes u_t, past y repeats past u, so u must be white too.
    own = moments.inputs(1, H)
    unfed = correlation > 1 - NEW_SHARE or _adds_nothing(moments, own, moments.past(H))
    if unfed and (correlation < _SURELY_COUPLED or _adds_nothing(moments, [], own)):
        return [] if has_D else [f"{_FEEDTHROUGH}. {said}, with no sign of feedback. {remedy}"]
    advice = "If the loop was open, give --feedthrough to fit D too."
    if has_D:
        advice = "If the loop was closed, D is the controller's inverse, and the model is wrong."
    return [
        f"{said}. Feedback from y_t would explain that, and so would direct feedthrough; the "
        f"record cannot tell which. {advice}"
    ]


def _adds_nothing(moments: Moments, fewer: list[int], more: list[int]) -> bool:
    """Whether `more` regressors predict the input no better than `fewer`, but for chance."""
    u = moments.inputs(0, 0)
    floor = EXACT_SHARE * moments.sums[u, u] / moments.rows
    before, after = (
        log_volume(
            moments.residual(u, given) * (moments.rows - len(given))
            if given
            else moments.block(u, u),
            floor,
        )
        for given in (fewer, more)
    )
    statistic = (moments.rows - len(more)) * (before - after)
    return bool(
        scipy.special.chdtrc(len(u) * (len(more) - len(fewer)), max(statistic, 0)) > _CHANCE
    )


def _least_share(moments: Moments, target: list[int], given: list[int]) -> float:
    """The least variance that `given` leaves of a unit mix of the standardised targets."""
    total: Matrix = moments.block(target, target) / moments.rows
    left = moments.residual(target, given) if given else total
    scale = np.sqrt(np.where(total.diagonal() > 0, total.diagonal(), 1))
    return float(np.linalg.eigvalsh(left / scale / scale[:, np.newaxis])[0])
