"""One child process that is spoken to in lines, and can never block its parent."""

import os
import signal
import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress
from queue import Empty, Full, Queue
from threading import Event, Thread
from typing import IO

import psutil

from ...processes import is_alive

MAX_LINE_BYTES = 16 * 2**20

_KEPT_ERROR_BYTES = 2000
_POLL_SECONDS = 0.05
_GRACE_SECONDS = 0.5
_DYING_SECONDS = 5


class Child:
    """Each pipe has a thread of its own, and memory is bounded whatever the child prints."""

    def __init__(self, arguments: Sequence[str]) -> None:
        pipe = subprocess.PIPE
        self._process = subprocess.Popen(
            arguments, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
        )
        self._requests: Queue[bytes | None] = Queue()
        self._lines: Queue[bytes | None] = Queue(maxsize=2)
        self._errors = b""
        self._stopped = Event()
        jobs = self._write, self._read, self._drain
        pipes = self._process.stdin, self._process.stdout, self._process.stderr
        self._threads = [
            Thread(target=job, args=(each,), daemon=True)
            for job, each in zip(jobs, pipes, strict=True)
        ]
        for thread in self._threads:
            thread.start()

    def send(self, line: str) -> None:
        self._requests.put(line.encode() + b"\n")

    def receive(self, seconds: float) -> bytes | None:
        """The next line that is not blank; None if there will be none; or `TimeoutError`."""
        deadline = time.monotonic() + seconds
        while (left := deadline - time.monotonic()) > 0:
            with suppress(Empty):
                return self._lines.get(timeout=min(left, _POLL_SECONDS))
            if self._process.poll() is not None:
                # A descendant may hold the pipe open, so its end would never come.
                with suppress(Empty):
                    return self._lines.get(timeout=_GRACE_SECONDS)
                return None
        raise TimeoutError

    def stop(self, politely: bool = False) -> None:
        """End the child and all that it started. `politely` first lets it see the end of input."""
        if self._stopped.is_set():
            return
        family = self._descendants()
        self._requests.put(None)
        try:
            if politely:
                with suppress(subprocess.TimeoutExpired):
                    self._process.wait(_GRACE_SECONDS)
        finally:
            family += self._descendants()
            if hasattr(os, "killpg"):
                with suppress(OSError):
                    os.killpg(self._process.pid, signal.SIGKILL)
            self._process.kill()
            for member in family:
                with suppress(psutil.Error):
                    member.kill()
            self._process.wait()
            self._stopped.set()
        deadline = time.monotonic() + _DYING_SECONDS
        while any(map(is_alive, family)) and time.monotonic() < deadline:
            time.sleep(_POLL_SECONDS / 10)
        self._threads[-1].join(_GRACE_SECONDS)

    def ending(self) -> str:
        """Stop a child that has closed its output, and say how it ended."""
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_GRACE_SECONDS)
        status = self._process.returncode
        self.stop()
        if status is None:
            return "closed its output"
        if status < 0:
            return f"was ended by signal {-status} ({signal.strsignal(-status)})"
        return f"exited with status {status}"

    @property
    def has_unread_line(self) -> bool:
        return any(self._lines.queue.copy())

    @property
    def last_error_line(self) -> str:
        return (self._errors.decode(errors="replace").strip().splitlines() or [""])[-1]

    def _descendants(self) -> list[psutil.Process]:
        """Its children's children, and the orphans that remain in the session that it leads."""
        found, leader = [], self._process.pid
        if self._process.returncode is None:
            with suppress(psutil.Error):
                found = psutil.Process(leader).children(recursive=True)
        for pid in psutil.pids() if hasattr(os, "getsid") else ():
            with suppress(OSError, psutil.Error):
                if pid != leader and os.getsid(pid) == leader:
                    found.append(psutil.Process(pid))
        return found

    def _write(self, pipe: IO[bytes]) -> None:
        with suppress(OSError), pipe:
            for request in iter(self._requests.get, None):
                pipe.write(request)
                pipe.flush()

    def _read(self, pipe: IO[bytes]) -> None:
        with pipe:
            while not self._stopped.is_set() and (line := pipe.readline(MAX_LINE_BYTES)):
                if line.strip():
                    self._offer(line)
        self._offer(None)

    def _offer(self, line: bytes | None) -> None:
        while not self._stopped.is_set():
            with suppress(Full):
                return self._lines.put(line, timeout=_POLL_SECONDS)

    def _drain(self, pipe: IO[bytes]) -> None:
        with pipe:
            while chunk := os.read(pipe.fileno(), 2**16):
                self._errors = (self._errors + chunk)[-_KEPT_ERROR_BYTES:]
