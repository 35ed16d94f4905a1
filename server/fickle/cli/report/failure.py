"""Shows the steps of a run, and how it failed, as text."""

from __future__ import annotations

from itertools import groupby

from ...api import start_of
from ...ide.programs import Event, Frame, Halt, Verdict
from ...source.place import Span
from ...source.wording import shortened
from ..console import Style

_MOST_FRAMES = 20
_LONGEST_LINE = 100
_TITLES = {Verdict.STUCK: "missing member", Verdict.INCOMPLETE: "limit-exceeded"}


def place(span: Span | None) -> str:
    """A span's start as `path:line:column`, or "built in" if there is no span."""
    return ":".join(map(str, start_of(span))) if span else "built in"


def source_line(span: Span) -> str:
    """The line of source on which a span starts, without its indentation, and cut short if it is long."""
    text = span.source.text
    start, end = text.line_span(text.line_of(span.start))
    if end - start > 4 * _LONGEST_LINE:
        start, end = span.start, min(end, span.start + 4 * _LONGEST_LINE)
    line = text.slice(start, end).strip()
    return shortened(line, _LONGEST_LINE)


def trace_line(event: Event, style: Style) -> str:
    """The line that `--trace` prints for one step: its rule, thread, place and text."""
    rule = style.paint(f"({event.rule})".ljust(10), Style.CYAN)
    where = style.paint(place(event.span), Style.BLUE)
    return f"{rule} thread {event.thread}  {where}  {style.visible(event.text)}\n"


def thread_name(thread: int, halt: Halt) -> str:
    """A thread of a run that has halted, as `thread 8 (Customer.run)`, or without a title if it has none."""
    return f"thread {thread} ({halt.titles[thread]})" if thread in halt.titles else f"thread {thread}"


def render_halt(halt: Halt, style: Style) -> str:
    """The error message for a run that halted, with the call stack of each thread involved."""
    title = style.paint(f"error[{_TITLES.get(halt.verdict, halt.verdict)}]", Style.RED)
    lines = [title + style.paint(f": {halt.message}", Style.BOLD)]
    for thread, frames, situation in halt.threads:
        name = thread_name(thread, halt)
        lines.append(style.visible(f"  {name} {situation}" if situation else f"  in {name}"))
        lines += render_stack(frames, style)
    return "".join(f"{line}\n" for line in lines)


def render_stack(frames: list[Frame], style: Style, lead: str = "at") -> list[str]:
    """The lines of a call stack, where each call begins with the word `lead`.

    A call that repeats is shown once with a count, and the middle of a deep stack is left out.
    """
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
