"""Writing a report's folder, so that a failure leaves the previous report whole."""

import json
import re
import secrets
import shutil
from collections.abc import Mapping
from contextlib import suppress
from os import PathLike
from os.path import dirname
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..reference.errors import InputError

if TYPE_CHECKING:
    from ..checks.formal.prove import FormalProofs

_OWN_FILE = re.compile(r'"(certificates/[\w.-]+-[0-9a-f]{8}\.json|counterexamples/[\w-]+\.py)"')


def write_report(
    folder: str | PathLike[str],
    document: Mapping[str, Any],
    certificates: Mapping[str, Mapping[str, Any]],
    proofs: "FormalProofs | None" = None,
) -> Path:
    """Write the two pages, `report.json`, `certificates/`, `counterexamples/` and `coq/`.

    The pages are `report.html` and `errata.html`. `coq/` holds the sources of `proofs`, an
    audit's, if it has any theorem.

    Every file is written aside first and then moved into place. Certificates and scripts that the
    previous report named and this one does not are removed; no other file is touched. It returns
    the path of `report.html`.
    """
    from ..checks.evidence.registry import counterexample_scripts

    folder = Path(folder)
    files = {name: _json(certificate) for name, certificate in certificates.items()}
    files |= {
        f"counterexamples/{id}.py": script
        for id, script in counterexample_scripts().items()
        if any(fault["id"] == id for fault in document.get("faults", ()))
    }
    if proofs and proofs.theorems:
        files |= {f"coq/{name}": text for name, text in proofs.files.items()}
    files |= _pages(document) | {"report.json": _json(document)}
    _replace(folder, files, whole=True)
    return folder / "report.html"


def holds_finished_report(folder: Path) -> bool:
    """Whether it has a page or a `report.json` that is not known to be a partial audit's."""
    with suppress(OSError, ValueError, LookupError, TypeError, RecursionError):
        return json.loads((folder / "report.json").read_bytes())["partial"] is not True
    return any((folder / name).exists() for name in ("report.json", "report.html", "errata.html"))


def write_pages(folder: Path, document: Mapping[str, Any]) -> list[Path]:
    """Write the two pages alone, and return their paths."""
    pages = _pages(document)
    _replace(folder, pages, whole=False)
    return [folder / name for name in pages]


def _pages(document: Mapping[str, Any]) -> dict[str, str]:
    from .page.render import render_errata, render_page

    return {"report.html": render_page(document), "errata.html": render_errata(document)}


def _replace(folder: Path, files: Mapping[str, str], *, whole: bool) -> None:
    """A `whole` report has all its folders, and takes the place of the previous one's files."""
    # On Windows, files made in a folder of `tempfile` stay private to their owner once moved.
    aside = folder / f".writing-{secrets.token_hex(4)}"
    try:
        for name in {*map(dirname, files), *(["certificates", "counterexamples"] if whole else [])}:
            (folder / name).mkdir(parents=True, exist_ok=True)
        stale = _named_files(folder / "report.json") - files.keys() if whole else set()
        aside.mkdir()
        drafts = {name: aside / str(index) for index, name in enumerate(files)}
        for name, draft in drafts.items():
            draft.write_text(files[name], encoding="utf-8", newline="\n")
        for name, draft in drafts.items():
            draft.replace(folder / name)
        for name in stale:
            (folder / name).unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write the report to {folder}: {error.strerror}") from None
    finally:
        shutil.rmtree(aside, ignore_errors=True)


def _named_files(report: Path) -> set[str]:
    text = report.read_text(encoding="utf-8", errors="replace") if report.is_file() else ""
    return set(_OWN_FILE.findall(text))


def _json(document: Mapping[str, Any]) -> str:
    """Indented, with each innermost list of plain values on one line."""
    text = json.dumps(document, indent=1)
    flat = re.compile(r'\[\n((?: *(?:"[^"\\\n]*"|-?\d+),?\n)+) *\]')
    return flat.sub(lambda m: f"[{' '.join(map(str.strip, m[1].splitlines()))}]", text) + "\n"
