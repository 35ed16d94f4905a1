"""Recognises constructs of Fickle and StateJ in a `.sharing` file. They do not parse there, so their errors
replace the syntax errors.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..source.codes import Code
from ..source.diagnostic import Diagnostic
from ..source.place import Source, Span
from ..syntax.tokens import ARROWS, scan_code

_ARROW = f"(?:{'|'.join(ARROWS)})"
_SET = r"\{ (?:\w+ (?:, )?)*+\}"
_UNCHANGING = "An object of a `.sharing` file never changes its entity."
_CONSTRUCTS = (
    (r"\S+ (instanceof) \w+", "`instanceof` belongs to Fickle", "There are no tests. Call a method."),
    (r"(var) \w+ (?:: )?=", "`var` belongs to Fickle", "There are no local variables. Declare a field."),
    (rf"[)}}⟩>] ({_ARROW} \w+)", "a promise belongs to Fickle", _UNCHANGING),
    (r"(?:this|self) (!! \w+) \(", "a transition with arguments belongs to StateJ", _UNCHANGING),
    (rf"(?:this|self) ({_ARROW} \w+)(?! \()", "a re-classification belongs to Fickle", _UNCHANGING),
    (rf"\( \) ([⟨<] {_SET} , {_SET} [⟩>]|{_SET}(?= \{{))", "an effect belongs to Fickle", _UNCHANGING),
    (r"(root) (?:class|object) \w+", "a root class belongs to Fickle", _UNCHANGING),
    (r"(state) (?:class|object) \w+", "a state class belongs to Fickle and StateJ", _UNCHANGING),
    (r"(state \w+) (?:\{|\( \w+)", "a state block belongs to StateJ", _UNCHANGING),
    (r"(spawn) \( \w+", "`spawn` belongs to Fickle and StateJ", "There are no threads. Call the method."),
)  # fmt: skip
"""A pattern, a message and a note for each construct. The pattern is for a line's tokens with one space
between them, and its group is what gets marked.
"""
_LONGEST_LINE = 2_000


def with_foreign_constructs(file: Source, errors: list[Diagnostic]) -> list[Diagnostic]:
    """Replace the syntax errors of each line that has foreign constructs by one error for each construct."""
    lines = [file.text.line_of(error.span.start) for error in errors]
    foreign = {line: list(_constructs(file, line)) for line in set(lines)}
    kept = [error for line, error in zip(lines, errors, strict=True) if not foreign[line]]
    return kept + [error for line in sorted(foreign) for error in foreign[line]]


def _constructs(file: Source, line: int) -> Iterator[Diagnostic]:
    """Give an error for each foreign construct on a line."""
    start, end = file.text.line_span(line)
    tokens = list(scan_code(file.text.data, start, min(end, start + _LONGEST_LINE)))
    words = " ".join(one.text.replace(" ", "") for one in tokens)
    for pattern, message, note in _CONSTRUCTS:
        for match in re.finditer(rf"(?<!\S){pattern}(?!\S)", words):
            first, last = (tokens[words.count(" ", 0, at)] for at in match.span(1))
            yield Diagnostic(Code.WRONG_DIALECT, Span(file, first.start, last.end), message, notes=(note,))
