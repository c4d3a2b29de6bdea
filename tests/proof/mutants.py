"""Small changes to a function's logic. Wording is left alone: no string, and nothing inside one, is changed."""

import ast
import copy
from collections import Counter
from pathlib import Path
from typing import NamedTuple

PACKAGE = Path(__file__).parents[2] / "procedures"
COMPARISONS = {
    ast.Eq: ast.NotEq, ast.NotEq: ast.Eq, ast.In: ast.NotIn, ast.NotIn: ast.In, ast.Is: ast.IsNot, ast.IsNot: ast.Is,
    ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt,
}  # fmt: skip
OPERATORS = {ast.BitAnd: ast.BitOr, ast.BitOr: ast.BitAnd, ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Div: ast.Mult}
NAMES = {"any": "all", "all": "any", "max": "min", "min": "max"}
COPYING = ("structs.replace", "_change")


class Mutant(NamedTuple):
    name: str
    """Module, function and change. It has no line number, so that an explanation outlasts edits elsewhere."""
    function: str
    lines: range
    tree: ast.Module
    original: ast.Module


def _ignored(test, value):
    """It is still evaluated, for the names that it binds: a NameError would kill the mutant for a wrong reason."""
    return ast.BoolOp(ast.Or() if value else ast.And(), [test, ast.Constant(value)])


def _binds(node):
    return any(isinstance(each, ast.NamedExpr) for each in ast.walk(node))


def _changes(node, statement):
    """Each node that could stand in this one's place."""
    match node:
        case ast.Compare(left, [op], comparators):
            yield ast.Compare(left, [COMPARISONS[type(op)]()], comparators)
        case ast.BoolOp(op, values):
            for index, value in enumerate(values):
                kept = [_ignored(value, isinstance(op, ast.And))] if _binds(value) else []
                rest = [*values[:index], *kept, *values[index + 1 :]]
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
            yield from (ast.If(_ignored(test, value), body, orelse) for value in (True, False))
        case ast.match_case(pattern, guard, body) if guard:
            yield ast.match_case(pattern, _ignored(guard, True), body)
        case ast.comprehension(target, source, [_]):
            yield ast.comprehension(target, source, [], 0)
        case ast.Call(function, arguments, keywords) if ast.unparse(function) in COPYING:
            # What is frozen is assigned to by copying it.
            yield from (ast.Call(function, arguments, [k for k in keywords if k is not each]) for each in keywords)
        case ast.Expr(ast.YieldFrom()):
            yield ast.Expr(ast.YieldFrom(ast.Tuple([], ast.Load())))
        case ast.AugAssign() | ast.Continue() | ast.Break() | ast.Return(None) | ast.Delete() | ast.Expr(ast.Call()):
            yield ast.Pass()
        case ast.Attribute(ctx=ast.Store()) | ast.Subscript(ctx=ast.Store()) if isinstance(statement, ast.Assign):
            # Each target on its own, where one statement has several.
            yield ast.Name("_", ast.Store())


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


def _module(function):
    return ast.fix_missing_locations(ast.Module([function], []))


def _functions(tree):
    for node in tree.body:
        if isinstance(node, ast.FunctionDef):
            yield node.name, node
        elif isinstance(node, ast.ClassDef):
            yield from ((f"{node.name}.{name}", function) for name, function in _functions(node))


def mutants(path):
    module, seen = ".".join(path.relative_to(PACKAGE).with_suffix("").parts), Counter()
    for qualified, function in _functions(ast.parse(path.read_text(encoding="utf-8"))):
        original = _module(function)
        for place, old, statement in _places(function):
            for new in _changes(old, statement):
                context = "" if isinstance(old, ast.stmt | ast.match_case) else f" in `{_text(statement)[:50]}`"
                name = f"{module}.{qualified}: `{_text(old)}` -> `{_text(new)}`{context}"
                # Else one explanation would excuse every change that reads the same.
                seen[name] += 1
                name += f" ({seen[name]})" if seen[name] > 1 else ""
                lines = range(statement.lineno, statement.end_lineno + 1)
                yield Mutant(name, qualified, lines, _module(_replaced(function, place, new)), original)
