"""Finishes a line that is being typed. The layout shows which line it is, so the parser's slow log is not
needed.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import dropwhile

from ..grammar import SHARING, Grammar
from ..tokens import ARROWS, LINE_COMMENT_START, Token, last_whole_token, scan_code
from .fault import Candidate, missing
from .nesting import CATCH, Nesting
from .patch import HOLE, Repair
from .trial import HALF_OPERATORS

_NOT_CONTINUED = re.compile(
    rb"(?m)^(?P<indent>[ \t]*+)(?P<code>[^\s/*][^\r\n]*+)"
    rb"(?=\s*\n(?!(?P=indent)[ \t])(?P<next_indent>[ \t]*+)(?P<next>\S)|\s*+\Z)"
)
"""Matches a line of code whose next line is indented no further. A line that begins like part of a comment is
passed over.
"""
_MOST_LINES = 3
_COMPLETE = {"this", "self", "null", "true", "false", "return", "break", "continue", "++", "--", *"()]{};⟩"}
"""The keywords and marks after which a statement needs no further operand."""
_AFTER_KEYWORD = {
    "spawn": f"({HOLE});",
    "if": f"({HOLE}) {{ }}",
    "while": f"({HOLE}) {{ }}",
    "for": f"({HOLE};;) {{ }}",
    "try": f"{{ }} {CATCH}",
}
"""What finishes a line that ends in one of these keywords."""
_ASSIGNED = f"= {HOLE}"
_PARAMETER = f"{HOLE} {HOLE}"
_BEFORE_NAME = (".", *ARROWS, "new", "clone", "int", "bool", "boolean", "void", "throws", "]")
"""The tokens after which a name is wanted, and not any expression."""
_BEFORE_CALL = ("new", "return", "else", "then", "throw", "assert")
"""The keywords after which `name(` begins a call, and not a method's header."""


def unfinished_lines(grammar: Grammar, data: bytes, near: int) -> Iterator[Candidate]:
    """Give candidates that finish the few unfinished-looking lines nearest to the offset `near`.

    The caller must accept one only if it leaves no error at all.
    """
    lines = [line for line in _NOT_CONTINUED.finditer(data) if _looks_unfinished(line)]
    # The last statement of a block needs no `;`, so such a line is most often sound.
    sound = {one for one in lines if one["next"] in (b"}", None) and not one.start() <= near <= one.end()}
    lines.sort(key=lambda line: (line in sound, abs(line.start() - near)))
    for line in lines[:_MOST_LINES]:
        tokens = list(scan_code(data, *line.span("code")))
        is_fickle_header = grammar is not SHARING and any(one.text == "class" for one in tokens)
        if grammar is SHARING and len(tokens) == 1 and tokens[0].text in grammar.heads:
            end = tokens[0].end
            yield Candidate(Repair(end, end, f"{HOLE} {{ }}"), missing("a name", tokens[0], HOLE))
        elif tokens and not is_fickle_header and not tokens[-1].is_unclosed_string:
            # After any spaces, so that a cursor there is still inside the brackets.
            at = tokens[-1].end if data[tokens[-1].end : line.end()].strip() else line.end()
            if tokens[0].text == "state":
                yield from _state_finishes(tokens, at)
            yield from _finishes(grammar, tokens, at)
            # In `if (a.)` the editor has closed the brackets, and the gap is inside them.
            inside = [*dropwhile(lambda one: one.text in ")]", reversed(tokens))][::-1]
            if len(inside) < len(tokens) and Nesting(inside).levels[-1].bracket in ("(", "["):
                for repair, mistake in _finishes(grammar, inside, tokens[len(inside)].start):
                    if mistake and repair.text[0] not in ")]":
                        yield Candidate(repair._replace(end=tokens[-1].end), mistake._replace(remedy=None))


def _looks_unfinished(line: re.Match[bytes]) -> bool:
    """Whether a line leaves a bracket open, or ends in neither `;` nor `}`. A `{` that the next line closes
    does not count.
    """
    code = line["code"].partition(LINE_COMMENT_START.encode())[0].rstrip()
    if code.endswith(b"{") and line["next"] == b"}" and line["next_indent"] == line["indent"]:
        return False
    is_open = code.count(b"{") > code.count(b"}") or code.count(b"(") > code.count(b")")
    return is_open or not code.endswith((b";", b"}"))


