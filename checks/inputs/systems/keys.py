"""Which of the names in a file mean what, and which may be ignored."""

import re
from collections.abc import Mapping
from typing import Any

from ....reference.control.system import MATRIX_NAMES, SCALE_NAMES
from ....reference.errors import InputError
from ..spelling import nearest, suggestion

_MAIN_KEYS = (*MATRIX_NAMES, *SCALE_NAMES, "D", "dt", "name", "description")
_STRICT = {key.lower(): key for key in (*_MAIN_KEYS, "schema", "citation", "note")} | {"ts": "dt"}
_SAMPLE_TIMES = ("sample_time", "sampletime", "sampling_time", "sample_period", "sampling_period")
_ANY_CASE = (
    _STRICT
    | {key: key for key in ("num", "den", "continuous", "discrete")}
    | dict.fromkeys(_SAMPLE_TIMES, "sample_time")
    | {"numerator": "num", "denominator": "den", "qn": "W", "qw": "W", "rn": "V", "rv": "V"}
)
# These count only as capitals: g is gravity, and w a frequency.
_CAPITALS = ("W", "V", "G")

_TIME_DOMAIN = re.compile(r"(continuous|discrete)(?:[ _-]time)?", re.IGNORECASE)
_LIKE_A_PARAMETER = re.compile(
    r"[qrwvg][\W_]?\w?|[qrwv]_\w+|[bd]_?[wv]|.*(noise|cov|sigma|σ|varian|std|weight|cost).*",
    re.IGNORECASE,
)
# A hint says what its key means, since sigma_w2 may be a variance and sample_rate is no time.
_MEANINGS = {
    "sigma_w": "the standard deviation of the process noise",
    "sigma_z": "the standard deviation of the measurement noise",
    "sigma_u": "the standard deviation of the warm-up input",
    "W": "the covariance of the process noise",
    "V": "the covariance of the measurement noise",
    "sample_time": "the time between samples",
    "discrete": "which says that the plant is sampled already",
}
_ADVICE = (
    "Noise is given by the standard deviations sigma_w (process) and sigma_z (measurement), or "
    "the covariances W and V; Q and R weight the cost, and sigma_u is the warm-up input's."
)


def strict_fields(document: Mapping[Any, Any]) -> dict[str, Any]:
    """The values of `lqgopt.system/1` under their proper keys, in whatever letter case given."""
    fields: dict[str, Any] = {}
    for given, value in document.items():
        word = _word(given)
        key = _STRICT.get(word.lower())
        if key is None:
            hint = "." if proper_key(word) else suggestion(word, _STRICT.values())
            raise InputError(f"unknown key {word!r}{hint} The keys are {', '.join(_MAIN_KEYS)}.")
        if key in fields:
            raise InputError(f"gives {key!r} twice")
        fields[key] = value
    return fields


def proper_key(word: str) -> str | None:
    return word if word in _CAPITALS else _ANY_CASE.get(word.lower())


def sorted_fields(
    document: Mapping[Any, Any], is_workspace: bool
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The values under their proper keys, and the rest under the names that they came with.

    A saved workspace holds whatever a script left behind. In a file that someone typed, a name
    that looks like a weight or a noise level was meant to count, and so is an error.
    """
    named = [(_word(given), value) for given, value in document.items()]
    words = {word for word, _ in named}
    keys = {word: proper_key(word) for word in words}
    if is_workspace:
        # Beside a plant and other variables, c is a damping and r a reference, not C and R.
        is_mixed = len(set(keys.values())) < len(keys) or {*keys.values()} - {*_STRICT.values()}
        if is_mixed and ("A" in words or {"num", "den"} <= words):
            keys |= dict.fromkeys(words & set("abcdqr"))
        if {"Ts", "dt"} <= words:
            keys["dt"] = None
        if "G" in words and "W" not in keys.values():
            keys["G"] = None
    fields: dict[str, Any] = {}
    names: dict[str, str] = {}
    others = {}
    for word, value in named:
        key = keys[word]
        if key is None and isinstance(value, str) and (domain := _TIME_DOMAIN.fullmatch(value)):
            key, value = domain[1].lower(), True
        if key is None:
            _check_ignorable(word, value, is_workspace, set(keys.values()))
            others[word] = value
        elif key in fields:
            raise InputError(f"gives {key!r} twice, as {names[key]!r} and {word!r}")
        else:
            fields[key], names[key] = value, word
    return fields, others


def unknown_key(word: str) -> InputError:
    if near := nearest(word, _ANY_CASE, cutoff=0.75):
        key = _ANY_CASE[near]
        meaning = f", {_MEANINGS[key]}" if key in _MEANINGS else ""
        return InputError(f"unknown key {word!r}; did you mean {key!r}{meaning}?")
    return InputError(f"unknown key {word!r}. {_ADVICE}")


def _word(given: Any) -> str:
    word = str(given).strip()[:40]
    if word.startswith("Sigma_") and word.lower() in SCALE_NAMES:
        covariance = {"Sigma_w": ", or 'W'", "Sigma_z": ", or 'V'"}.get(word, "")
        raise InputError(
            f"{word!r} may be a covariance; did you mean {word.lower()!r}, a standard "
            f"deviation{covariance}?"
        )
    return word


def _check_ignorable(word: str, value: Any, is_workspace: bool, given: set[str | None]) -> None:
    long_keys = [*SCALE_NAMES, *_SAMPLE_TIMES, "continuous", "discrete"]
    if is_workspace:
        absent = [key for key in long_keys if _ANY_CASE[key] not in given]
        suspect = any(nearest(word, [key], cutoff=0.85) for key in absent)
    else:
        suspect = any(nearest(word, [key], cutoff=0.75) for key in long_keys)
        suspect |= bool(_LIKE_A_PARAMETER.fullmatch(word))
        inside = [str(key) for key in value] if isinstance(value, Mapping) else []
        for key in inside:
            if proper_key(key) not in (None, "name", "description", "citation", "note"):
                raise InputError(f"has {key!r} inside {word!r}; put it beside A, B and C")
    if suspect:
        raise InputError(f"{unknown_key(word)} If it is no part of the plant, leave it out.")
