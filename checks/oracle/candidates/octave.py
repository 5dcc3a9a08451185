"""Serves op_NAME.m files over the line protocol: `octave.py DIALECT PROGRAM FOLDER TMP`.

Requests and answers cross as .mat files, which keep every bit and every shape; `jsonencode` keeps
neither, and MATLAB has no portable way to read a pipe. lqgopt_serve.m is the other side.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from scipy import io, sparse

_POLL_SECONDS = 0.001


def _for_octave(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _for_octave(each) for key, each in value.items()}
    if isinstance(value, list) and any(isinstance(each, dict) for each in value):
        records = np.empty((1, len(value)), dtype=[(key, object) for key in value[0]])
        for key in value[0]:
            for i, each in enumerate(value):
                records[key][0, i] = _for_octave(each[key])
        return records
    return value if isinstance(value, str) else np.array(value, dtype=float)


def _for_json(value: Any) -> Any:
    """A struct as an object, a cell array as a list, and a 1 × 1 matrix as a number."""
    X = np.asarray(value.toarray() if sparse.issparse(value) else value)
    if X.dtype.names and X.size:
        return {name: _for_json(X[name].flat[0]) for name in X.dtype.names}
    if X.dtype == object:
        return [
            np.atleast_2d(np.array(_for_json(cell), dtype=object)).tolist()
            for cell in X.flat
            if cell is not None
        ]
    return X.item() if X.size == 1 else X.tolist()


def _ask(server: "subprocess.Popen[bytes]", exchange: Path, op: str, given: Any) -> Any:
    draft, answer = exchange / "draft-request.mat", exchange / "answer.mat"
    io.savemat(draft, {"op": op, "given": _for_octave(given)}, oned_as="column")
    draft.replace(exchange / "request.mat")
    while not answer.exists():
        if server.poll() is not None:
            sys.exit(server.returncode or 1)
        time.sleep(_POLL_SECONDS)
    reply = _for_json(io.loadmat(answer)["reply"])
    answer.unlink()
    if "crash" in reply:
        sys.exit(" ".join(str(reply["crash"]).split()))
    return reply


def main(dialect: str, program: str, folder: str, exchange: str) -> None:
    places = {"LQGOPT_CANDIDATE": str(Path(folder).resolve()), "LQGOPT_EXCHANGE": exchange}
    places["LQGOPT_SERVER"] = str(Path(__file__).parent)
    start = "addpath(getenv('LQGOPT_SERVER')); lqgopt_serve"
    flags = ["-batch"] if dialect == "matlab" else ["--quiet", "--no-history", "--eval"]
    server = subprocess.Popen(
        [program, *flags, start],
        stdin=subprocess.DEVNULL,
        stdout=sys.stderr,
        env=os.environ | places,
    )
    try:
        for request in map(json.loads, filter(str.strip, sys.stdin)):
            reply = {"unsupported": True}
            if Path(folder, f"op_{request['op']}.m").is_file():
                reply = _ask(server, Path(exchange), request["op"], request["input"])
            print(json.dumps({"id": request["id"]} | reply, default=str), flush=True)
    finally:
        server.kill()


if __name__ == "__main__":
    main(*sys.argv[1:])
