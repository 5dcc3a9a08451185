"""The faults that can be planted in an expression, and the expressions that are left alone."""

import ast
from copy import copy

OPERATORS = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult}
EXTREMES = {"minimum": "maximum", "maximum": "minimum", "min": "max", "max": "min"}
SYMBOLS = {"sigma_w": "sigma_z", "sigma_z": "sigma_w", "sigma_u": "sigma_w", "m": "p", "p": "m"}
DROPPED_CALLS = {"sqrt", "log", "inverse", "pseudo_inverse", "symmetrised"}


def _with(node, **fields):
    changed = copy(node)
    vars(changed).update(fields)
    return changed


def fault(node):
    """The wrong expression that takes the place of `node`, or None."""
    match node:
        case ast.BinOp(left=ast.Constant(value=0), op=ast.Mult()):
            return None  # 0 * x only gives zero the number type of x.
        case ast.BinOp(op=ast.MatMult()):
            return _with(node, left=node.right, right=node.left)
        case ast.BinOp(op=op) if type(op) in OPERATORS:
            return _with(node, op=OPERATORS[type(op)]())
        case ast.Constant(value=value) if type(value) in (int, float):
            return _with(node, value=value + 1)
        case ast.UnaryOp(op=ast.USub(), operand=inner) | ast.Attribute(attr="T", value=inner):
            return inner
        case ast.Attribute(attr=name) if name in SYMBOLS:
            return _with(node, attr=SYMBOLS[name])
        case ast.Call(func=ast.Name(id=name)) if name in EXTREMES:
            return _with(node, func=_with(node.func, id=EXTREMES[name]))
        case ast.Call(func=ast.Name(id=name), args=[inner, *_]) if name in DROPPED_CALLS:
            return inner
    return None


def sites(parent):
    """Each (parent, node) that has a fault, outside messages and the guards that raise them."""
    for node in ast.iter_child_nodes(parent):
        guard = isinstance(node, ast.If) and isinstance(node.body[0], ast.Raise)
        if not (guard or isinstance(node, ast.Raise | ast.JoinedStr | ast.arguments)):
            if fault(node):
                yield parent, node
            yield from sites(node)
