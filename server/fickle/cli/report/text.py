"""Shows diagnostics to people, with the source quoted and marked."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ...project.targets import shown_path
from ...source.codes import Code, Severity
from ...source.diagnostic import Diagnostic
from ...source.place import Source, Span
from ...source.wording import count, joined
from ..console import Style, width

_COLOURS = {Severity.ERROR: Style.RED, Severity.WARNING: Style.YELLOW, Severity.HINT: Style.CYAN}
_LONGEST_LINE = 120
_CONTEXT = 40
_BYTES_READ = 4 * (_LONGEST_LINE + 2)
"""More than a line's worth of characters, so that a huge line is never decoded whole."""


class _Mark(NamedTuple):
    """A span to underline in the quoted source, with the label to write after the line."""

    span: Span
    label: str
    stroke: str
    """The character to underline with."""
    colour: str

    @property
    def line(self) -> int:
        return self.span.source.text.line_of(self.span.start)


def render(found: Diagnostic, style: Style) -> str:
    """One diagnostic as lines of text: its message, the quoted source of each of its places,
    and its notes.
    """
    colour = _COLOURS[found.severity]
    marks = [_Mark(found.span, found.label, stroke="^", colour=colour)]
    marks += [_Mark(step.at.span, step.message, stroke="-", colour=Style.BLUE) for step in found.related]
    by_file: dict[Source, list[_Mark]] = {}
    for mark in marks:
        by_file.setdefault(mark.span.source, []).append(mark)
    margin = " " * max(2, *[len(str(mark.line + 1)) for mark in marks])
    title = style.paint(f"{found.severity.value}[{found.code}]", colour)
    lines = [title + style.paint(f": {found.message}", Style.BOLD)]
    for in_file in by_file.values():
        lines += _quote(in_file, margin, style)
    lines += [f"{margin}{style.paint('=', Style.BLUE)} {style.visible(note)}" for note in found.notes]
    return "".join(f"{line.rstrip(' ')}\n" for line in lines)


def summary(found: Sequence[Diagnostic], file_count: int, style: Style) -> str:
    """The last line of `fickle check`, which counts the files and the diagnostics of each severity."""
    checked = f"Checked {count(file_count, 'file')}: "
    if not found:
        return f"{checked}{style.paint('no problems', Style.GREEN)}.\n"
    numbers = Counter(diagnostic.severity for diagnostic in found)
    present = [severity for severity in Severity if numbers[severity]]
    totals = joined([style.paint(count(numbers[s], s.value), _COLOURS[s]) for s in present])
    code = next(diagnostic.code for diagnostic in found if diagnostic.severity is present[0])
    return f"{checked}{totals}. {explain_hint(code)}\n"


def explain_hint(code: Code) -> str:
    """The sentence that tells the user how to read about a code."""
    return f"For the rule, run `fickle explain {code}`."


def _quote(marks: list[_Mark], margin: str, style: Style) -> list[str]:
    """The lines that quote and underline the marks of one file, headed by the place of the first mark."""
    source, start, _ = marks[0].span
    line, column = source.text.position(start)
    place = style.visible(f"{shown_path(source.path)}:{line + 1}:{column + 1}")
    lines = [f"{margin}{style.paint('┌─', Style.BLUE)} {place}"]
    if not source.text.data:
        return lines
    last_line, last_shown = -1, ""
    for mark in sorted(marks, key=lambda mark: mark.span.start):
        before, marked, after = [style.visible(part) for part in _excerpt(mark)]
        shown = before + marked + after
        if 0 <= last_line < mark.line - 1:
            lines.append(margin + style.paint("·", Style.BLUE))
        if (mark.line, shown) != (last_line, last_shown):
            lines.append(f"{style.paint(f'{mark.line + 1:>{len(margin)}}│', Style.BLUE)} {shown}")
        last_line, last_shown = mark.line, shown
        underline = style.paint(f"{mark.stroke * max(1, width(marked))} {mark.label}".rstrip(), mark.colour)
        lines.append(f"{margin}{style.paint('│', Style.BLUE)} {' ' * width(before)}{underline}")
    return lines


def _excerpt(mark: _Mark) -> tuple[str, str, str]:
    """The line on which a mark starts, as the text before, in and after the mark. A long line is trimmed."""
    text = mark.span.source.text
    first, last = text.line_span(mark.line)
    start = min(mark.span.start, last)
    end = min(max(start, mark.span.end), last)
    before = text.slice(max(first, start - _BYTES_READ), start)
    marked = text.slice(start, min(end, start + _BYTES_READ))
    after = text.slice(end, min(last, end + _BYTES_READ))
    if len(before) + len(marked) + len(after) <= _LONGEST_LINE:
        return before, marked, after
    if len(before) > _CONTEXT:
        before = "…" + before[-_CONTEXT:]
    room = _LONGEST_LINE - len(before)
    if len(marked) > room:
        return before, marked[:room], "…"
    room -= len(marked)
    return before, marked, after if len(after) <= room else after[:room] + "…"
