"""Words what a search has to say beside its verdict: what it has not shown, and what it has excused."""

from __future__ import annotations

from collections.abc import Sequence

from ...ide.programs import Findings, Note, Unreached
from ..console import Style
from .failure import place, source_line

MARK_WARNING = "This is right only if waiting there for ever is intended. Otherwise it hides the bug."

_MOST_STATEMENTS_SHOWN = 10


def notes_of(result: Findings) -> list[Note]:
    """List the notes of a result, with one for each wait that was excused, and one on starvation."""
    excused = "`--may-wait` has excused a thread that can wait here for ever"
    starvation = "some runs never end, and starvation was not looked for; `--starvation` does that"
    notes = [*result.notes, *[Note(excused, span) for span in result.excused]]
    return notes + [Note(starvation, None)] * result.may_starve


def unreached_lines(unreached: Sequence[Unreached], style: Style) -> list[str]:
    """Give the lines that list all the assertions, and then the first statements, that no run reaches."""
    assertions = [_line(one, style) for one in unreached if one.is_assertion]
    statements = [_line(one, style) for one in unreached if not one.is_assertion]
    lines = []
    if assertions:
        which = "this assertion, so it has" if len(assertions) == 1 else "these assertions, so they have"
        lines += [style.paint(f"No run reaches {which} shown nothing:", Style.YELLOW), *assertions]
    if statements:
        lines += ["No run reaches this code:", *statements[:_MOST_STATEMENTS_SHOWN]]
    if len(statements) > _MOST_STATEMENTS_SHOWN:
        lines.append(f"  … and {len(statements) - _MOST_STATEMENTS_SHOWN} more, which `--format json` lists.")
    return lines


def _line(stretch: Unreached, style: Style) -> str:
    """Give the line that shows where a stretch is, and how it begins."""
    span = stretch.span
    last = span._replace(start=span.end).line_number
    more = f"  (to line {last})" if last > span.line_number else ""
    whole, own = source_line(span), span.text.splitlines()[0].strip()
    shown = own if len(own) < len(whole) else whole
    return f"  {style.paint(place(span), Style.BLUE)}  {style.visible(shown)}{more}"
