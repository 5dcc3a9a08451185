"""Write the API reference from the docstrings, with pdoc: `python docs/api.py FOLDER`."""

import importlib
import inspect
import re
import sys
from pathlib import Path
from typing import Any, get_origin

import numpy as np
import pdoc
from pdoc.doc import Doc, Function, Module, Namespace, Variable

PUBLIC = ("reference", "bounds", "checks", "checks.oracle", "checks.oracle.testing", "report")


def as_markdown(docstring: str) -> str:
    """Docstrings are plain text: a star is that of J*, and a line "name: …" starts an item."""
    text = re.sub(r"(`[^`]*`)|\*", lambda found: found[1] or r"\*", docstring)
    return re.sub(r"(?m)(?<=[.\n]\n)([a-z]\w*(?:, \w+)*):(?= )", r"- `\1`:", text)


def brief(annotation: Any) -> Any:
    """An array's type without its parameters, which would fill a line and say nothing."""
    return np.ndarray if get_origin(annotation) is np.ndarray else annotation


def tidy(doc: Doc) -> None:
    doc.docstring = as_markdown(doc.docstring)
    if isinstance(doc, Variable):
        doc.annotation = brief(doc.annotation)
    elif isinstance(doc, Function):
        given = doc.signature.parameters.values()
        doc.signature = doc.signature.replace(
            parameters=[each.replace(annotation=brief(each.annotation)) for each in given],
            return_annotation=brief(doc.signature.return_annotation),
        )
    elif isinstance(doc, Namespace):
        for member in doc.members.values():
            tidy(member)


def write_reference(folder: Path) -> None:
    names = [f"lqgopt.{name}" for name in PUBLIC]
    for package in map(importlib.import_module, names):  # pdoc sees no name that is still lazy.
        vars(package).update({name: getattr(package, name) for name in package.__all__})
    for module in map(Module.from_name, names):  # pdoc keeps these objects, and renders them.
        for variable in module.variables:  # A second name for a class, or such as FLOAT64.
            value = variable.default_value
            variable.docstring = inspect.getdoc(value if callable(value) else type(value))
        tidy(module)
    pdoc.render.configure(docformat="markdown", show_source=False)
    pdoc.pdoc(*names, output_directory=folder)


if __name__ == "__main__":
    write_reference(Path(sys.argv[1]))
    print(Path(sys.argv[1], "index.html"))
