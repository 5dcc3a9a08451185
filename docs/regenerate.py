"""Write the generated files of docs/ from an audit: `python docs/regenerate.py REPORT`."""

import io
import json
import os
import shutil
import sys
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

from lqgopt.checks import read_report, report_schema
from lqgopt.report.markdown import render_markdown
from lqgopt.report.page.render import render_page

QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update"]


def first_screen(page: str) -> Image.Image:
    """The top of report.html as Chromium draws it, in few enough colours to be a small PNG."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        sys.exit("docs/report.png was not drawn: Chromium is not on the PATH")
    root = hasattr(os, "geteuid") and os.geteuid() == 0
    with sync_playwright() as playwright:
        options = {"executable_path": chromium, "args": QUIET, "chromium_sandbox": not root}
        tab = playwright.chromium.launch(**options).new_page()
        tab.set_viewport_size({"width": 1280, "height": 1000})
        tab.set_content(page)
        box = tab.locator("header").bounding_box()
        clip = {"x": 0, "y": 0, "width": 1280, "height": round(box["y"] + box["height"]) + 16}
        return Image.open(io.BytesIO(tab.screenshot(clip=clip))).convert("RGB").quantize(256)


if __name__ == "__main__":
    report = read_report(sys.argv[1])
    for name, text in {
        "findings.md": render_markdown(report),
        "report.schema.json": json.dumps(report_schema(), indent=1) + "\n",
    }.items():
        Path(__file__).with_name(name).write_text(text, encoding="utf-8", newline="\n")
    first_screen(render_page(report)).save(Path(__file__).with_name("report.png"), optimize=True)
