"""Refuses what javac would: code that a class file cannot hold, or that overflows javac's stack.

Each check raises `UntranslatableError`, in which `title` names the code and `span` is its place.

Sizes are estimated from the Java text, by adding up the most bytes that each token can take. They are never
too low, so a program that passes compiles. A method whose only line is `x = x + 1;` is put at 7 bytes: 2 for
each `x`, 1 each for `+` and `1`, and 1 for its return.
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
    **dict.fromkeys(("int", "boolean", "void", "try", "else", "volatile", "static", "final", "public"), 0),
    **dict.fromkeys(("+", "-", "*", "/", "%"), 1),
    **dict.fromkeys(("this", "super", "true", "false", "null", "throw", "return"), 1),
    **dict.fromkeys(("[", "instanceof"), 3),
    **dict.fromkeys(("break", "continue", "new", "default"), 5),
    **dict.fromkeys(("++", "--", "+=", "-="), 6),
    **dict.fromkeys(("if", "case", "while", "for"), 13),
    **{"::": 10, "catch": 14, "synchronized": 32, "finally": 32, "switch": 40},
    **_TESTS,
}
"""The most bytecode that each Java keyword and operator takes.

A word that is missing here counts as a variable. So a rule that writes a new keyword must add it.
"""


def _refuse(message: str, span: Span | None) -> NoReturn:
    """Raise the error for a program that is too large for Java."""
    raise UntranslatableError(message, span, is_limit=True)


def check_parameters(count: int, subject: str, noun: str, span: Span) -> None:
    """Refuse more values than a Java method can take. The message begins "`subject` `count` `noun`"."""
    if count > _MOST_PARAMETERS:
        _refuse(f"{subject} {count:,} {noun}, and Java can pass at most {_MOST_PARAMETERS}", span)


def check_code(member: Block, b: Body, title: str, span: Span, has_fields: bool = False) -> None:
    """Refuse a Java method, translated with `b`, that nests too deeply or may take too much bytecode.

    `has_fields` says that some of its variables are fields, as in the class of a `spawn`.
    """
    lines = member.lines()
    if max(depth for depth, _ in lines) > _DEEPEST_BLOCK:
        fault = f"{title} nests blocks more than {_DEEPEST_BLOCK} deep, which javac cannot follow"
        _refuse(f"{fault}. Move the inner part into a method of its own", span)
    # A field takes longer instructions than a local, and so does a local past the first 256.
    variable_bytes = 4 if has_fields or b.variable_count > 250 else 2
    size = _code_size(member, b.unit, variable_bytes) + 4 * b.join_count
    if size > _MOST_BYTES:
        fault = f"{title} is too long for Java: it may take {size:,} bytes of code"
        _refuse(f"{fault}, and a method can have {_MOST_BYTES:,}. Split it into shorter methods", span)


def _code_size(member: Block, unit: Unit, variable_bytes: int) -> int:
    """Give an upper bound on the bytecode of `member`, if it takes `variable_bytes` to load or store a
    variable.
    """
    lines = [line for _, line in member.lines()]
    # javac repeats a `finally` block at each `return`.
    exit_bytes = 20 if "} finally {" in lines else 0
    size = 1
    for line in lines:
        is_simple_test = _SIMPLE_TEST.fullmatch(line)
        size += exit_bytes * line.startswith("return")
        for token in _TOKEN.findall(line):
            if is_simple_test and token in _TESTS:
                # The one comparison of an `if` is part of the jump that `if` is counted for.
                continue
            if token in _BYTES:
                size += _BYTES[token]
            elif token in unit.names.types:
                size += 3 if f"({token})" in line else 0  # A class's name takes code only in a cast.
            elif token.isdecimal():
                size += 1 if int(token) <= 5 else 3
            elif token[0] in '".' or token[-1] == "(":
                size += _reference_bytes(token)
            elif not token.startswith(("$if", "$loop", "$turn")):
                size += variable_bytes
        # Each element of an array initialiser, or of a variable list of arguments, must be stored.
        if line.endswith("};") or line.startswith("this.$lock.") or "String.join(" in line:
            size += 5 * line.count(",") + 6
    return size


def _reference_bytes(token: str) -> int:
    """Give the most bytecode for a token that is a string, a field's name or the start of a call.

    A call's value may have to be dropped, and that of the generic `get` has to be cast too.
    """
    if token == ".get(":
        return 7
    return 4 if token[-1] == "(" and token != ".print(" else 3


def check_fields(block: Block, unit: Unit, cls: Class) -> None:
    """Refuse a class if the lines of `block` that initialise or copy its fields overfill a Java method."""
    assigning = Block(*[line for _, line in block.lines() if " = " in line])
    if _code_size(assigning, unit, 4) > _MOST_BYTES - 100:
        _refuse(f"`{cls}` has too many fields or states for a Java class", cls.span)


def check_depth(cls: Class) -> None:
    """Refuse a class that has more superclasses than javac can follow."""
    if cls.depth > _DEEPEST_CLASS:
        _refuse(f"`{cls}` has more than {_DEEPEST_CLASS} superclasses, which javac cannot follow", cls.span)


def check_constants(source: str, title: str, span: Span | None) -> None:
    """Refuse a Java class whose strings, large numbers and members may overfill its constant pool."""
    if len(source) < _MOST_CONSTANTS:
        return
    tokens = set(_TOKEN.findall(source))
    literals = [token for token in tokens if token[0] == '"' or (token.isdecimal() and len(token) > 4)]
    members = [token for token in tokens if token[0] == "." or token[-1] == "("]
    declared = len(re.findall(r"^    [^ }\n]", source, flags=re.M))
    joins = {line for line in source.splitlines() if '"' in line and " + " in line}
    if 2 * len(literals) + 4 * len(members) + declared + 3 * len(joins) > _MOST_CONSTANTS:
        _refuse(f"{title} names more strings, numbers and members than a Java class can. Split it", span)
