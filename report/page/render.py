"""Filling the templates of report.html and errata.html."""

from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from textwrap import dedent
from typing import Any

import jinja2

from ...reference.numbers.digits import short
from .. import proofs, summary, text, wording
from . import budget, proof_map, regret
from .comparison import comparison_plots
from .mathematics import in_print, scripted, scripted_with_code, typeset
from .panels import panels_figure


def render_page(document: Mapping[str, Any]) -> str:
    """The whole report. It loads no other file or address."""
    return _render("report.html", document)


def render_errata(document: Mapping[str, Any]) -> str:
    """The short note for the paper's readers."""
    return _render("errata.html", document)


def _render(name: str, document: Mapping[str, Any]) -> str:
    shared = {
        "report": document,
        "settings": document["settings"],
        "by_id": {claim["id"]: claim for claim in document["claims"]},
        "theorem": summary.main_theorem(document),
        "faults": summary.fault_groups(document),
    }
    return _environment().get_template(name).render(shared)


def _instance_lines(instance: Mapping[str, Any]) -> list[str]:
    def spelt(value: Any) -> str:
        if isinstance(value, list):
            return "[" + "; ".join(" ".join(map(str, row)) for row in value) + "]"
        return str(value)

    return [f"{name} = {spelt(value)}" for name, value in instance.items()]


def _paragraphs(proof: str) -> list[tuple[bool, str]]:
    """Each paragraph of a written proof, after whether it is a displayed formula."""
    return [(part.startswith("    "), dedent(part)) for part in proof.split("\n\n") if part.strip()]


@cache
def _environment() -> jinja2.Environment:
    templates = files(__package__) / "templates"
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(lambda name: (templates / name).read_text(encoding="utf-8")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        lstrip_blocks=True,
    )
    environment.filters.update(
        math=scripted,
        printed=in_print,
        with_code=scripted_with_code,
        typeset=typeset,
        plain=text.plain,
        short=short,
        verdict=text.verdict_of,
        strength=wording.strength_of,
        place=wording.short_place,
        counted=wording.counted,
        passages=summary.passages,
        paragraphs=_paragraphs,
        instance_lines=_instance_lines,
    )
    environment.tests.update(holding=wording.holds, mended=summary.is_mended)
    environment.tests.update(judged=lambda judged, word: text.verdict_of(judged) == word)
    environment.globals.update(marks=text.MARKS, plots=comparison_plots, panels=panels_figure)
    environment.globals.update(summary=summary, wording=wording, proofs=proofs)
    environment.globals.update(budget=budget, proof_map=proof_map, regret=regret)
    return environment
