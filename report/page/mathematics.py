"""Typesetting: formulas as MathML, which browsers draw unaided, and scripts in sentences."""

import html
import re
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup, escape

_WORDS = "min|max|update|warm|ac|cl|ol"
_SCRIPT = re.compile(
    rf"([_^])(?:\{{((?:[^{{}}]|\{{[^{{}}]*\}})*)\}}|({_WORDS}|[0-9]+|[^\W_]|[½∞]))"
)
"""Without braces, a script is one letter, a number or one of those words."""
_POWER = re.compile(r"(?<![\w.])([0-9]+(?:\.[0-9]+)?)e(-?[0-9]+)\b")
_VALUE = re.compile(r" ([=≥≤>]) (?=[0-9−(])")
_LABEL = re.compile(r"(?<=>)[^<\s][^<]*(?=</text>)")

_TAGS = {
    *("math", "mrow", "mi", "mn", "mo", "mtext", "mspace", "mfrac", "msqrt", "mroot", "mstyle"),
    *("msub", "msup", "msubsup", "mover", "munder", "munderover", "mtable", "mtr", "mtd"),
}
_ATTRIBUTES = {
    *("mathvariant", "stretchy", "fence", "form", "width", "accent", "displaystyle"),
    *("minsize", "maxsize"),
}


def scripted(sentence: str) -> Markup:
    """Plain-text mathematics, with x_t and x^{k} set as sub- and superscripts."""
    return Markup(
        _with_scripts(str(escape(sentence)), {"_": "<sub>{}</sub>", "^": "<sup>{}</sup>"})
    )


def in_print(sentence: str) -> Markup:
    """The same, with 3.4e85 written as a journal writes it, and no line break in "K = 1/4"."""

    def power(number: re.Match[str]) -> str:
        factor = "" if number[1] == "1" else f"{number[1]}\u00a0×\u00a0"
        return f"{factor}10^{{{number[2].replace('-', '−')}}}"

    return scripted(_VALUE.sub("\u00a0\\1\u00a0", _POWER.sub(power, sentence)))


def scripted_with_code(sentence: str) -> Markup:
    """The same, with what stands between backticks left as code."""
    return Markup("").join(
        Markup("<code>{}</code>").format(part) if index % 2 else scripted(part)
        for index, part in enumerate(sentence.split("`"))
    )


def scripted_labels(svg: str) -> str:
    """The same for a figure's labels. One that starts with a space is a user's, and is left."""
    forms = {
        mark: f'<tspan baseline-shift="{shift}" font-size="75%">{{}}</tspan>'
        for mark, shift in [("_", "-20%"), ("^", "35%")]
    }
    return _LABEL.sub(lambda label: _with_scripts(label[0], forms), svg)


def _with_scripts(markup: str, forms: dict[str, str]) -> str:
    return _SCRIPT.sub(lambda m: forms[m[1]].format(m[3] or _with_scripts(m[2], forms)), markup)


def typeset(formula: str) -> Markup:
    """Each line of LaTeX as MathML, in pieces that may wrap at a \\quad.

    A saved report may come from anyone, so only known MathML tags and attributes pass, and a
    line that cannot be read is shown as text.
    """
    lines = []
    for line in formula.splitlines():
        try:
            pieces = [_markup(convert_to_element(p)) for p in line.split(r"\quad") if p.strip()]
        except Exception:  # latex2mathml's errors have no common base class.
            pieces = [Markup("<code>{}</code>").format(line)]
        lines.append(Markup('<div class="formula">{}</div>').format(Markup(" ").join(pieces)))
    return Markup("").join(lines)


def _markup(element: Element) -> Markup:
    tag = element.tag if element.tag in _TAGS else "mrow"
    kept = {name: value for name, value in element.attrib.items() if name in _ATTRIBUTES}
    if tag == "math":
        kept["displaystyle"] = "true"
    attributes = "".join(f' {name}="{escape(value)}"' for name, value in kept.items())
    content = escape(html.unescape(element.text or "")) + Markup("").join(map(_markup, element))
    return Markup(f"<{tag}{attributes}>{content}</{tag}>")
