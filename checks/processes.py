"""What differs between operating systems about other processes and their command lines."""

import os
import re
import shlex
import subprocess
from collections.abc import Sequence
from contextlib import suppress

import psutil

WINDOWS = os.name == "nt"

_WINDOWS_WORD = re.compile(r'(?:\\[\\"]|"(?:\\[\\"]|[^"])*+"|[^ \t"])++|"')
_WINDOWS_QUOTE = re.compile(r'(\\*)"')


def is_alive(process: psutil.Process) -> bool:
    """One that has ended may never be reaped, and its number may have gone to another."""
    with suppress(psutil.Error):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def split_command(command: str) -> list[str]:
    """The words of a command line, by this system's rules; `ValueError` if a quote is left open.

    On Windows only double quotes group words, and backslashes are special only before one.
    """
    if not WINDOWS:
        return shlex.split(command)
    words = _WINDOWS_WORD.findall(command)
    if '"' in words:
        raise ValueError("No closing quotation")
    return [_WINDOWS_QUOTE.sub(_unescaped, word) for word in words]


def join_command(words: Sequence[str]) -> str:
    """The inverse of `split_command`."""
    return subprocess.list2cmdline(words) if WINDOWS else shlex.join(words)


def _unescaped(quote: re.Match[str]) -> str:
    pairs, escaped = divmod(len(quote[1]), 2)
    return "\\" * pairs + '"' * escaped
