"""The kinds of candidate: a command, a Python module, a folder of Octave code, or a live object."""

import math
import shutil
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ....reference.errors import InputError
from ...processes import join_command, split_command
from . import worker
from .process import MAX_LINE_BYTES, Child
from .protocol import Candidate, Reply, excerpt, json_line, parse_reply

DEFAULT_TIMEOUT = 20.0

_NUDGE_SECONDS = 0.5


class CommandCandidate(Candidate):
    """A program that speaks the line protocol. It is not run through a shell.

    Each answer, the first with its start-up, may take `timeout` seconds. After a crash, a hang or
    a line of rubbish, the program and all that it started are ended, and it is started afresh.
    """

    def __init__(self, command: str | Sequence[str], timeout: float = DEFAULT_TIMEOUT) -> None:
        try:
            words = split_command(command) if isinstance(command, str) else list(map(str, command))
        except ValueError as error:
            raise InputError(f"the command cannot be split into words: {error}") from None
        if not words:
            raise InputError("the command is empty")
        if not 0 < timeout < math.inf:
            raise InputError(f"the time limit must be a positive number of seconds, not {timeout}")
        self._words, self._timeout = words, timeout
        self._child: Child | None = None
        self._id, self._gives_ids = 0, False
        self.options = ("--command", join_command(words), *_timeout_option(timeout))

    def ask(self, op: str, document: Any) -> Reply:
        """Send one request and wait for its answer, starting the program if it is not running."""
        if self._child and self._child.has_unread_line and not self._gives_ids:
            surplus = "printed more than one line for an earlier request; echo each request's id"
            return self._abandon(self._child, Reply("broke", surplus))
        child = self._child = self._child or self._start()
        self._id += 1
        child.send(json_line({"op": op, "id": self._id, "input": document}))
        reply = self._answer(child)
        return self._abandon(child, reply) if reply.kind in ("broke", "hung") else reply

    def _answer(self, child: Child) -> Reply:
        """Once the candidate has given an id, a line without this request's is passed over."""
        deadline, stray = time.monotonic() + self._timeout, ""
        while True:
            try:
                line = child.receive(deadline - time.monotonic())
            except TimeoutError:
                hint = stray or _why_silent(child)
                return Reply("hung", f"gave no answer in {self._timeout:g} s; {hint}")
            if line is None:
                return Reply("broke", f"{child.ending()} without an answer")
            if len(line) >= MAX_LINE_BYTES:
                return Reply("broke", f"printed a line longer than {MAX_LINE_BYTES // 2**20} MB")
            text = line.decode("utf-8-sig", errors="replace")
            reply = parse_reply(text)
            if reply.id == self._id:
                self._gives_ids = True
                return reply
            if not self._gives_ids or (reply.kind == "broke" and '"id"' in text):
                return reply
            stray = f"its last line lacks the id {self._id}: {excerpt(text)}"

    def close(self) -> None:
        """End the program. A later request starts it again."""
        child, self._child = self._child, None
        if child:
            child.stop(politely=True)

    def _start(self, *more: str) -> Child:
        self._gives_ids = False
        try:
            return Child([*self._words, *more])
        except (OSError, ValueError) as error:
            raise InputError(
                f"cannot start {self._words[0]}: {getattr(error, 'strerror', error)}. The command "
                "is not run through a shell; write ./program, or sh -c '…' for shell syntax"
            ) from None

    def _abandon(self, child: Child, reply: Reply) -> Reply:
        child.stop()
        self._child = None
        said = excerpt(child.last_error_line)
        return Reply(reply.kind, reply.content + (f"; standard error ends: {said}" if said else ""))


class ModuleCandidate(CommandCandidate):
    """An importable name, or the path of a .py file, with one function for each op that it has."""

    def __init__(self, name: str, timeout: float = DEFAULT_TIMEOUT) -> None:
        if name.endswith(".py") and not Path(name).is_file():
            raise InputError(f"there is no file {name}")
        super().__init__([sys.executable, "-P", worker.__file__, name], timeout)
        self.options = ("--module", name, *_timeout_option(timeout))


class OctaveCandidate(CommandCandidate):
    """A folder with a function file op_NAME.m for each op that it has, for Octave or MATLAB."""

    def __init__(
        self, folder: str | PathLike[str], timeout: float = DEFAULT_TIMEOUT, matlab: bool = False
    ) -> None:
        if not any(Path(folder).glob("op_*.m")):
            raise InputError(f"{folder} is not a folder with a file such as op_dare.m")
        name = "matlab" if matlab else "octave"
        program = (not matlab and shutil.which("octave-cli")) or shutil.which(name)
        if not program:
            raise InputError(f"there is no {name} on the PATH")
        adapter = Path(__file__).with_name("octave.py")
        super().__init__([sys.executable, "-P", str(adapter), name, program, str(folder)], timeout)
        self.options = (f"--{name}", str(folder), *_timeout_option(timeout))
        self._exchange: TemporaryDirectory[str] | None = None

    def close(self) -> None:
        super().close()
        if self._exchange:
            self._exchange.cleanup()

    def _start(self, *_: str) -> Child:
        """Each start has a folder of its own, so that no late answer reaches the next."""
        self.close()
        self._exchange = TemporaryDirectory(prefix="lqgopt-", ignore_cleanup_errors=True)
        return super()._start(self._exchange.name)


class ObjectCandidate(Candidate):
    """An imported module, called in this process: quick, and open to a debugger, but not timed."""

    def __init__(self, module: Any) -> None:
        self._module = module
        self.options = ("--module", getattr(module, "__name__", "NAME"))

    def ask(self, op: str, document: Any) -> Reply:
        """Call the module's function for this op."""
        try:
            line = worker.answer(self._module, json_line({"op": op, "input": document}))
        except Exception as error:
            return Reply("broke", excerpt(f"raised {type(error).__name__}: {error}"))
        return parse_reply(line)

    def close(self) -> None:
        """It holds nothing."""


def _why_silent(child: Child) -> str:
    """One more newline releases a program that reads past the end of a line before it answers."""
    child.send("")
    with suppress(TimeoutError):
        if child.receive(_NUDGE_SECONDS):
            return (
                "it answered after one more newline, so either it is slow or it reads past the end "
                "of the line, as Octave's fgetl does (use --octave)"
            )
    return "it is slow (raise --timeout), or it does not flush its output after each line"


def _timeout_option(timeout: float) -> tuple[str, ...]:
    return () if timeout == DEFAULT_TIMEOUT else ("--timeout", f"{timeout:g}")
