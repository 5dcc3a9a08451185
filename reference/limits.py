"""How large an input may be. Past a limit it is refused before any work is done.

docs/limits.md has the same numbers. Limits on a file's size and shape stay with its reader.
"""

from numbers import Integral

from .errors import InputError

MAX_DIMENSION = 100
"""States, inputs and outputs, each."""

MAX_REGRESSOR = 4000
"""(m + p)H, the length of φ_t, in the bounds and in a run."""
MAX_FITTED_REGRESSOR = 2000
"""(m + p)H where eq. (11) is fitted to data that the user gives."""
MAX_FITTED_H = 500

MAX_BOUNDS_DIGITS = 10_000
MAX_ORACLE_DIGITS = 1_000_000
MAX_WORKING_DIGITS = 10_000_000

MAX_STARTS = 10_000
MAX_EXAMPLES = 1_000_000
MAX_JOBS = 512
MAX_SEED = 2**63 - 1
MAX_HORIZON = 10**300
MAX_ENGINE_STEPS = {"literal": 10**8, "fast": 10**11}
MAX_LITERAL_ENTRIES = 10**8
"""T(m + p)H, the size of Φ_T, where `lqgopt run` runs Algorithm 1 literally."""

# In a certificate. Each statement also gives its own range for each count, H among them.
MAX_SIDE = 400
"""The longer side of a matrix, such as (m + p)H for M. The shorter is at most MAX_DIMENSION."""
MAX_ENCLOSED_ORDER = 28
"""Of a Riccati or Lyapunov equation in balls, whose memory grows as the fourth power."""
MAX_GROWTH_ORDER = 32
"""Of a matrix whose Φ(A) is found from its powers."""
MAX_ENCLOSED_REGRESSOR = 256
"""(m + p)H where G^ol, G^cl or a covariance of φ_t is formed in balls."""
MAX_REPLAYED_REGRESSOR = 400
MAX_STEPS = 20_000
MAX_RUNS = 5000
MAX_REPLAY_WORK = 5_000_000
"""Over all runs, in steps of a small system."""

WORST_CONDITION = 1e10
"""Of what is inverted in float64. It leaves about six digits."""


def check_count(name: str, value: object, most: int, least: int = 1) -> int:
    """The value, if it is a whole number in range."""
    if isinstance(value, bool) or not (isinstance(value, Integral) and least <= int(value) <= most):
        raise InputError(f"{name} must be a whole number from {least} to {most}, not {value!r}")
    return int(value)


def shortest_history(n: int) -> int:
    """Section 3.2: SysId splits H into d₁ + d₂ + 1, with d₁, d₂ ≥ n."""
    return 2 * n + 1


def check_history(H: int, n: int) -> None:
    """For whatever runs SysId or uses its Hankel matrix. M, G^ol and G^cl exist for any H."""
    if H < shortest_history(n):
        raise InputError(f"order n = {n} needs H ≥ 2n + 1 = {shortest_history(n)}, but H is {H}")


def check_regressor(H: int, channels: int, most: int) -> None:
    """`channels` is m + p."""
    if channels * H > most:
        raise InputError(
            f"(m + p)H is {channels * H}, and the limit is {most}, so H must be at most "
            f"{most // channels}"
        )
