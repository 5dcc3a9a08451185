"""The kinds of candidate: a command, a Python module in a process of its own, or a live object."""

import math
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ....reference.errors import InputError
from ...processes import join_command, split_command
from . import worker
from .process import MAX_LINE_BYTES, Child
from .protocol import Candidate, Reply, excerpt, json_line, parse_reply

DEFAULT_TIMEOUT = 20.0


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
        self.options = ("--command", join_command(words), *_timeout_option(timeout))

    def ask(self, op: str, document: Any) -> Reply:
        if self._child and self._child.has_unread_line:
            surplus = Reply("broke", "printed more than one line for an earlier request")
            return self._abandon(self._child, surplus)
        child = self._child = self._child or self._start()
        child.send(json_line({"op": op, "input": document}))
        try:
            line = child.receive(self._timeout)
        except TimeoutError:
            hint = "it must flush its output after each line"
            return self._abandon(
                child, Reply("hung", f"gave no answer in {self._timeout:g} s; {hint}")
            )
        if line is None:
            return self._abandon(child, Reply("broke", f"{child.ending()} without an answer"))
        if len(line) >= MAX_LINE_BYTES:
            reply = Reply("broke", f"printed a line longer than {MAX_LINE_BYTES // 2**20} MB")
        else:
            reply = parse_reply(line.decode("utf-8-sig", errors="replace"))
        return self._abandon(child, reply) if reply.kind == "broke" else reply

    def close(self) -> None:
        child, self._child = self._child, None
        if child:
            child.stop(politely=True)

    def _start(self) -> Child:
        try:
            return Child(self._words)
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


class ObjectCandidate(Candidate):
    """An imported module, called in this process: quick, and open to a debugger, but not timed."""

    def __init__(self, module: Any) -> None:
        self._module = module
        self.options = ("--module", getattr(module, "__name__", "NAME"))

    def ask(self, op: str, document: Any) -> Reply:
        try:
            line = worker.answer(self._module, json_line({"op": op, "input": document}))
        except Exception as error:
            return Reply("broke", excerpt(f"raised {type(error).__name__}: {error}"))
        return parse_reply(line)

    def close(self) -> None:
        """It holds nothing."""


def _timeout_option(timeout: float) -> tuple[str, ...]:
    return () if timeout == DEFAULT_TIMEOUT else ("--timeout", f"{timeout:g}")
