"""Small changes to a function's logic. Wording is left alone: no string, and nothing inside one, is changed."""

import ast
import copy
from typing import NamedTuple

COMPARISONS = {
    ast.Eq: ast.NotEq, ast.NotEq: ast.Eq, ast.In: ast.NotIn, ast.NotIn: ast.In, ast.Is: ast.IsNot, ast.IsNot: ast.Is,
    ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt,
}  # fmt: skip
OPERATORS = {ast.BitAnd: ast.BitOr, ast.BitOr: ast.BitAnd, ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Div: ast.Mult}
NAMES = {"any": "all", "all": "any"}


class Mutant(NamedTuple):
    name: str
    """File, function and change. It has no line number, so that an explanation outlasts edits elsewhere."""
    function: str
    lines: range
    tree: ast.Module


def _changes(node):
    """Each node that could stand in this one's place."""
    match node:
        case ast.Compare(left, [op], comparators):
            yield ast.Compare(left, [COMPARISONS[type(op)]()], comparators)
        case ast.BoolOp(op, values):
            for index in range(len(values)):
                rest = values[:index] + values[index + 1 :]
                yield ast.BoolOp(op, rest) if len(rest) > 1 else rest[0]
        case ast.UnaryOp(ast.Not(), operand):
            yield operand
        case ast.BinOp(left, op, right) if type(op) in OPERATORS:
            yield ast.BinOp(left, OPERATORS[type(op)](), right)
        case ast.Constant(bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(int(value)):
            yield ast.Constant(value + 1)
        case ast.Name(name) if name in NAMES:
            yield ast.Name(NAMES[name], ast.Load())
        case ast.IfExp(_, body, orelse):
            yield from (body, orelse)
        case ast.If(test, body, orelse):
            # The test is still evaluated, for the names that it binds.
            yield ast.If(ast.BoolOp(ast.Or(), [test, ast.Constant(True)]), body, orelse)
            yield ast.If(ast.BoolOp(ast.And(), [test, ast.Constant(False)]), body, orelse)
        case ast.comprehension(target, source, [_]):
            yield ast.comprehension(target, source, [], 0)
        case ast.Expr(ast.YieldFrom()):
            yield ast.Expr(ast.YieldFrom(ast.Tuple([], ast.Load())))
        case ast.AugAssign() | ast.Continue() | ast.Break() | ast.Return(None):
            yield ast.Pass()


def _places(node, path=(), statement=None):
    for field, value in ast.iter_fields(node):
        for index, child in enumerate(value) if isinstance(value, list) else [(None, value)]:
            inside = child if isinstance(child, ast.stmt) else statement
            if inside and isinstance(child, ast.AST) and not isinstance(child, ast.JoinedStr):
                yield (*path, (field, index)), child, inside
                yield from _places(child, (*path, (field, index)), inside)


def _replaced(node, path, new):
    if not path:
        return new
    (field, index), twin = path[0], copy.copy(node)
    old = getattr(node, field)
    if index is None:
        setattr(twin, field, _replaced(old, path[1:], new))
    else:
        setattr(twin, field, [*old[:index], _replaced(old[index], path[1:], new), *old[index + 1 :]])
    return twin


def _text(node):
    return " ".join(ast.unparse(ast.fix_missing_locations(node)).splitlines()[0].split())


def mutants(path):
    tree = ast.parse(path.read_text(encoding="utf-8"))
    classes = [node for node in tree.body if isinstance(node, ast.ClassDef)]
    for owner, body in (("", tree.body), *((f"{each.name}.", each.body) for each in classes)):
        for function in (node for node in body if isinstance(node, ast.FunctionDef)):
            for place, old, statement in _places(function):
                for new in _changes(old):
                    context = "" if isinstance(old, ast.stmt) else f" in `{_text(statement)[:50]}`"
                    name = f"{path.stem}.{owner}{function.name}: `{_text(old)}` -> `{_text(new)}`{context}"
                    changed = _replaced(function, place, new)
                    changed.decorator_list = []
                    lines = range(statement.lineno, statement.end_lineno + 1)
                    module = ast.fix_missing_locations(ast.Module([changed], []))
                    yield Mutant(name, owner + function.name, lines, module)
