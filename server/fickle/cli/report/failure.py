"""Traces and failures, as text."""

from __future__ import annotations

from itertools import groupby

from ...api import start_of
from ...ide.programs import Event, Frame, Halt, Verdict
from ...source.place import Span
from ..console import Style

_MOST_FRAMES = 20
_LONGEST_LINE = 100
_TITLES = {Verdict.STUCK: "missing member", Verdict.INCOMPLETE: "limit-exceeded"}


def place(span: Span | None) -> str:
    return ":".join(map(str, start_of(span))) if span else "built in"


def source_line(span: Span) -> str:
    text = span.source.text
    start, end = text.line_span(text.line_of(span.start))
    if end - start > 4 * _LONGEST_LINE:
        start, end = span.start, min(end, span.start + 4 * _LONGEST_LINE)
    line = text.slice(start, end).strip()
    return line if len(line) <= _LONGEST_LINE else line[: _LONGEST_LINE - 1] + "…"


def trace_line(event: Event, style: Style) -> str:
    rule = style.paint(f"({event.rule})".ljust(10), Style.CYAN)
    where = style.paint(place(event.span), Style.BLUE)
    return f"{rule} thread {event.thread}  {where}  {style.visible(event.text)}\n"


def render_halt(halt: Halt, style: Style) -> str:
    title = style.paint(f"error[{_TITLES.get(halt.verdict, halt.verdict)}]", Style.RED)
    lines = [title + style.paint(f": {halt.message}", Style.BOLD)]
    for thread, frames, situation in halt.threads:
        lines.append(
            style.visible(f"  thread {thread} {situation}" if situation else f"  in thread {thread}")
        )
        lines += render_stack(frames, style)
    return "".join(f"{line}\n" for line in lines)


def render_stack(frames: list[Frame], style: Style, lead: str = "at") -> list[str]:
    groups = [(frame, len(list(same))) for frame, same in groupby(frames)]
    lines = []
    for index, ((title, span), times) in enumerate(groups):
        if index < _MOST_FRAMES or index == len(groups) - 1:
            repeated = f", {times:,} times" if times > 1 else ""
            lines.append(
                f"    {lead} {style.visible(title)} ({style.paint(place(span), Style.BLUE)}){repeated}"
            )
            lines += [f"      {style.visible(source_line(span))}"] if span else []
        elif index == _MOST_FRAMES:
            lines.append(f"    … {sum(times for _, times in groups[index:-1]):,} more calls")
    return lines
