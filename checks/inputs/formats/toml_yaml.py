"""TOML and YAML, with every decimal kept exact."""

import re
import tomllib
from typing import Any

from ....reference.errors import InputError
from .documents import without_repeats

_MAX_LENGTH = 2**20
MAX_NESTING = 20

_DEEP_KEY = re.compile(rf"""(?:\.[ \t]*(?:[\w-]++|"[^"\n]*"|'[^'\n]*')[ \t]*+){{{MAX_NESTING}}}""")


def parse_toml(text: str) -> Any:
    """Reals stay the text that they were written as."""
    _check_size(text)
    if _DEEP_KEY.search(text):  # tomllib's memory is quadratic in the depth of a dotted key.
        raise InputError("is nested too deeply")
    try:
        return tomllib.loads(
            re.sub(r"\r\n?", "\n", text), parse_float=lambda real: real.replace("_", "")
        )
    except RecursionError:
        raise InputError("is nested too deeply") from None
    except ValueError as error:
        raise InputError(f"is not valid TOML: {error}") from None


def parse_yaml(text: str) -> Any:
    """Every scalar stays text, so 1e-3 is a number and 010 is ten. Tags construct nothing."""
    import yaml

    class Loader(yaml.BaseLoader):
        depth = 0

        def compose_node(self, parent: Any, index: Any) -> Any:
            self.depth += 1
            if self.depth > MAX_NESTING:
                raise InputError("is nested too deeply")
            node = super().compose_node(parent, index)
            self.depth -= 1
            return node

        def construct_mapping(self, node: Any, deep: bool = False) -> Any:
            mapping = super().construct_mapping(node, deep)
            without_repeats([(key.value, None) for key, _ in node.value])
            return mapping

    _check_size(text)
    try:
        return Loader(text.replace("\t", " ")).get_single_data()
    except InputError:
        raise
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark
        place = f" at line {mark.line + 1}, column {mark.column + 1}" if mark else ""
        raise InputError(f"is not valid YAML{place}: {error.problem}") from None
    except (yaml.YAMLError, ValueError, OverflowError) as error:
        raise InputError(f"is not valid YAML: {str(error).splitlines()[0]}") from None


def _check_size(text: str) -> None:
    if not text.strip():
        raise InputError("is empty")
    if len(text) > _MAX_LENGTH:
        raise InputError("is larger than 1 MB, the limit for TOML and YAML; use JSON or .npz")
