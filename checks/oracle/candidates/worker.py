"""Serves a Python module over the line protocol: `python worker.py NAME`.

It runs as a script and imports nothing from lqgopt, so that it starts at once.
"""

import importlib
import io
import json
import os
import sys
import traceback
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np


def answer(module: Any, line: str) -> str:
    """Call the function that has the op's name. An exception that is not a refusal is raised."""
    request = json.loads(line, parse_float=Decimal)
    reply = {"id": request.get("id")} | _reply(module, request)
    return json.dumps(reply, default=_plain)


def _reply(module: Any, request: Any) -> dict[str, Any]:
    function = getattr(module, request["op"], None)
    if not callable(function):
        return {"unsupported": True}
    given = request["input"] if getattr(module, "EXACT", False) else _floats(request["input"])
    try:
        return {"output": function(given)}
    except NotImplementedError:
        return {"unsupported": True}
    except (ValueError, ArithmeticError, Warning) as error:  # python-control raises warnings.
        return {"error": f"{type(error).__name__}: {error}"}


def _floats(value: Any) -> Any:
    """Reals as floats and lists of them as arrays. Counts stay integers."""
    if isinstance(value, dict):
        return {key: _floats(each) for key, each in value.items()}
    if isinstance(value, list):
        records = any(isinstance(each, dict) for each in value)
        return list(map(_floats, value)) if records else np.array(value, dtype=float)
    return float(value) if isinstance(value, Decimal) else value


def _plain(value: Any) -> Any:
    """Arrays as lists, and numbers of any other type as the text that they print."""
    if hasattr(value, "tolist") and not isinstance(value, np.longdouble | np.clongdouble):
        return value.tolist()
    return str(value)


def _load(name: str) -> Any:
    if name.endswith(".py"):
        path = Path(name).resolve()
        sys.path.insert(0, str(path.parent))
        return importlib.import_module(path.stem)
    sys.path.insert(0, os.getcwd())
    return importlib.import_module(name)


def main() -> None:
    # Whatever the module prints, even from C, goes to standard error and not into the protocol.
    replies = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(2, 1)
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # On Windows a pipe has the local code page.
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        module = _load(sys.argv[1])
        for line in sys.stdin:
            print(answer(module, line), file=replies, flush=True)
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        ours = frame.filename == __file__ or frame.filename.startswith("<")
        place = "" if ours else f" ({Path(frame.filename).name}, line {frame.lineno})"
        sys.exit(f"{type(error).__name__}: {error}{place}")


if __name__ == "__main__":
    main()
