"""Every claim's mathematics is typeset, and markup in a formula or a sentence stays text."""

import re
from string import Template
from xml.etree.ElementTree import fromstring

import pytest
from latex2mathml.converter import convert_to_element

from lqgopt.checks.audit.catalogue import all_claims
from lqgopt.checks.formal.theorems import all_theorems
from lqgopt.checks.formal.written import written_proofs
from lqgopt.report.page.mathematics import in_print, scripted, scripted_with_code, typeset

each_claim = pytest.mark.parametrize("claim", all_claims().values(), ids=all_claims())

MARKUP = ["<b>bold</b>", '<a href="page.html">link</a>', "</math></div><p>", "&lt;b&gt;"]


def parsed(markup):
    return fromstring(f"<root>{markup}</root>")


def text_of(element):
    return "".join(element.itertext())


def tags(element):
    return [inner.tag for inner in element.iter()]


def faults(formula):
    """What would show in the page as LaTeX, be lost on the way, or not be shown at all."""
    root = parsed(typeset(formula))
    if "code" in tags(root) or "math" not in tags(root):
        return ["not mathematics"]
    found = re.findall(r"\\\w*|[$&_]", text_of(root))
    pieces = re.split(r"\\quad|\n", formula)
    for piece, math in zip(pieces, root.iter("math"), strict=True):
        braces = re.findall(r"(?<!\\)[{}]", piece)
        if braces.count("{") != braces.count("}"):
            found.append("a group is split")
        if tags(convert_to_element(piece)) != tags(math):
            found.append("a tag is not on the whitelist")
    return found


@each_claim
def test_the_formula_is_typeset_whole(claim):
    assert faults(claim.formula) == []
    assert [p.formula for p in claim.comment() if p.formula and faults(p.formula)] == []


@pytest.mark.parametrize(
    "formula",
    ["", r"\nosuchcommand x", r"\Big\{ x", r"\left( a \quad b \right)", "x^", r"\boxed{x}"],
)
def test_a_bad_formula_is_noticed(formula):
    assert faults(formula) != []


@each_claim
def test_no_script_in_a_sentence_is_left_unset(claim):
    variants = [*claim.readings, *filter(None, [claim.repair])]
    sentences = [claim.title, claim.place, claim.statement, claim.hypotheses, claim.note]
    sentences += [claim.headline, claim.no_repair, claim.would_decide, claim.correction]
    sentences += [Template(text).substitute(left=1, right=2) for text in claim.finding.values()]
    sentences += [passage.text for passage in claim.comment()]
    sentences += [variant.statement for variant in variants]
    assert [text for text in sentences if re.search("[_^]", scripted(text))] == []


def test_lines_are_displayed_apart_and_split_at_quad():
    root = parsed(typeset("a \\quad b\nc"))
    assert [[text_of(math) for math in line] for line in root] == [["a", "b"], ["c"]]


def test_a_large_bracket_keeps_its_size():
    assert "minsize" in parsed(typeset(r"\Big( x")).find(".//mo").attrib


def test_scripts_are_set():
    assert scripted("x_t, x_{t|t}, G^cl, V_{T_w}") == (
        "x<sub>t</sub>, x<sub>t|t</sub>, G<sup>cl</sup>, V<sub>T<sub>w</sub></sub>"
    )


def test_the_note_writes_powers_of_ten_out():
    shown = in_print("1e6, 3.4e-85, eq. (25), t-1e, a1e5").replace("\u00a0", " ")
    assert shown == "10<sup>6</sup>, 3.4 × 10<sup>−85</sup>, eq. (25), t-1e, a1e5"


def test_a_script_does_not_swallow_the_next_factor():
    assert scripted("A^kB, σ_min, 2^10, f_{t_{i+1}}") == (
        "A<sup>k</sup>B, σ<sub>min</sub>, 2<sup>10</sup>, f<sub>t<sub>i+1</sub></sub>"
    )


def test_every_script_in_a_proof_is_set():
    texts = [*written_proofs().values(), *(theorem.words for theorem in all_theorems())]
    shown = (re.sub("<code>.*?</code>", "", scripted_with_code(text)) for text in texts)
    assert [found for text in shown for found in re.findall(".?[_^].?", text)] == []
    assert scripted_with_code("x_t is `x_t`") == "x<sub>t</sub> is <code>x_t</code>"


@pytest.mark.parametrize("markup", MARKUP)
def test_markup_in_a_sentence_stays_text(markup):
    root = parsed(scripted(f"{markup} x_{{{markup}}}"))
    assert tags(root) == ["root", "sub"]
    assert text_of(root) == f"{markup} x{markup}"


@pytest.mark.parametrize("markup", MARKUP)
@pytest.mark.parametrize("template", ["%s", r"\text{%s}", r"\operatorname{%s}", r"\left( %s x^"])
def test_markup_in_a_formula_stays_text(template, markup):
    root = parsed(typeset(template % markup))
    assert len(root) == 1
    assert not {"a", "b", "p"} & set(tags(root))
    assert re.search("<|lt", text_of(root))


@pytest.mark.parametrize("formula", [r"\href{page.html}{x}", r"\style{color:red}{x}"])
def test_a_formula_sets_no_link_or_style(formula):
    root = parsed(typeset(formula))
    assert not {"href", "style"} & {name for inner in root.iter() for name in inner.attrib}
    assert "x" in text_of(root)
