"""Finds the formulas, and swaps a function's code in memory. No file is written."""

import ast
import importlib
import inspect
from collections import Counter
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from types import FunctionType

from .faults import fault, sites

ROOT = Path(__file__).resolve().parents[2]
FOLDERS = ["reference/analysis", "reference/control", "reference/identification", "bounds/repairs"]
FILES = [
    *(path for folder in FOLDERS for path in sorted((ROOT / folder).glob("*.py"))),
    ROOT / "bounds/terms.py",
]
INPUT_AND_MESSAGES = {"__post_init__", "make_system", "_scale", "_weight", "why_not_minimal"}


@dataclass(frozen=True, eq=False)
class Formula:
    name: str
    function: FunctionType
    tree: ast.FunctionDef

    @contextmanager
    def running(self, tree):
        """Every caller runs `tree` instead, however it imported the function."""
        original = self.function.__code__
        module = ast.fix_missing_locations(ast.Module([tree], []))
        constants = compile(module, original.co_filename, "exec").co_consts
        (self.function.__code__,) = filter(inspect.iscode, constants)
        try:
            yield
        finally:
            self.function.__code__ = original


@dataclass(frozen=True)
class Mutant:
    formula: Formula
    tree: ast.FunctionDef
    line: int
    name: str


def formulas():
    for path in FILES:
        parts = path.relative_to(ROOT).with_suffix("").parts
        module = importlib.import_module(".".join(["lqgopt", *parts]))
        for top in ast.parse(path.read_text(encoding="utf-8")).body:
            in_class = isinstance(top, ast.ClassDef)
            for tree in top.body if in_class else [top]:
                if isinstance(tree, ast.FunctionDef) and tree.name not in INPUT_AND_MESSAGES:
                    found = getattr(getattr(module, top.name) if in_class else module, tree.name)
                    yield Formula(f"{path.stem}.{tree.name}", getattr(found, "fget", found), tree)


def mutants(formula):
    """One for each site. Its name has no line number, so that it outlives edits elsewhere."""
    seen = Counter()
    for parent, node in sites(formula.tree):
        wrong = fault(node)
        shown = node if isinstance(node, ast.BinOp | ast.Call) else parent
        # deepcopy puts what its memo holds for a node in that node's place.
        tree, after = (deepcopy(each, {id(node): wrong}) for each in (formula.tree, shown))
        name = f"{formula.name}: {ast.unparse(shown)} → {ast.unparse(after)}"
        seen[name] += 1
        yield Mutant(formula, tree, node.lineno, name + f" ({seen[name]})" * (seen[name] > 1))
