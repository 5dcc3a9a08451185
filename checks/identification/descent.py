"""The prediction error method: damped Gauss–Newton steps on the Gaussian likelihood."""

from dataclasses import dataclass, replace

import numpy as np
import scipy.linalg

from ...reference.numbers.arithmetic import Matrix, Vector
from ...reference.numbers.linalg import spectral_radius
from .predictors import Errors, Predictor, Trial

_LEAST_GAIN = 0.05
_DAMPINGS = 10.0 ** np.arange(-12, 2)
_MOST_VALUES = 2e7
_TIME_CONSTANTS = 8


@dataclass(frozen=True)
class Effort:
    """The most samples, steps and multiplications that one descent may use."""

    samples: int
    steps: int
    work: float


def descend(errors: Errors, start: Predictor, effort: Effort, simulating: bool) -> list[Trial]:
    """The predictor of least loss near `start`. It forgets its first state within the record.

    With `simulating`, A is kept stable. The loss of the simulation is then added, so that the
    poles do not settle on the unit circle, and its trial is returned too.
    """
    limit = float(np.exp(-_TIME_CONSTANTS / max(len(errors.data), 10 * _TIME_CONSTANTS)))
    start = _stabilised(start, limit) if simulating else start
    start = replace(start, A_bar=_pulled_in(start.A_bar, limit))

    def views(predictor: Predictor) -> list[Predictor]:
        return [predictor, predictor.simulator()] if simulating else [predictor]

    trials = [errors.trial(view, np.eye(len(start.C))) for view in views(start)]
    if len(start.C) > 1:
        trials = [errors.trial(trial.predictor, trial.whitener) for trial in trials]
    size, values = start.parameters + len(start.C) ** 2, errors.data.y.size
    steps = min(effort.steps, int(effort.work / (values * size**2)))
    level = len(_DAMPINGS) // 2
    for _ in range(steps if values * size <= _MOST_VALUES else 0):
        now, first = trials[0].predictor, max(level - 1, 0)
        moves = _damped_steps(errors, trials)
        for level in range(first, len(_DAMPINGS)):
            moved = now.moved(moves[level])
            radii = [spectral_radius(view.A_bar) for view in views(moved)]
            if radii[0] < limit and radii[-1] < limit**0.1:
                pairs = zip(views(moved), trials, strict=True)
                tried = [errors.trial(view, trial.whitener) for view, trial in pairs]
                gain = sum(old.loss - new.loss for old, new in zip(trials, tried, strict=True))
                if gain > 0:
                    break
        else:
            break
        trials = tried
        if gain * trials[0].rows < _LEAST_GAIN and (level > first or level == 0):
            break
    return trials


def _damped_steps(errors: Errors, trials: list[Trial]) -> list[Vector]:
    """One for each damping. A second trial is that of the first one's simulator."""
    curvatures, slopes = [], []
    for trial in trials:
        J = errors.jacobian(trial, trial.whitener)
        chain = np.eye(J.shape[1])
        if trial is not trials[0]:
            chain = trials[0].predictor.simulator_steps(chain)
        curvatures.append(chain @ (J.T @ J) @ chain.T)
        slopes.append(chain @ (J.T @ (trial.errors @ trial.whitener).ravel()))
    curvature = np.sum(curvatures, axis=0)
    scale = np.sqrt(curvature.diagonal() + 1e-16 * curvature.diagonal().max() + 1e-300)
    values, vectors = np.linalg.eigh(curvature / scale / scale[:, np.newaxis])
    along = vectors.T @ (np.sum(slopes, axis=0) / scale)
    return [vectors @ (along / (abs(values) + damping)) / scale for damping in _DAMPINGS]


def _stabilised(predictor: Predictor, limit: float) -> Predictor:
    """With A's poles inside, and a Kalman gain that gives the disturbance a like spectrum."""
    A, C, m = _pulled_in(predictor.A, limit), predictor.C, len(predictor.C)
    F = predictor.F
    if not spectral_radius(A - F @ C) < limit:
        try:
            P = scipy.linalg.solve_discrete_are(
                A.T / limit, C.T, F @ F.T / limit**2, np.eye(m), s=F / limit
            )
            F = (A @ P @ C.T + F) @ np.linalg.inv(C @ P @ C.T + np.eye(m))
        except ValueError:
            F = 0 * F
        F = F * (spectral_radius(A - F @ C) < limit)
    return replace(predictor, A_bar=A - F @ C, G=np.hstack([F, predictor.G[:, m:]]))


def _pulled_in(X: Matrix, limit: float) -> Matrix:
    """X with each pole beyond `limit` mirrored to its inside."""
    if spectral_radius(X) < limit:
        return X
    poles, modes = np.linalg.eig(X)
    poles = poles * np.where(abs(poles) < limit, 1, limit**3 / np.maximum(abs(poles), limit) ** 2)
    X = ((modes * poles) @ np.linalg.pinv(modes)).real
    shrunk: Matrix = X * min(1, limit**1.01 / max(spectral_radius(X), 1e-300))
    return shrunk
