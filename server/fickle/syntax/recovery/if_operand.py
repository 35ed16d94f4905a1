"""An `if` beside an operator, which needs parentheses."""

from __future__ import annotations

from collections.abc import Iterator

from ..tokens import Token, scan
from .fault import Fault, Fix, Mistake, Parenthesise
from .patch import HOLE, Repair

_OPERATORS = {"+", "-", "*", "/", "%", "<", "<=", ">", ">=", "==", "!=", "&&", "||"}
_SHAPE = ("if", "(", "{", "else")


def if_operand(fault: Fault) -> Iterator[Fix]:
    token = fault.token
    if token.text == "if" and fault.previous in _OPERATORS and fault.on_one_line(fault.before[-1], token):
        starts, end = [token.start], None
    elif token.text in _OPERATORS and fault.previous == "}":
        starts, end = [one.start for one in fault.before[-200:] if one.text == "if"], fault.gap
    else:
        return
    for start in starts:
        found = _end_of_if(one for one in scan(fault.data, start) if not one.is_comment)
        if found and end in (None, found):
            message = "an `if` that is an operand needs parentheses"
            yield Fix(Repair(start, found, HOLE), Mistake(start, found, message, remedy=Parenthesise()))
            return


def _end_of_if(tokens: Iterator[Token]) -> int | None:
    """Of one that has an `else`, and braces around every branch."""
    depth = matched = 0
    for token in tokens:
        if depth == 0 and not (matched == len(_SHAPE) and token.text == "{"):
            if token.text != _SHAPE[matched % len(_SHAPE)]:
                return None
            matched = matched % len(_SHAPE) + 1
        depth += (token.text in ("(", "{")) - (token.text in (")", "}"))
        if depth == 0 and matched == len(_SHAPE) and token.text == "}":
            return token.end
    return None
