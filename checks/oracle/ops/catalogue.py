"""Every op, in the order of the stages: none uses a later one."""

from ....reference.errors import InputError
from ...inputs.spelling import suggestion
from .control import DARE, LQG, MARKOV, MODEL_COST, NOISE_EVOLUTION
from .identification import ARX_ESTIMATE, BETA, RADII, SYSID
from .op import Op
from .optimism import OPTIMISTIC
from .runs import LQGOPT
from .signals import CLOSED_LOOP, FILTER, REGRET_TERMS
from .warmup import WARMUP_TERMS

OPS = {
    op.name: op
    for op in (
        *(DARE, LQG, FILTER, CLOSED_LOOP, MARKOV, NOISE_EVOLUTION),
        *(ARX_ESTIMATE, BETA, SYSID, RADII, WARMUP_TERMS),
        *(MODEL_COST, OPTIMISTIC, REGRET_TERMS, LQGOPT),
    )
}


def op_named(name: str) -> Op:
    if name not in OPS:
        raise InputError(
            f"there is no op {name!r}{suggestion(name, OPS)} The ops are {', '.join(OPS)}."
        )
    return OPS[name]
