"""Finished tasks on disk, so that an interrupted audit resumes."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import Any, Self

from ...reference.errors import InputError
from ..methods.plan import Task
from .codec import decode, encode
from .schedule import Runner
from .workers import Crash

FILE_NAME = "unfinished-audit.sqlite"
FORMAT_VERSION = 1


class SavedWork:
    """A context manager that holds a folder for one audit, and saves each task as it finishes.

    A second one on the same folder is refused. Leaving without an error drops the results that
    were used, so every finished audit is computed afresh the next time. Results of other
    settings or other code are kept, and never used.
    """

    def __init__(self, folder: str | PathLike[str]) -> None:
        self.folder, self.path = Path(folder), Path(folder, FILE_NAME)
        self.reused = 0
        self._used: list[tuple[str, str]] = []

    def __enter__(self) -> Self:
        self._made_folder = not self.folder.exists()
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            self._database = sqlite3.connect(self.path, timeout=0, isolation_level=None)
        except (OSError, sqlite3.Error) as error:
            raise self._refusal(error) from None
        try:
            self._open()
        except InputError:
            self._database.close()
            raise
        return self

    def _open(self) -> None:
        # SQLite keeps an exclusive lock until the process closes the file, or dies.
        self._execute("PRAGMA locking_mode = EXCLUSIVE")
        self._execute("PRAGMA synchronous = OFF")
        self._execute("BEGIN EXCLUSIVE")
        if self._execute("PRAGMA user_version")[0][0] not in (0, FORMAT_VERSION):
            raise InputError(f"{self.path} is from a later version; use another folder")
        self._execute(f"PRAGMA user_version = {FORMAT_VERSION}")
        self._execute("CREATE TABLE IF NOT EXISTS done (work, key, result, UNIQUE (work, key))")
        self._execute("COMMIT")

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        empty = False
        with suppress(sqlite3.Error):
            if kind is None:
                self._database.execute("BEGIN")
                self._database.executemany("DELETE FROM done WHERE work=? AND key=?", self._used)
                self._database.execute("COMMIT")
            empty = not self._database.execute("SELECT 1 FROM done LIMIT 1").fetchall()
        self._database.close()
        with suppress(OSError):
            if empty:
                self.path.unlink()
            if self._made_folder:
                self.folder.rmdir()  # This fails, as it should, unless nothing was written.

    def around(self, runner: Runner, work: str) -> Runner:
        """A runner that runs only the tasks not yet saved under the fingerprint `work`."""

        def run(tasks: Sequence[Task]) -> Iterator[tuple[str, Any]]:
            self._used += [(work, task.key) for task in tasks]
            missing = []
            for task in tasks:
                if found := self._load(work, task.key):
                    self.reused += 1
                    yield task.key, found[0]
                else:
                    missing.append(task)
            for key, result in runner(missing):
                if not isinstance(result, Crash):
                    text = json.dumps(encode(result))
                    self._execute("INSERT OR REPLACE INTO done VALUES (?, ?, ?)", work, key, text)
                yield key, result

        return run

    def _load(self, work: str, key: str) -> list[Any]:
        """The saved result in a list, which is empty if there is none that can be read."""
        rows = self._execute("SELECT result FROM done WHERE work=? AND key=?", work, key)
        try:
            return [decode(json.loads(text)) for (text,) in rows]
        except (ValueError, TypeError, ArithmeticError):
            return []

    def _execute(self, statement: str, *values: str) -> list[Any]:
        try:
            return self._database.execute(statement, values).fetchall()
        except sqlite3.Error as error:
            raise self._refusal(error) from None

    def _refusal(self, error: OSError | sqlite3.Error) -> InputError:
        name = getattr(error, "sqlite_errorname", "")
        if name.startswith("SQLITE_BUSY"):
            return InputError(f"another audit is using {self.folder}; wait, or use another folder")
        if name.startswith(("SQLITE_NOTADB", "SQLITE_CORRUPT")):
            return InputError(f"{self.path} is damaged; delete it to start afresh")
        reason = error.strerror if isinstance(error, OSError) else error
        hint = "; is the disk full?" if name.startswith("SQLITE_IOERR") else ""
        return InputError(f"cannot write the report to {self.folder}: {reason}{hint}")
