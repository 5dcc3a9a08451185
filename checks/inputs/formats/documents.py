"""A file as bytes, as text in the encoding that it has, and as JSON with exact decimals."""

import codecs
import json
import re
from decimal import Decimal
from pathlib import Path
from typing import IO, Any

from ....reference.errors import InputError
from ....reference.numbers.rational import MAX_CHARACTERS

MAX_BYTES = 16 * 2**20

_STRING = r'"(?:[^"\\\n]|\\.)*+"?'
_COMMENT = re.compile(rf"({_STRING})|(?://|#)[^\r\n]*|/\*(?s:.*?)(?:\*/|(\Z))")
_TRAILING_COMMA = re.compile(rf"({_STRING})|,(?=\s*+[\]}}])")


def read_json(path: Path) -> Any:
    """The file's content, with decimals as `Decimal`. Errors do not repeat the file's name."""
    return parse_json(decoded(read_bytes(path)))


def read_bytes(path: Path, limit: int = MAX_BYTES) -> bytes:
    try:
        _check_size(path.stat().st_size, limit)
        with path.open("rb") as file:
            return read_stream(file, limit)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None


def read_stream(stream: IO[bytes], limit: int = MAX_BYTES) -> bytes:
    """A pipe has no size beforehand, so it is read as far as the limit."""
    data = stream.read(limit + 1)
    _check_size(len(data), limit)
    if not data:
        raise InputError("is empty")
    return data


def _check_size(size: int, limit: int) -> None:
    if size > limit:
        raise InputError(f"is larger than {limit // 2**20} MB, which is the limit")


def parse_json(text: str, constants_as_text: bool = False) -> Any:
    """NaN and Infinity are refused, unless the caller will refuse them and say where they are."""
    if not text.strip():
        raise InputError("is empty")
    try:
        return json.loads(
            text,
            parse_float=Decimal,
            parse_int=_integer,
            parse_constant=str if constants_as_text else _refuse_constant,
            object_pairs_hook=without_repeats,
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"is not valid JSON at {place}: {error.msg}") from None
    except RecursionError:
        raise InputError("is nested too deeply") from None
    except ArithmeticError:
        raise InputError("has a number whose exponent is out of range") from None


def parse_typed_json(text: str) -> Any:
    """JSON as people type it, with comments and trailing commas. Errors keep their places."""

    def blank(found: re.Match[str]) -> str:
        # A string stays, and so does a comment that is never closed.
        return found[0] if found.lastindex else re.sub(r"[^\r\n]", " ", found[0])

    return parse_json(_TRAILING_COMMA.sub(blank, _COMMENT.sub(blank, text)), constants_as_text=True)


def decoded(data: bytes) -> str:
    return data.decode(encoding_of(data), errors="replace")


def encoding_of(data: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32, with or without a byte order mark; otherwise Windows-1252."""
    encoding = json.detect_encoding(data)
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8" or data.startswith(codecs.BOM_UTF8):
            raise InputError(f"is not valid {encoding} text; it may be cut short") from None
        # UTF-8 with a stray byte has more good characters beyond ASCII than bad ones.
        sample = data[: 2**16].decode("utf-8", errors="replace")
        beyond_ascii = len(sample) - len(sample.encode("ascii", errors="ignore"))
        return "utf-8" if beyond_ascii > 2 * sample.count("\ufffd") else "cp1252"
    return encoding


def _integer(text: str) -> int:
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"has a number longer than {MAX_CHARACTERS} characters")
    return int(text)


def _refuse_constant(text: str) -> None:
    raise InputError(f"holds {text}, which is not a finite number")


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise InputError(f"gives {key!r} twice")
        result[key] = value
    return result
