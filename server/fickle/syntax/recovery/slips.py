"""Recognises *slips*: mistakes that people often make in Fickle, each with its own repair and words.

Most are found by a pattern over the *shape* of the statement, which has one character for each token. So
`public int f(A a) {` has the shape `mtn(nn){`.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import zip_longest

from ...source.wording import closest
from ..tokens import ARROWS, CLOSING_ANGLES, OPENING_ANGLES, Token, scan
from .fault import BARE_TRY, Candidate, Fault, Mistake, Parenthesise
from .patch import HOLE, Repair

_SHAPES = {
    **dict.fromkeys(("public", "private", "abstract", "static"), "m"),
    **dict.fromkeys(("bool", "boolean", "int", "void"), "t"),
    **dict.fromkeys(ARROWS, "⇓"),
    **dict.fromkeys(OPENING_ANGLES, "<"),
    **dict.fromkeys(CLOSING_ANGLES, ">"),
    **{"throws": "T", "class": "c", "extends": "e", ":=": "="},
}
"""The characters that stand for some tokens in a shape. Of the other tokens, a name is `n`, a keyword is `k`,
a literal is `v`, and a mark stands for itself.
"""
_TYPE = r"[tnc](?:\[\])*"
_PARAMETERS = r"\([tnc,⇓\[\]]*\)"
_PROMISES = r"(?:n?⇓n(?:kn)?,?)+"
_SET = r"\{[n,]*\}"
_EFFECT = rf"(?:{_SET}|<{_SET},{_SET}>)"
_SIGNATURE = rf"m*(?:{_TYPE}(?:⇓n)?)?n{_PARAMETERS}"
_HEADER_WORDS = ("public", "abstract", "root", "state", "class")
_OPERATORS = {"+", "-", "*", "/", "%", "<", "<=", ">", ">=", "==", "!=", "&&", "||"}
_IF_OUTLINE = ("if", "(", "{", "else")
"""The tokens that are outside all brackets in `if (…) {…} else`, where each bracket is known by its
opener.
"""


class _Statement:
    """The statement or member that holds a fault at some depth, from its first token to the end of the
    lookahead.
    """

    def __init__(self, fault: Fault, depth: int) -> None:
        begun = fault.nesting.statement(depth, fault.token.text)
        self.tokens = [*begun, fault.token, *fault.after]
        self.fault_index = len(begun)
        self.shape = "".join(_shape(token, fault) for token in self.tokens)

    def match(self, pattern: str) -> re.Match[str] | None:
        """Match a pattern at the start of the shape. A position in the match is an index of `tokens`."""
        return re.match(pattern, self.shape)

    def end_of_block(self, index: int) -> int | None:
        """Give the offset after the `}` that closes the `{` at an index of `tokens`, or None if it is out of
        sight.
        """
        depth = 0
        for token in self.tokens[index:]:
            depth += (token.text == "{") - (token.text == "}")
            if depth == 0:
                return token.end
        return None


def _shape(token: Token, fault: Fault) -> str:
    """Give the character that stands for a token in a shape."""
    text = token.text
    if text in _SHAPES:
        return _SHAPES[text]
    if text in ("true", "false", "null") or text[:1].isdigit() or token.is_string:
        return "v"
    if text.isidentifier():
        return "k" if text in fault.grammar.keywords else "n"
    return text if len(text) == 1 else "?"


def slips(fault: Fault, unclosed: int) -> Iterator[Candidate]:
    """Give a candidate for each slip that fits the fault. `unclosed` is how many more braces open than close
    in the chunk.
    """
    nesting = fault.nesting
    yield from _state_on_variable(fault)
    yield from _misplaced_arrow(fault)
    yield from _if_as_operand(fault)
    yield from _try_as_value(fault)
    if (depth := nesting.member_depth) is not None:
        member = _Statement(fault, depth)
        yield from _member_header(fault, member)
        if unclosed >= 0 and depth == len(nesting.levels) - 1 - (fault.previous == "("):
            yield from _statement_in_class(fault, member)
    elif len(nesting.levels) == 1:
        statement = _Statement(fault, 0)
        yield from _class_header(fault, statement)
        if unclosed >= 0:
            yield from _method_outside(statement)


def _at(token: Token, message: str, *notes: str) -> Mistake:
    """Make a mistake that marks one token."""
    return Mistake(token.start, token.end, message, notes)


def _state_on_variable(fault: Fault) -> Iterator[Candidate]:
    """Give the candidate that drops the `⇓C` from the type of a field, a local or an array's elements."""
    tokens = [*fault.before[-4:], fault.token, *fault.after[:3]]
    shape, at = "".join(_shape(token, fault) for token in tokens), len(fault.before[-4:])
    for match in re.finditer(r"(?<=[nt\]])⇓n(?=n[;:=,}]|\[)", shape):
        arrow, state = tokens[match.start() : match.end()]
        if match.start() <= at <= match.end() + 1 and fault.on_one_line(arrow, tokens[match.end()]):
            message = f"expected a name, found `{arrow.text}`: only parameters and results have a state"
            note = (
                "A local that is declared with `var` has its state followed. Fields and elements have none."
            )
            yield Candidate(Repair(arrow.start, state.end), Mistake(arrow.start, state.end, message, (note,)))


