"""Expressions as text, such as `exponential(2 * rate, time)`. The text is parsed, never run."""

import ast
import json
import keyword
import math
from collections.abc import Iterable
from typing import Any

from riskreg.engine.trees.model.elements import (
    MAX_NESTING,
    TIME,
    Expression,
    Instruction,
    call,
    number,
)
from riskreg.engine.trees.model.evaluation import TESTS
from riskreg.engine.trees.model.operations import OPERATIONS, check_count
from riskreg.errors import InputError
from riskreg.i18n import _

_SPELLING = {"and": "all", "or": "any", "not": "none"}
_FUNCTIONS = {
    _SPELLING.get(op, op).replace("-", "_").lower(): op for op in (*OPERATIONS, *TESTS, "parameter")
}
_NAMES = {op: name for name, op in _FUNCTIONS.items()}
_SIGNS = {"add": "+", "sub": "-", "mul": "*", "div": "/"}
_OPERATORS = {ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.Div: "div", ast.Pow: "pow"}


def to_text(expression: Expression, inner: bool = False) -> str:
    op, name = expression.op, expression.name
    if op == "float":
        return repr(expression.value).removesuffix(".0")
    if op == TIME.op:
        return "time"
    if op == "parameter" and _is_bare(name):
        return name
    if op in _SIGNS and len(expression.args) == 2:
        text = f" {_SIGNS[op]} ".join(to_text(arg, inner=True) for arg in expression.args)
        return f"({text})" if inner else text
    texts = [json.dumps(text, ensure_ascii=False) for text in (name, expression.state) if text]
    return f"{_NAMES[op]}({', '.join(texts or map(to_text, expression.args))})"


def _is_bare(name: str) -> bool:
    return name.isascii() and name.isidentifier() and name != "time" and not keyword.iskeyword(name)


def from_text(text: str) -> Expression:
    try:
        return _convert(ast.parse(" ".join(text.splitlines()).strip(), mode="eval").body, 0)
    except (SyntaxError, ValueError, OverflowError, RecursionError, MemoryError):
        message = _("“%(text)s” is not a number or a formula such as exponential(1e-5, time)")
        raise InputError(message % {"text": text[:80]}) from None


def too_deep() -> InputError:
    return InputError(_("nested more than %(limit)s levels deep") % {"limit": MAX_NESTING})


def _convert(node: ast.expr, depth: int) -> Expression:
    if depth > MAX_NESTING:
        raise too_deep()
    match node:
        case ast.Constant(value=int() | float() as value) if math.isfinite(value):
            return number(value)
        case ast.Name(id=name):
            return TIME if name == "time" else Expression("parameter", name=name)
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            inner = _convert(operand, depth + 1)
            return number(-inner.value) if inner.op == "float" else call("neg", inner)
        case ast.BinOp(left=left, op=sign, right=right) if type(sign) in _OPERATORS:
            sides = _convert(left, depth + 1), _convert(right, depth + 1)
            return call(_OPERATORS[type(sign)], *sides)
        case ast.Call(func=ast.Name(id=name), args=args, keywords=[]):
            return _call(name, args, depth)
    raise ValueError


def _call(name: str, args: list[ast.expr], depth: int) -> Expression:
    op = _FUNCTIONS.get(name.lower())
    if op is None:
        raise InputError(_("there is no function “%(name)s”") % {"name": name})
    if op in OPERATIONS:
        check_count(op, len(args))
        return Expression(op, tuple(_convert(arg, depth + 1) for arg in args))
    texts = [a.value for a in args if isinstance(a, ast.Constant) and isinstance(a.value, str)]
    if not len(texts) == len(args) == (2 if op == "test-functional-event" else 1):
        raise ValueError
    return Expression(op, name=texts[0], state="".join(texts[1:]))


def instructions_to_plain(steps: Iterable[Instruction]) -> list[dict[str, Any]]:
    """JSON with the keys kind, name, state, formula and body; those not needed are left out."""
    return [
        {"kind": step.kind}
        | ({"name": step.name} if step.name else {})
        | ({"state": step.state} if step.kind in ("collect-formula", "set-house-event") else {})
        | ({"formula": to_text(step.expression)} if step.expression else {})
        | ({"body": instructions_to_plain(step.body)} if step.body else {})
        for step in steps
    ]


def instructions_from_plain(data: Any, depth: int = 0) -> tuple[Instruction, ...]:
    if depth > MAX_NESTING:
        raise too_deep()
    if not isinstance(data or [], list):
        raise InputError(_("instructions must be a list"))
    return tuple(_instruction(item, depth) for item in data or ())


def _instruction(item: Any, depth: int) -> Instruction:
    match item:
        case {"kind": "collect-formula" | "set-house-event", "name": str(name), "state": bool(on)}:
            return Instruction(item["kind"], name, on)
        case {"kind": "rule" | "event-tree", "name": str(name)}:
            return Instruction(item["kind"], name)
        case {"kind": "collect-expression", "formula": str(text)}:
            return Instruction(item["kind"], expression=from_text(text))
        case {"kind": "if", "formula": str(text), "body": [_] | [_, _] as steps}:
            body = instructions_from_plain(steps, depth + 1)
            return Instruction("if", expression=from_text(text), body=body)
        case {"kind": "block"}:
            return Instruction("block", body=instructions_from_plain(item.get("body"), depth + 1))
    raise InputError(_("“%(text)s” is not an instruction") % {"text": str(item)[:80]})
