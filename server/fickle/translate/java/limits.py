"""Refuses what javac would: code that a class file cannot hold, or that overflows javac's stack.

Sizes are estimated from the Java text, and from above, so a program that passes compiles.
"""

from __future__ import annotations

import re
from typing import NoReturn

from ...check.model.symbols import Class
from ...source.place import Span
from .. import UntranslatableError
from .body import Body
from .text import Block
from .unit import Unit

_MOST_BYTES = 65_535
_MOST_CONSTANTS = 65_000
_MOST_PARAMETERS = 254
_DEEPEST_BLOCK = 200
_DEEPEST_CLASS = 100

_STRING = r'"(?:[^"\\]|\\.)*"'
_NAME = r"[^\x00-#%-/:-@\[-^`{-\x7f]+"
_TOKEN = re.compile(rf"{_STRING}|\.?{_NAME}\(?|&&|\|\||\+\+|--|[-+<>=!]=|::|[-+*/%<>!\[]")
_SIMPLE_TEST = re.compile(r"(\} else )?if \([^()<>=!&|]*([<>=!]=?[^()<>=!&|]*)?\) \{")
# In a method of this size a jump takes 5 bytes, and 8 if it has a condition.
_TESTS = dict.fromkeys(("<", "<=", ">", ">=", "==", "!=", "!", "&&", "||"), 15)
_BYTES = {
    **dict.fromkeys(("int", "boolean", "void", "try", "volatile", "static", "final", "public"), 0),
    **dict.fromkeys(
        ("+", "-", "*", "/", "%", "this", "super", "true", "false", "null", "throw", "return"), 1
    ),
    **dict.fromkeys(("break", "continue", "new", "default"), 5),
    **dict.fromkeys(("++", "--", "+=", "-="), 6),
    **{
        "[": 3,
        "if": 13,
        "else": 0,
        "case": 13,
        "catch": 14,
        "while": 13,
        "for": 13,
        "::": 10,
        "instanceof": 3,
    },
    **{"switch": 40, "synchronized": 32, "finally": 32},
    **_TESTS,
}


def _refuse(message: str, span: Span | None) -> NoReturn:
    raise UntranslatableError(message, span, is_limit=True)


def check_parameters(count: int, subject: str, noun: str, span: Span) -> None:
    if count > _MOST_PARAMETERS:
        _refuse(f"{subject} {count:,} {noun}, and Java can pass at most {_MOST_PARAMETERS}", span)


def check_code(member: Block, b: Body, title: str, span: Span, has_fields: bool = False) -> None:
    lines = member.lines()
    if max(depth for depth, _ in lines) > _DEEPEST_BLOCK:
        advice = "Move the inner part into a method of its own"
        _refuse(
            f"{title} nests blocks more than {_DEEPEST_BLOCK} deep, which javac cannot follow. {advice}", span
        )
    size = code_size(member, b.unit, 4 if has_fields or b.variables > 250 else 2) + 4 * b.joins
    if size > _MOST_BYTES:
        _refuse(
            f"{title} is too long for Java: it may take {size:,} bytes of code, and a method can have "
            f"{_MOST_BYTES:,}. Split it into shorter methods",
            span,
        )


def code_size(member: Block, unit: Unit, variable: int) -> int:
    """`variable` is what it takes to load or store one."""
    lines = [line for _, line in member.lines()]
    # javac repeats a `finally` block at each `return`.
    exit_bytes = 20 if "} finally {" in lines else 0
    size = 1
    for line in lines:
        is_simple_test = _SIMPLE_TEST.fullmatch(line)
        size += exit_bytes * line.startswith("return")
        for token in _TOKEN.findall(line):
            if is_simple_test and token in _TESTS:
                continue
            if token in _BYTES:
                size += _BYTES[token]
            elif token in unit.names.types:
                size += 3 * (f"({token})" in line)
            elif token.isdecimal():
                size += 1 if int(token) <= 5 else 3
            elif token[0] in '".' or token[-1] == "(":
                size += _call_bytes(token)
            elif not token.startswith(("$if", "$loop", "$turn")):
                size += variable
        if line.endswith("};") or line.startswith("this.$lock.") or "String.join(" in line:
            size += 5 * line.count(",") + 6
    return size


def _call_bytes(token: str) -> int:
    """A string, field or call. A call's value may have to be dropped, and a generic one's cast."""
    return 7 if token == ".get(" else 4 if token[-1] == "(" and token != ".print(" else 3


def check_fields(block: Block, unit: Unit, cls: Class) -> None:
    """Their initialisers, or the copying of them, make one method."""
    assigning = Block(*[line for _, line in block.lines() if " = " in line])
    if code_size(assigning, unit, 4) > _MOST_BYTES - 100:
        _refuse(f"`{cls}` has too many fields or states for a Java class", cls.span)


def check_depth(cls: Class) -> None:
    if cls.depth > _DEEPEST_CLASS:
        _refuse(f"`{cls}` has more than {_DEEPEST_CLASS} superclasses, which javac cannot follow", cls.span)


def check_constants(source: str, title: str, span: Span | None) -> None:
    """A class file has one table for the strings, large numbers and members that its code names."""
    if len(source) < _MOST_CONSTANTS:
        return
    tokens = set(_TOKEN.findall(source))
    literals = [token for token in tokens if token[0] == '"' or (token.isdecimal() and len(token) > 4)]
    members = [token for token in tokens if token[0] == "." or token[-1] == "("]
    declared = len(re.findall(r"^    [^ }\n]", source, flags=re.M))
    joins = {line for line in source.splitlines() if '"' in line and " + " in line}
    if 2 * len(literals) + 4 * len(members) + declared + 3 * len(joins) > _MOST_CONSTANTS:
        _refuse(f"{title} names more strings, numbers and members than a Java class can. Split it", span)
