"""Twin plants, for errata.html: a pair that can be checked by hand, and its picture."""

import numpy as np

from lqgopt.bounds.twins import twin_plant
from lqgopt.checks.audit.passages import HOLDS, Panel, Passage
from lqgopt.reference.control.forms import innovations_step, measurement_update, output, time_update
from lqgopt.reference.control.lqg import LqgSolution, solve_lqg
from lqgopt.reference.control.system import Model
from lqgopt.reference.numbers.arithmetic import Matrix, Scalar

from ...common.worked_plant import exact, plant_words, triple, worked_plant

_STEPS = 20


def twin_pair() -> list[Passage]:
    system, lqg = worked_plant()
    twin = twin_plant(system, -system.A[0, 0])
    models = {f"plant {triple(system)}": lqg.model, f"twin {triple(twin)}": solve_lqg(twin).model}
    e, dither = np.random.default_rng(0).standard_normal((2, _STEPS, 1))
    e = e * lqg.Sigma_e[0, 0] ** 0.5
    panels = [
        Panel(
            "(a) After a pulse in u",
            "step",
            {name: _pulse_response(model) for name, model in models.items()},
        ),
        *(
            Panel(title, "step", {name: _outputs(m, lqg, e, d) for name, m in models.items()})
            for title, d in [("(b) Under optimal control", 0 * dither), ("(c) With dither", dither)]
        ),
    ]
    return [
        Passage(
            HOLDS,
            "result",
            f"Take {plant_words()}, and its twin {triple(twin)} with the same weights and noise. "
            f"Both have the Kalman gain L = {exact(lqg.model.L)} and the innovation variance "
            f"{exact(lqg.Sigma_e)}. Under the first plant's optimal gain K = {exact(lqg.K)}, both "
            f"have A − BK = {exact(twin.A - twin.B @ lqg.K)}. So under that controller their "
            "filters agree at every step, and their records have the same law, however long the "
            "run. Yet the input moves them in opposite directions. A learner can tell them apart "
            "only by departing from that controller, and on the first plant this costs regret.",
        ),
        Passage(
            HOLDS,
            "result",
            "The output y of a plant and of its twin. (a) They respond differently to an input. "
            "(b) Under the first plant's optimal controller, and with the same innovations, their "
            "outputs coincide. (c) White noise that is added to the input, or dither, sets them "
            "apart.",
            panels=panels,
        ),
        Passage(HOLDS, "remark", "The step from equal filters to equal laws is a written one."),
    ]


def _pulse_response(model: Model) -> list[Scalar]:
    A, B, C = (X[0, 0] for X in (model.A, model.B, model.C))
    return [0 * A, *(C * A**k * B for k in range(7))]


def _outputs(plant: Model, lqg: LqgSolution, e: Matrix, dither: Matrix) -> list[Scalar]:
    """The plant, in its innovations form, under the controller of `lqg`."""
    x = predicted = 0 * plant.A[0]
    outputs = []
    for e_t, d_t in zip(e, dither, strict=True):
        y = output(plant, x, e_t)
        filtered = measurement_update(lqg.model, predicted, y)
        u = d_t - lqg.K @ filtered
        x, predicted = innovations_step(plant, x, u, e_t), time_update(lqg.model, filtered, u)
        outputs.append(y[0])
    return outputs