def _misplaced_arrow(fault: Fault) -> Iterator[Candidate]:
    """Give candidates that drop a `⇓C` which does not follow `this`: a promise out of place, or the
    re-classification of another object.
    """
    token, nesting = fault.token, fault.nesting
    if token.text not in ARROWS or fault.previous == "this" or not fault.after:
        return
    skip = Repair(token.start, fault.after[0].end)
    if nesting.member_depth == len(nesting.levels) - 1 and fault.previous not in ("", ";", "{"):
        note = "A promise belongs to a method, after its parameters and effect and before any `throws`."
        yield Candidate(skip, _at(token, f"expected the body, found `{token.text}`", note))
    found = "" if fault.previous in ("", HOLE) else f", found {fault.before[-1].quoted}"
    note = "Only `this` can be re-classified. Call a method of the object that does it."
    yield Candidate(skip, _at(token, f"expected `this` before `{token.text}`{found}", note))


def _if_as_operand(fault: Fault) -> Iterator[Candidate]:
    """Give the candidate for an `if … else …` that stands beside an operator without parentheses."""
    token = fault.token
    if token.text == "if" and fault.previous in _OPERATORS and fault.on_one_line(fault.before[-1], token):
        starts, end = [token.start], None
    elif token.text in _OPERATORS and fault.previous == "}":
        starts, end = [one.start for one in fault.before[-200:] if one.text == "if"], fault.previous_end
    else:
        return
    for start in starts:
        found = _end_of_if(one for one in scan(fault.data, start) if not one.is_comment)
        if found and end in (None, found):
            message = "an `if` that is an operand needs parentheses"
            yield Candidate(Repair(start, found, HOLE), Mistake(start, found, message, remedy=Parenthesise()))
            return


def _end_of_if(tokens: Iterator[Token]) -> int | None:
    """Give the offset at which the `if` that begins these tokens ends. Give None unless it has an `else`, and
    braces around every branch.
    """
    depth = matched = 0
    for token in tokens:
        if depth == 0 and not (matched == len(_IF_OUTLINE) and token.text == "{"):
            if token.text != _IF_OUTLINE[matched % len(_IF_OUTLINE)]:
                return None
            matched = matched % len(_IF_OUTLINE) + 1
        depth += (token.text in ("(", "{")) - (token.text in (")", "}"))
        if depth == 0 and matched == len(_IF_OUTLINE) and token.text == "}":
            return token.end
    return None


def _try_as_value(fault: Fault) -> Iterator[Candidate]:
    """Give the candidate for a `try` with its handlers that stands where only an expression may."""
    token = fault.token
    wants_value = fault.previous in (*_OPERATORS, *"=([,!", "return", "throw", "assert", "if")
    if token.text != "try" or not wants_value or not fault.on_one_line(fault.before[-1], token):
        return
    depth, has_catch = 0, False
    for one, following in zip_longest(fault.after, fault.after[1:]):
        depth += (one.text == "{") - (one.text == "}")
        has_catch |= depth == 0 and one.text == "catch"
        if depth <= 0 and one.text == "}" and not (following and following.text == "catch"):
            if has_catch and depth == 0:
                mistake = Mistake(token.start, one.end, BARE_TRY, remedy=Parenthesise())
                yield Candidate(Repair(token.start, one.end, HOLE), mistake)
            return


