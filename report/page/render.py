"""Filling the page's template."""

import re
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import Any

import jinja2
from markupsafe import Markup, escape

from .. import text
from .comparison import comparison_plots

_SCRIPT = re.compile(r"([_^])(?:\{([^{}]*)\}|([A-Za-z0-9]+|[α-ω½]))")


def render_page(document: Mapping[str, Any]) -> str:
    """The whole report, with no reference to any other file or address."""
    return _environment().get_template("report.html").render(report=document)


def scripted(sentence: str) -> Markup:
    """Our own plain-text mathematics, with x_t and x^{k} set as sub- and superscripts."""

    def set_script(match: re.Match[str]) -> str:
        tag = "sub" if match[1] == "_" else "sup"
        return f"<{tag}>{match[3] or _SCRIPT.sub(set_script, match[2])}</{tag}>"

    return Markup(_SCRIPT.sub(set_script, str(escape(sentence))))


def _instance_lines(instance: Mapping[str, Any]) -> list[str]:
    def spelt(value: Any) -> str:
        if isinstance(value, list):
            return "[" + "; ".join(" ".join(map(str, row)) for row in value) + "]"
        return str(value)

    return [f"{name} = {spelt(value)}" for name, value in instance.items()]


@cache
def _environment() -> jinja2.Environment:
    templates = files(__package__) / "templates"
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(lambda name: (templates / name).read_text(encoding="utf-8")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        math=scripted,
        plain=text.plain,
        number=text.number,
        verdict=text.verdict_of,
        caveats=text.caveats,
        tightness=text.tightness_of,
        instance_lines=_instance_lines,
    )
    environment.globals.update(
        marks=text.MARKS, counts_sentence=text.counts_sentence, plots=comparison_plots
    )
    return environment
