"""Whether a record's input is exciting, by measures that do not depend on its units."""

from collections.abc import Sequence

import numpy as np

from ...reference.numbers.arithmetic import Matrix, Series
from .moments import Moments, inverse_root
from .structure import lag_choices

NEW_SHARE = 1e-3
"""An input is exciting if at least this share of its variance is new at each step."""

_EXACT_SHARE = 1e-10
_COUPLED = 0.5
_LEAST_LAGS = 11
_UNRELIABLE = "The model may be wrong for other inputs, however well it fits."


def excitation_warnings(
    y_data: Series, u_data: Series, H: int, input_names: Sequence[str]
) -> list[str]:
    """Name what predicts the input, if anything does: its mean, its own past, or the output."""
    channels = y_data.shape[1] + u_data.shape[1]
    H = max(H, min(_LEAST_LAGS, lag_choices(len(y_data), channels, H)[-1]))
    moments = Moments.of(y_data, u_data, H)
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
    for given, cause in causes:
        share = _least_share(moments, u, given)
        if share < NEW_SHARE:
            return [
                f"The input is not exciting: {cause}. Only {max(share, 0):.1g} of its variance is "
                f"new at each step. {_UNRELIABLE}"
            ]
    if _least_share(moments, y, moments.past(H)) < _EXACT_SHARE:
        return [
            "The past predicts an output exactly: the record has no noise, or one output repeats "
            "others. The paper needs σ_z > 0; without it the data do not determine M̂ or L."
        ]
    new, m = moments.residual(y + u, moments.past(H)), len(y)
    coupling = inverse_root(new[:m, :m]).T @ new[:m, m:] @ inverse_root(new[m:, m:])
    correlation = np.linalg.norm(coupling, 2)
    if correlation > _COUPLED and moments.rows > 5 * len(moments.sums):
        return [
            f"What is new in y_t and in u_t has correlation {min(correlation, 1):.2f}. Feedback "
            "from y_t explains that and does no harm. So does direct feedthrough, which the model "
            "cannot hold: in that case delay y by one row."
        ]
    return []


def _least_share(moments: Moments, target: list[int], given: list[int]) -> float:
    """The least variance that `given` leaves of a unit mix of the standardised targets."""
    total: Matrix = moments.block(target, target) / moments.rows
    left = moments.residual(target, given) if given else total
    scale = np.sqrt(np.where(total.diagonal() > 0, total.diagonal(), 1))
    return float(np.linalg.eigvalsh(left / scale / scale[:, np.newaxis])[0])
