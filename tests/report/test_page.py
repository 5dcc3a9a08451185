"""The page in headless Chromium. `LQGOPT_REPORT` may name the folder of a whole audit to test."""

import os
import re
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from lqgopt.checks import certificate_files, read_report, report_document, run_audit
from lqgopt.reference import make_system
from lqgopt.report import write_report

NAME = '<img src=x onerror="alert(1)"> $x^2$ & _'
CLAIMS = ["gol-*", "lem-3.1", "warmup-length", "twin-plants"]
QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    if "LQGOPT_REPORT" in os.environ:
        return Path(os.environ["LQGOPT_REPORT"])
    system = make_system("0.6", 1, 1, name=NAME)
    audit = run_audit(CLAIMS, system=system, profile="quick", jobs=1)
    out = tmp_path_factory.mktemp("page")
    write_report(out, report_document(audit), certificate_files(audit))
    return out


@pytest.fixture(scope="module")
def opened(folder):
    """The page, and everything that it logged or asked for while it loaded."""
    chromium = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
    if chromium is None:
        assert "LQGOPT_REPORT" not in os.environ, "a whole report needs Chromium to be tested"
        pytest.skip("Chromium is not on the PATH")
    root = hasattr(os, "geteuid") and os.geteuid() == 0
    with sync_playwright() as playwright:
        options = {"executable_path": chromium, "args": QUIET, "chromium_sandbox": not root}
        page, events = playwright.chromium.launch(**options).new_page(), []
        page.on("console", lambda message: events.append(message.text))
        page.on("pageerror", lambda error: events.append(error.message))
        page.on("request", lambda request: events.append(request.url))
        page.goto((folder / "report.html").absolute().as_uri())
        yield page, events


def test_it_loads_with_no_message_and_no_request(opened):
    page, events = opened
    assert events == [page.url.partition("#")[0]]


def test_every_claim_has_an_anchor_and_every_link_a_target(opened, folder):
    page, _ = opened
    ids = page.eval_on_selector_all("[id]", "nodes => nodes.map(node => node.id)")
    links = page.eval_on_selector_all("a", "nodes => nodes.map(a => a.getAttribute('href'))")
    assert len(ids) == len(set(ids))
    assert {claim["id"] for claim in read_report(folder)["claims"]} <= set(ids)
    assert set(links) <= {"errata.html", *(f"#{id}" for id in ids)}


def shown(page):
    return page.eval_on_selector_all(".claim:visible", "claims => claims.map(each => each.id)")


def open_everything(page):
    page.eval_on_selector_all("details", "all => all.forEach(each => each.open = true)")


def test_the_header_fits_one_screen_and_the_page_is_small(opened, folder):
    page, _ = opened
    page.set_viewport_size({"width": 1280, "height": 800})
    assert page.locator("header").bounding_box()["height"] < 785
    assert page.locator("details[open]").count() == 0
    assert (folder / "report.html").stat().st_size < 2e6


def test_a_link_opens_its_claim_even_if_the_filter_hides_it(opened):
    page, _ = opened
    for _ in range(2):
        page.select_option("#filter [name=verdict]", "proved")
        page.click('#proof-map a[href="#gol-covariance"]')
        page.wait_for_selector('[id="gol-covariance"][open] > summary:focus')
        assert 0 <= page.locator('[id="gol-covariance"][open]').bounding_box()["y"] < 100
    parts = page.locator('[id="gol-covariance"] dt').all_inner_texts()
    assert parts == ["What it says", "Verdict", "Why", "Repair", "How to check it"]
    page.keyboard.press("Enter")
    assert page.locator("details[open]").count() == 0


def test_the_filter_by_verdict_and_by_strength(opened, folder):
    page, _ = opened
    claims = read_report(folder)["claims"]
    page.select_option("#filter [name=verdict]", "refuted")
    assert shown(page) == [claim["id"] for claim in claims if claim["verdict"] == "refuted"]
    page.select_option("#filter [name=strength]", "enclosed")
    assert "warmup-length" in shown(page)
    assert set(page.locator(".claim:visible > summary .strength").all_inner_texts()) == {"enclosed"}
    page.focus("#filter input")
    page.keyboard.press("Escape")
    assert len(shown(page)) == len(claims)


def test_a_claim_is_found_and_opened_by_keyboard_alone(opened):
    page, _ = opened
    page.focus("nav a")
    page.keyboard.type("/CANCEL window G^ol newest")
    assert shown(page) == ["gol-covariance"]
    for key in ("Enter", "Enter"):
        page.keyboard.press(key)
    assert page.locator(".claim[open]").get_attribute("id") == "gol-covariance"
    for key in ("Enter", "Escape", "ArrowUp"):
        page.keyboard.press(key)
    assert page.evaluate("document.activeElement.parentElement.id") == "gol-rank"


def test_the_mathematics_is_typeset(opened):
    page, _ = opened
    page.click("#filter button")
    assert page.locator(".claim:not([open]), .claim:not(:has(math))").count() == 0
    scripts = page.locator("math msub").first.locator("> *")
    base, script = (scripts.nth(i).bounding_box() for i in (0, 1))
    assert script["x"] > base["x"]
    assert script["y"] + script["height"] > base["y"] + base["height"] / 2


def test_the_note_fits_a_phone_and_six_printed_pages(opened, folder):
    note = opened[0].context.browser.new_page(viewport={"width": 360, "height": 800})
    note.goto((folder / "errata.html").absolute().as_uri())
    assert note.evaluate("document.documentElement.scrollWidth") <= 360
    assert note.locator("figure svg").count() == 1
    for paper in ("A4", "Letter"):
        assert 1 <= len(re.findall(rb"/Type /Page\b", note.pdf(format=paper))) <= 6


@pytest.mark.parametrize("width", [1280, 400])
def test_nothing_is_clipped(opened, width):
    page, _ = opened
    page.set_viewport_size({"width": width, "height": 800})
    open_everything(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    cut_labels = """texts => texts.filter(text => {
        const own = text.getBoundingClientRect();
        const frame = (text.closest('.node')?.querySelector('rect') ?? text.closest('svg'))
            .getBoundingClientRect();
        return own.width && (own.left < frame.left - 1 || own.right > frame.right + 1
            || own.top < frame.top - 1 || own.bottom > frame.bottom + 1);
    }).map(text => text.textContent)"""
    assert page.eval_on_selector_all("svg text", cut_labels) == []
    if width == 1280:
        scrolling = "boxes => boxes.filter(b => b.scrollWidth > b.clientWidth + 1).length"
        assert page.eval_on_selector_all(".scroll, .formula", scrolling) == 0


def test_a_systems_name_stays_text_in_the_page_and_its_plots(opened, folder):
    page, _ = opened
    if read_report(folder)["settings"]["system"] is None:
        pytest.skip("this report is not about a user's system")
    assert page.locator("header q").inner_text() == NAME
    assert page.locator("svg text", has_text="<img src=x").count() > 0
    assert page.locator("img").count() == 0