def _ending(tokens: list[Token]) -> str:
    """Give the text that ends what these tokens begin: an empty body for a method's header, and otherwise a
    `;`.
    """
    words = [token.text for token in tokens]
    lead = words[: words.index("(")] if "(" in words else []
    is_method = len(lead) > 1 and lead[-1].isidentifier() and (lead[-2].isidentifier() or lead[-2] == "]")
    needs_body = is_method and lead[-2] not in _BEFORE_CALL and "abstract" not in words
    return " { }" if needs_body else ";"


def _ends_in_else_of_promise(tokens: list[Token]) -> bool:
    """Whether the tokens end in `⇓C else`, and that is not the branch `this⇓C` of an `if`."""
    words = [token.text for token in tokens[-4:]]
    return len(words) == 4 and words[0] != "this" and words[1] in ARROWS and words[3] == "else"


def _finishes(grammar: Grammar, tokens: list[Token], at: int) -> Iterator[Candidate]:
    """Give candidates that finish the statement or member which `tokens` begin, by inserting text at `at`.

    The text supplies a missing operand or name, closes the open brackets, and adds a `;` or a body.
    """
    last, nesting = last_whole_token(tokens), Nesting(tokens)
    word, closers = last.text, nesting.closers(0)
    is_operand = word not in grammar.keywords and (word[-1].isalnum() or word[-1] in '_"')
    if word in HALF_OPERATORS and len(tokens) > 1:
        text = f"{word}{HALF_OPERATORS[word]} {HOLE} {closers};"
        yield Candidate(Repair(last.start, at, text), missing(f"`{HALF_OPERATORS[word]}`", last, text))
    if word in _AFTER_KEYWORD and word in grammar.keywords:
        leads = [_AFTER_KEYWORD[word]]
    elif is_operand or word in _COMPLETE:
        # In `.sharing`, a name alone is no statement.
        leads = ["", _ASSIGNED, HOLE] if grammar is SHARING else ["", HOLE]
    else:
        leads = [HOLE]
    for lead in [*leads, _PARAMETER] if word == "," else leads:
        text = f"{lead} {closers}".strip()
        text = text if text.endswith("}") else (text + _ending(tokens)).strip()
        if lead == HOLE:
            is_name = is_operand or word in _BEFORE_NAME or _ends_in_else_of_promise(tokens)
            value = "a value" if grammar is SHARING else "a body" if word == ")" else "an expression"
            wanted = "a name" if is_name else value
        elif lead == _PARAMETER:
            wanted = "a parameter"
        else:
            wanted = "`=` or `(`" if lead == _ASSIGNED else f"`{text[0]}`"
        is_closer = not lead and closers[:1] == text[0] != ";"
        opener = nesting.opener(-1) if is_closer else None
        yield Candidate(Repair(at, at, text), missing(wanted, last, text, opener))
        if text.endswith(");") and tokens[1:] and tokens[1].text == "(":
            # A constructor, and any method of `.sharing`, begins as a call does.
            text = text.removesuffix(";") + " { }"
            yield Candidate(Repair(at, at, text), missing(wanted, last, text, opener))


def _state_finishes(tokens: list[Token], at: int) -> Iterator[Candidate]:
    """Give candidates that finish the header of a StateJ state block, or of a method on the same line, by
    inserting text at `at`.
    """
    last, words = tokens[-1], [token.text for token in tokens]
    depth = words.count("{") - words.count("}")
    if words.count("(") > words.count(")"):
        leads = [")", f"{HOLE})", f"{HOLE} {HOLE})"]
    else:
        leads = ["", "()", f"{HOLE}()"] if depth else ["", HOLE]
    if depth == 0 or (depth == 1 and last.text not in ("{", "}")):
        for lead in leads:
            text = f"{lead} {{ }}{' }' * depth}".strip()
            wanted = "a name" if lead.startswith(HOLE) else f"`{text[0]}`"
            yield Candidate(Repair(at, at, text), missing(wanted, last, text))
