"""Running tasks on a Dask cluster."""

from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

from ...reference.errors import InputError
from ..methods.plan import Task
from .fingerprint import code_fingerprint
from .schedule import Runner
from .workers import WorkerLostError, attempt

_PATIENCE_SECONDS = 10


@contextmanager
def cluster_runner(address: str) -> Iterator[Runner]:
    """A runner on the scheduler at `address`. Dask itself reruns what a lost worker held."""
    try:
        import distributed
    except ImportError:
        raise InputError(
            "a scheduler needs Dask; install lqgopt with its cluster extra, '.[cluster]'"
        ) from None
    try:
        client = distributed.Client(address, timeout=_PATIENCE_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None

    def run(tasks: Sequence[Task]) -> Iterator[tuple[str, Any]]:
        """In order, since neighbouring tasks use the same systems, which a worker then has."""
        futures = [
            client.submit(_attempt, _Parcel(task), code_fingerprint(), pure=False, priority=-place)
            for place, task in enumerate(tasks)
        ]
        try:
            for _, result in distributed.as_completed(futures, with_results=True, loop=client.loop):
                if isinstance(result, CancelledError):
                    raise result
                yield result
        except (distributed.KilledWorker, CancelledError, OSError) as error:
            raise WorkerLostError(f"the cluster at {address} failed: {error}") from None

    with client:
        try:
            client.wait_for_workers(1, timeout=_PATIENCE_SECONDS)
        except TimeoutError:
            raise InputError(f"the scheduler at {address} has no workers") from None
        yield run


class _Parcel:
    """Hides a task from Dask, which would take its dataclasses apart."""

    def __init__(self, task: Task) -> None:
        self.task = task


def _attempt(parcel: _Parcel, code: str) -> tuple[str, Any]:
    if code != code_fingerprint():
        raise InputError("a worker has other versions of lqgopt or its libraries than this process")
    return attempt(parcel.task)
