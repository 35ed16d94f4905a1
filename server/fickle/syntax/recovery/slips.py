"""Mistakes that people often make in Fickle, each with its own repair and words.

They are recognised by the shape of the statement: a string with one character for each token.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...source.wording import closest
from ..tokens import ARROWS, CLOSING_ANGLES, OPENING_ANGLES, Token
from .fault import Fault, Fix, Mistake
from .if_operand import if_operand
from .patch import HOLE, Repair

_SHAPES = {
    **dict.fromkeys(("public", "private", "abstract", "static"), "m"),
    **dict.fromkeys(("bool", "boolean", "int", "void"), "t"),
    **dict.fromkeys(ARROWS, "⇓"),
    **dict.fromkeys(OPENING_ANGLES, "<"),
    **dict.fromkeys(CLOSING_ANGLES, ">"),
    **{"throws": "T", "class": "c", "extends": "e", ":=": "="},
}
"""Besides, `n` is a name, `k` another keyword and `v` a literal. A mark is itself."""
_TYPE = r"[tnc](?:\[\])*"
_PARAMETERS = r"\([tnc,\[\]]*\)"
_SET = r"\{[n,]*\}"
_EFFECT = rf"(?:{_SET}|<{_SET},{_SET}>)"
_SIGNATURE = rf"m*(?:{_TYPE})?n{_PARAMETERS}"
_HEADER_WORDS = ("public", "abstract", "root", "state", "class")


class _Statement:
    """The one that holds the fault at some depth, and the tokens that follow it."""

    def __init__(self, fault: Fault, depth: int) -> None:
        begun = fault.nesting.statement(depth, fault.token.text)
        self.tokens = [*begun, fault.token, *fault.after]
        self.at = len(begun)
        self.shape = "".join(_shape(token.text, fault) for token in self.tokens)

    def match(self, pattern: str) -> re.Match[str] | None:
        return re.match(pattern, self.shape)

    def end_of_block(self, index: int) -> int | None:
        depth = 0
        for token in self.tokens[index:]:
            depth += (token.text == "{") - (token.text == "}")
            if depth == 0:
                return token.end
        return None


def _shape(text: str, fault: Fault) -> str:
    if text in _SHAPES:
        return _SHAPES[text]
    if text in ("true", "false", "null") or text[:1].isdigit() or text[:1] == '"':
        return "v"
    if text.isidentifier():
        return "k" if text in fault.grammar.keywords else "n"
    return text if len(text) == 1 else "?"


def slips(fault: Fault, unclosed: int) -> Iterator[Fix]:
    nesting = fault.nesting
    yield from _misplaced_arrow(fault)
    yield from if_operand(fault)
    if (depth := nesting.member_depth) is not None:
        member = _Statement(fault, depth)
        yield from _signature(fault, member)
        if unclosed >= 0 and depth == len(nesting.levels) - 1 - (fault.previous == "("):
            yield from _statement_in_class(fault, member)
    elif len(nesting.levels) == 1:
        statement = _Statement(fault, 0)
        yield from _class_header(fault, statement)
        if unclosed >= 0:
            yield from _method_outside(statement)


def _at(token: Token, message: str, *notes: str) -> Mistake:
    return Mistake(token.start, token.end, message, notes)


def _misplaced_arrow(fault: Fault) -> Iterator[Fix]:
    token, nesting = fault.token, fault.nesting
    if token.text not in ARROWS or fault.previous == "this" or not fault.after:
        return
    skip = Repair(token.start, fault.after[0].end)
    if nesting.member_depth == len(nesting.levels) - 1 and fault.previous not in ("", ";", "{"):
        note = "A promise belongs to a method, after its parameters and effect and before any `throws`."
        yield Fix(skip, _at(token, f"expected the body, found `{token.text}`", note))
    found = "" if fault.previous in ("", HOLE) else f", found {fault.before[-1].quoted}"
    note = "Only `this` can be re-classified. Call a method of the object that does it."
    yield Fix(skip, _at(token, f"expected `this` before `{token.text}`{found}", note))


def _signature(fault: Fault, member: _Statement) -> Iterator[Fix]:
    tokens = member.tokens
    if match := member.match(rf"{_SIGNATURE}(⇓n(?:T[n,]+)?|T[n,]+)({_EFFECT})[{{;T]"):
        start, end = tokens[match.start(2)].start, tokens[match.end(2) - 1].end
        note = f"Write it before `{tokens[match.start(1)].text}`."
        mistake = Mistake(start, end, "expected the body, found an effect", (note,))
        yield Fix(Repair(start, end), mistake)
    if match := member.match(rf"{_SIGNATURE}\{{(?:n,)*n(n)[n,]*\}}[{{;T]"):
        name, last = tokens[match.start(1)], tokens[match.end() - 3]
        yield Fix(Repair(name.start, last.end), _at(name, f"expected `,` or `}}`, found `{name.text}`"))
    if match := member.match(rf"{_SIGNATURE}({_SET},{_SET}>?)"):
        first, last = tokens[match.start(1)], tokens[match.end(1) - 1]
        mistake = _at(first, "expected `⟨` or `<` before an effect of two sets, found `{`")
        yield Fix(Repair(first.start, last.end), mistake)
    if match := member.match(rf"m*{_TYPE}(n)n{_PARAMETERS}"):
        extra, name = tokens[match.start(1) : match.end(1) + 1]
        if fault.on_one_line(extra, name) and name.text not in fault.nesting.lead(1):
            yield Fix(Repair(extra.start, extra.end), _at(name, f"expected `(` or `;`, found `{name.text}`"))
    if match := member.match(rf"m*(n){_PARAMETERS}{_EFFECT}?(?:T[n,]+)?;"):
        name = tokens[match.start(1)]
        is_statement = not match[0].startswith("m") and "t" not in match[0] and "nn" not in match[0]
        if name.text not in fault.nesting.lead(1) and not is_statement:
            mistake = _at(name, f"expected a result type before the method `{name.text}`")
            yield Fix(Repair(name.start, name.start, HOLE), mistake)


def _statement_in_class(fault: Fault, member: _Statement) -> Iterator[Fix]:
    match = member.match(r"(?:n\(v|n\.|n:?=)[^;{}]*;")
    first = member.tokens[0]
    if match and fault.on_one_line(first, last := member.tokens[match.end() - 1]):
        message = "expected a field, a method or `}`, found a statement"
        yield Fix(Repair(first.start, last.end), _at(first, message, "A statement belongs in a method."))


def _class_header(fault: Fault, header: _Statement) -> Iterator[Fix]:
    """The words before the name are put right, so that the class keeps its place in its family."""
    tokens = header.tokens
    if match := header.match(r"[mn]*cn([:<n])n\{"):
        link = tokens[match.start(1)]
        mistake = _at(link, f"expected `extends` or `{{`, found `{link.text}`")
        yield Fix(Repair(link.start, link.end, "extends"), mistake)
    if header.match(r"[mn]*cnn\{") and fault.previous not in _HEADER_WORDS:
        mistake = _at(fault.token, f"expected `extends` or `{{`, found {fault.found}")
        yield Fix(Repair(fault.gap, fault.gap, "extends"), mistake)
    match = header.match(r"([mnc]{1,6})n[e{]")
    words = tokens[: match.end(1)] if match else []
    if not words or header.at > len(words) + 1 or not fault.on_one_line(words[0], words[-1]):
        return
    meant = [w.text if w.text in _HEADER_WORDS else closest(w.text, _HEADER_WORDS) for w in words]
    kinds = [word for word in meant if word in ("root", "state")][:1]
    if "class" not in meant and not kinds:
        return
    right = [*[word for word in _HEADER_WORDS[:2] if word in meant], *kinds, "class"]
    written = [word.text for word in words]
    if written == right or (meant[-1] is None and "class" in meant):
        return
    name = tokens[len(words)].text
    unknown = [word for word in words if word.text not in _HEADER_WORDS]
    message = f"expected `{' '.join(right)} {name}`, found `{' '.join(written)} {name}`"
    mistake = _at(unknown[0] if unknown else fault.token, message)
    yield Fix(Repair(words[0].start, words[-1].end, " ".join(right)), mistake)


def _method_outside(statement: _Statement) -> Iterator[Fix]:
    match = statement.match(rf"m*{_TYPE}(n){_PARAMETERS}{_EFFECT}?(?:T[n,]+)?\{{")
    if match and (end := statement.end_of_block(match.end() - 1)):
        name = statement.tokens[match.start(1)]
        message = f"expected a class or a statement, found the method `{name.text}`"
        yield Fix(Repair(statement.tokens[0].start, end), _at(name, message, "A method belongs in a class."))
