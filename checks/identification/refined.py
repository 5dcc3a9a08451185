"""Our estimator: scale the channels, find the dead time, guess by subspace, then descend.

None of this is in the paper. The order, the delays and the offset are chosen by BIC.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import scipy.linalg

from ...reference.control.system import Model
from ...reference.numbers.arithmetic import Matrix, Vector
from ...reference.numbers.linalg import spectral_radius
from .descent import Effort, descend
from .moments import Moments
from .options import Options
from .prediction import Estimate
from .predictors import Errors, Predictor, Trial
from .stretches import Delays, Stretches, delay_states, longest_delay, paths
from .structure import INSTABILITY_PRICE, lag_choices
from .subspace import Subspace

_ORDERS = (*range(1, 13), 14, 16, 20)
_PATIENCE = 3
_GLANCE, _SEARCH, _FINAL = Effort(8000, 3, 1e8), Effort(8000, 15, 5e8), Effort(200_000, 50, 1e10)
_ROWS_PER_PARAMETER = 3
_OFFSET_PRICE = 0.05
_SIMULATED_SHARE = 0.25
_SLIGHT = 10
_FAR = 0.5


@dataclass(frozen=True, eq=False)
class Refinement:
    """`unstable_radius` is that of a model that predicts better, if one was passed over."""

    estimate: Estimate
    unstable_radius: float | None


@dataclass(frozen=True, eq=False)
class _Candidate:
    """`trials` are the predictor's and, where A was kept stable, its simulator's."""

    trials: list[Trial]
    delays: Delays

    @property
    def predictor(self) -> Predictor:
        return self.trials[0].predictor

    @property
    def order(self) -> int:
        return len(self.predictor.A_bar)

    @property
    def simulating(self) -> bool:
        return len(self.trials) > 1

    @property
    def radius(self) -> float:
        return float(spectral_radius(self.predictor.A))

    @property
    def bic(self) -> float:
        """Per sample. A delay counts as a parameter."""
        rows = self.trials[0].rows
        count = self.predictor.parameters + sum(delay > 0 for _, delay in paths(self.delays))
        price = self.trials[0].start_price + count * math.log(max(rows, 2)) / rows
        return self.trials[0].loss + price

    @property
    def loss(self) -> float:
        return sum(trial.loss for trial in self.trials)


def refine(
    data: Stretches, found: list[Delays], options: Options, progress: Callable[[str], None]
) -> Refinement:
    """`data` is centred, and `found` are the delays that a regression suggests."""
    scaled, y_scale, u_scale = data.standardised()
    given, room = options.delays(len(u_scale)), options.order or math.inf
    fitting = [delays for delays in found if delay_states(delays) < room]
    choices = [given] if given else sorted({((0,),) * len(u_scale), *fitting})
    search = _Search(scaled, options, max(map(longest_delay, choices)), progress)

    tried = [candidate for delays in choices for candidate in search.orders(delays)]
    best = _best(tried)
    best = best if given or options.order else search.nudged(best)

    unstable_radius = None
    if not best.radius < 1:
        kept = search.orders(best.delays, highest=best.order, simulating=True)
        stable = _best([*kept, *(each for each in tried if each.radius < 1)])
        slight = _SLIGHT / best.trials[0].rows
        price = INSTABILITY_PRICE * len(y_scale) if search.simulates(stable) else slight
        if stable.bic < best.bic + price:
            unstable_radius = best.radius if best.bic + slight < stable.bic else None
            best = stable

    progress("Refining the model")
    errors = _errors(scaled, best.delays, longest_delay(best.delays), _FINAL)

    def polished(start: Predictor) -> _Candidate:
        final = _Candidate(descend(errors, start, _FINAL, best.simulating), best.delays)
        if best.radius < 1 <= final.radius:
            return _Candidate(descend(errors, start, _FINAL, simulating=True), best.delays)
        return final

    # The means are an operating point of the plant unless the record shows clearly otherwise.
    final = polished(best.predictor)
    if not options.feedthrough:
        plain = polished(replace(final.predictor, E=final.predictor.E[:, :0]))
        final = plain if plain.bic < final.bic + _OFFSET_PRICE else final
    first = scaled.y[0], scaled.u[0]
    estimate = _in_units(final.trials[0], best.delays, first, y_scale, u_scale)
    return Refinement(estimate, unstable_radius)


class _Search:
    """Every candidate is scored on the same rows: those that the longest delay leaves."""

    def __init__(
        self, data: Stretches, options: Options, longest: int, progress: Callable[[str], None]
    ) -> None:
        self.data, self.options, self.progress = data, options, progress
        self.lost = longest + (longest > 0)

    def orders(
        self,
        delays: Delays,
        highest: int = _ORDERS[-1],
        simulating: bool = False,
    ) -> Iterator[_Candidate]:
        """The best of each order, until a few in a row bring nothing."""
        options, (m, p) = self.options, (self.data.y.shape[1], len(paths(delays)))
        errors = _errors(self.data, delays, self.lost, _SEARCH)
        E = np.zeros((m, 1 + p * options.feedthrough))
        guessers = self._guessers(delays)
        if options.order:
            orders = [options.order - (0 if options.delay is not None else delay_states(delays))]
        else:
            orders = [
                n
                for n in _ORDERS
                if n <= highest and errors.rows(n) * m >= _ROWS_PER_PARAMETER * n * (2 * m + p)
            ] or [1]
        last, least, idle = None, math.inf, 0
        for n in orders:
            self.progress(f"Trying order {n}" + " with a stable A" * simulating)
            starts = [Predictor(*each.predictor(n), E) for each in guessers if n <= each.states]
            starts += [_grown(last, n)] if last else []
            glances = (_Candidate(descend(errors, s, _GLANCE, simulating), delays) for s in starts)
            start = min(glances, key=lambda glance: glance.loss).predictor
            last = _Candidate(descend(errors, start, _SEARCH, simulating), delays)
            yield last
            least, idle = (last.bic, 0) if last.bic < least else (least, idle + 1)
            if idle == _PATIENCE:
                return

    def nudged(self, best: _Candidate) -> _Candidate:
        """Move one delay by one sample, for as long as that helps."""
        for path in [k for k, (_, delay) in enumerate(paths(best.delays)) if delay]:
            for step in (-1, 1):
                while 0 <= paths(best.delays)[path][1] + step <= self.lost:
                    delays = _shifted(best.delays, path, step)
                    errors = _errors(self.data, delays, self.lost, _SEARCH)
                    starts = [best.predictor] + [
                        Predictor(*each.predictor(best.order - 1), best.predictor.E)
                        for each in self._guessers(delays)[-1:]
                        if 0 < best.order - 1 <= each.states
                    ]
                    moved = _best(
                        [_Candidate(descend(errors, s, _SEARCH, False), delays) for s in starts]
                    )
                    if not moved.bic < best.bic:
                        break
                    best = moved
        return best

    def simulates(self, candidate: _Candidate) -> bool:
        """Whether the response to u alone explains most of each output."""
        errors = _errors(self.data, candidate.delays, self.lost, _SEARCH)
        trial = errors.trial(candidate.predictor.simulator(), np.eye(self.data.y.shape[1]))
        return bool((trial.errors.var(axis=0) < _SIMULATED_SHARE * errors.data.y.var(axis=0)).all())

    def _guessers(self, delays: Delays) -> list[Subspace]:
        """For a short, a middling and a long regression."""
        data = self.data.delayed(delays)
        lags = [self.options.H] if self.options.H else lag_choices(data, self.options.least_H)
        chosen = {lags[min(1, len(lags) - 1)], lags[len(lags) // 2], lags[-1]}
        return [Subspace(Moments.of(data, H)) for H in sorted(chosen)]


def _best(candidates: list[_Candidate]) -> _Candidate:
    return min(candidates, key=lambda candidate: candidate.bic)


def _shifted(delays: Delays, path: int, step: int) -> Delays:
    moved = [(index, d + step * (k == path)) for k, (index, d) in enumerate(paths(delays))]
    return tuple(tuple(d for index, d in moved if index == k) for k in range(len(delays)))


def _errors(data: Stretches, delays: Delays, lost: int, effort: Effort) -> Errors:
    """Without the first `lost` rows of each stretch."""
    return Errors(data.delayed(delays).take(data.settled(lost)).liveliest(effort.samples))


def _grown(candidate: _Candidate, n: int) -> Predictor:
    """The same predictor with idle states added, each seen at an output in turn."""
    old, new = candidate.predictor, np.arange(candidate.order, n)
    return replace(
        old,
        A_bar=scipy.linalg.block_diag(old.A_bar, np.diag(0.5 * np.cos(new))),
        G=np.pad(old.G, ((0, len(new)), (0, 0))),
        C=np.hstack([old.C, np.eye(len(old.C))[:, new % len(old.C)]]),
    )


def _in_units(
    trial: Trial, delays: Delays, first: tuple[Vector, Vector], y_scale: Vector, u_scale: Vector
) -> Estimate:
    predictor, column = trial.predictor, y_scale[:, np.newaxis]
    A, E, m = predictor.A, predictor.E, len(y_scale)
    spread = np.eye(len(u_scale))[[index for index, _ in paths(delays)]]
    B, L = predictor.simulator().G[:, m:] / (spread @ u_scale), np.linalg.lstsq(A, predictor.F)[0]
    y_offset, u_offset = np.split(_operating_point(predictor, spread, np.hstack(first)), [m])
    return Estimate(
        core=Model(A, B, column * predictor.C, L / y_scale),
        delays=delays,
        y_offset=y_scale * y_offset,
        u_offset=u_scale * u_offset,
        D=column * E[:, 1:] / u_scale if E.shape[1] > 1 else None,
        Sigma_e=column * trial.covariance * y_scale,
    )


def _operating_point(predictor: Predictor, spread: Matrix, first: Vector) -> Vector:
    """A constant (y, u) that is predicted without error. `spread` takes u to its paths.

    It is the one at the mean input. If that is far from the mean output, as in a step test or
    with an integrator, it is the one nearest to the `first` sample.
    """
    (m, n), E = predictor.C.shape, predictor.E
    if not E.shape[1]:
        return 0 * first
    gain = predictor.C @ np.linalg.solve(np.eye(n) - predictor.A_bar, predictor.G)
    on_y = np.eye(m) - gain[:, :m]
    on_u = -(gain[:, m:] + (E[:, 1:] if E.shape[1] > 1 else 0)) @ spread
    y = np.linalg.lstsq(on_y, E[:, 0])[0]
    if abs(y).max() < _FAR:
        return np.pad(y, (0, len(first) - m))
    both = np.hstack([on_y, on_u])
    point: Vector = first + np.linalg.lstsq(both, E[:, 0] - both @ first)[0]
    return point
