import errno
import json
import re
from pathlib import Path

import pytest

from lqgopt.checks import certificate_files, report_document
from lqgopt.checks.methods.search import Search
from lqgopt.reference import InputError, make_system
from lqgopt.report import write_report

from support.audits import audit, claim, product_bound


def write(folder, x=1, **settings):
    check = Search(product_bound("0.45"), known=[{"x": x, "y": x}, {"x": 1, "y": 5}])
    result = audit(claim("lem-H.1", check), **settings)
    document = report_document(result)
    return write_report(folder, document, certificate_files(result)), document


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_json_file_holds_the_document(tmp_path):
    _, document = write(tmp_path)
    assert json.loads((tmp_path / "report.json").read_text()) == document


def test_the_page_has_a_plot_and_needs_nothing_else(tmp_path):
    page = write(tmp_path)[0].read_text()
    assert page.count("<svg") >= 1
    assert "beyond the bound" in page
    assert set(re.findall(r'href="([^#].*?)"', page)) == {"data:,", "errata.html"}
    assert "src=" not in page


def test_a_systems_name_stays_text(tmp_path):
    name = "<script>alert(1)</script> $x_1$ \x1b[31m"
    page = write(tmp_path, system=make_system("0.5", 1, 1, name=name))[0].read_text()
    assert "&lt;script&gt;alert(1)&lt;/script&gt; $x_1$ \\x1b[31m" in page
    assert "<script>alert" not in page


def test_a_new_report_removes_the_old_certificates_and_nothing_else(tmp_path):
    write(tmp_path, x=1)
    (tmp_path / "certificates" / "mine-0123abcd.json").write_text("{}")
    _, document = write(tmp_path, x=2)
    named = Path(document["claims"][0]["evidence"][0]["certificate"]).name
    assert set(contents(tmp_path / "certificates")) == {named, "mine-0123abcd.json"}


def test_a_full_disk_leaves_the_previous_report_whole(tmp_path, monkeypatch):
    write(tmp_path, x=1)
    before, write_text = contents(tmp_path), Path.write_text

    def fill_up(path, text, **options):
        if "lqgopt.report/" in text:
            raise OSError(errno.ENOSPC, "No space left on device")
        return write_text(path, text, **options)

    monkeypatch.setattr(Path, "write_text", fill_up)
    with pytest.raises(InputError, match="No space left"):
        write(tmp_path, x=2)
    assert contents(tmp_path) == before