def _member_header(fault: Fault, member: _Statement) -> Iterator[Candidate]:
    """Give candidates for slips in a method's header: an effect that is misplaced or lacks a `,` or `⟨`, a
    name too many, or no result type.
    """
    tokens = member.tokens
    if match := member.match(rf"{_SIGNATURE}({_PROMISES}(?:T[n,]+)?|T[n,]+)({_EFFECT})[{{;T]"):
        start, end = tokens[match.start(2)].start, tokens[match.end(2) - 1].end
        note = f"Write it before `{tokens[match.start(1)].text}`."
        mistake = Mistake(start, end, "expected the body, found an effect", (note,))
        yield Candidate(Repair(start, end), mistake)
    if match := member.match(rf"{_SIGNATURE}\{{(?:n,)*n(n)[n,]*\}}[{{;T]"):
        name, last = tokens[match.start(1)], tokens[match.end() - 3]
        yield Candidate(Repair(name.start, last.end), _at(name, f"expected `,` or `}}`, found `{name.text}`"))
    if match := member.match(rf"{_SIGNATURE}({_SET},{_SET}>?)"):
        first, last = tokens[match.start(1)], tokens[match.end(1) - 1]
        mistake = _at(first, "expected `⟨` or `<` before an effect of two sets, found `{`")
        yield Candidate(Repair(first.start, last.end), mistake)
    if match := member.match(rf"m*{_TYPE}(n)n{_PARAMETERS}"):
        extra, name = tokens[match.start(1) : match.end(1) + 1]
        if fault.on_one_line(extra, name) and name.text not in fault.nesting.lead(1):
            mistake = _at(name, f"expected `(` or `;`, found `{name.text}`")
            yield Candidate(Repair(extra.start, extra.end), mistake)
    if match := member.match(rf"m*(n){_PARAMETERS}{_EFFECT}?(?:T[n,]+)?;"):
        name = tokens[match.start(1)]
        is_statement = not match[0].startswith("m") and "t" not in match[0] and "nn" not in match[0]
        if name.text not in fault.nesting.lead(1) and not is_statement:
            mistake = _at(name, f"expected a result type before the method `{name.text}`")
            yield Candidate(Repair(name.start, name.start, HOLE), mistake)


def _statement_in_class(fault: Fault, member: _Statement) -> Iterator[Candidate]:
    """Give the candidate that drops a one-line statement which stands where a member should."""
    match = member.match(r"(?:n\(v|n\.|n:?=)[^;{}]*;")
    first = member.tokens[0]
    if match and fault.on_one_line(first, last := member.tokens[match.end() - 1]):
        message = "expected a field, a method or `}`, found a statement"
        note = "A statement belongs in a method."
        yield Candidate(Repair(first.start, last.end), _at(first, message, note))


def _class_header(fault: Fault, header: _Statement) -> Iterator[Candidate]:
    """Give candidates for a class header with a wrong or missing `extends`, or with wrong words before the
    name.

    The words are put right and not dropped, so that the class keeps its kind and its superclass.
    """
    tokens = header.tokens
    if match := header.match(r"[mn]*cn([:<n])n\{"):
        link = tokens[match.start(1)]
        mistake = _at(link, f"expected `extends` or `{{`, found `{link.text}`")
        yield Candidate(Repair(link.start, link.end, "extends"), mistake)
    if header.match(r"[mn]*cnn\{") and fault.previous not in _HEADER_WORDS:
        mistake = _at(fault.token, f"expected `extends` or `{{`, found {fault.found}")
        yield Candidate(Repair(fault.previous_end, fault.previous_end, "extends"), mistake)
    match = header.match(r"([mnc]{1,6})n[e{]")
    words = tokens[: match.end(1)] if match else []
    if not words or header.fault_index > len(words) + 1 or not fault.on_one_line(words[0], words[-1]):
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
    yield Candidate(Repair(words[0].start, words[-1].end, " ".join(right)), mistake)


def _method_outside(statement: _Statement) -> Iterator[Candidate]:
    """Give the candidate that drops a method which is declared outside any class."""
    match = statement.match(rf"m*{_TYPE}(?:⇓n)?(n){_PARAMETERS}{_EFFECT}?(?:{_PROMISES})?(?:T[n,]+)?\{{")
    if match and (end := statement.end_of_block(match.end() - 1)):
        name = statement.tokens[match.start(1)]
        message = f"expected a class or a statement, found the method `{name.text}`"
        note = "A method belongs in a class."
        yield Candidate(Repair(statement.tokens[0].start, end), _at(name, message, note))
