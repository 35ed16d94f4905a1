"""Shows a failing schedule on the terminal: first the cause, then the steps that matter.

A `Story` tells the schedule as a list of events. A *fold* is one line that stands for a run of dull ones.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ...ide.programs import Failure, Story
from ...project.targets import shown_path
from ...source.place import Span
from ...source.wording import joined
from ..console import Style
from .failure import place, render_stack, source_line

_SPAWN_RULES = ("spawn", "R-SPAWN")


class _Row(NamedTuple):
    """One line in the table of steps, which is an event or a fold."""

    at: int
    """The index of the row's event in the story. A fold has that of the first event from its start on."""
    thread: int
    text: str
    span: Span | None = None
    is_fold: bool = False
    is_spawn: bool = False


def render_counterexample(failure: Failure, style: Style) -> list[str]:
    """The lines that show one failure: its verdict, its causes and its table of steps."""
    title = style.paint(failure.verdict, Style.RED) + style.paint(f": {failure.message}", Style.BOLD)
    steps = list(_steps(failure.story, style))
    return [title, *_causes(failure.story, style), *([""] if steps else []), *steps]


def _causes(story: Story, style: Style) -> Iterator[str]:
    """The lines that say what each thread involved was doing at the end, and who called a
    method that failed.
    """
    assert story.ending
    for kind, thread, text, span, event in story.causes:
        said, where = style.visible(f"thread {thread} {text}"), style.paint(place(span), Style.BLUE)
        if kind == "wrote":
            yield f"    {said} in step {(event or 0) + 1}, at {where}"
            continue
        yield f"  {said}"
        yield f"    at {where}  {style.visible(source_line(span)) if span else ''}".rstrip()
    has_failed = story.causes and story.causes[0].kind == "fails"
    if has_failed and len(frames := story.ending.threads[0].frames) > 1:
        failing, *callers = frames
        yield style.visible(f"  `{failing.title}` was called")
        yield from render_stack(callers, style, "from")


def _steps(story: Story, style: Style) -> Iterator[str]:
    """The lines of the table of steps, each with its thread, number, place and text."""
    rows = list(_with_spawns_joined(_rows(story)))
    if not rows:
        return
    files = {shown_path(row.span.source.path) for row in rows if row.span}
    only_file = next(iter(files)) if len(files) == 1 else ""
    places = [_short_place(row.span, bool(only_file)) for row in rows]
    digits, place_width = len(str(len(story.events))), max(map(len, places))
    thread_width = max(len(f"thread {row.thread}") for row in rows)
    yield style.visible(f"The steps that matter{f', in {only_file}' if only_file else ''}:")
    if earlier := story.left_out - sum(fold.left_out for fold in story.folds):
        yield style.visible(f"  … {earlier:,} earlier steps")
    cycle, previous = story.cycle_start, 0
    for row, where in zip(rows, places, strict=True):
        if cycle is not None and row.at >= cycle:
            yield style.paint("From here the steps can repeat for ever:", Style.YELLOW)
            cycle, previous = None, 0
        name = f"thread {row.thread}" if row.thread != previous else ""
        who = style.paint(name.ljust(thread_width), Style.BOLD)
        number = style.visible("…") if row.is_fold else str(row.at + 1)
        is_marked = not row.is_fold and row.at in story.decisive
        text = style.paint(row.text, Style.YELLOW) if is_marked else style.visible(row.text)
        yield f"  {who}  {number:>{digits}}  {style.paint(where.ljust(place_width), Style.BLUE)}  {text}"
        previous = row.thread


def _short_place(span: Span | None, is_only_file: bool) -> str:
    """A step's place for the table, which is just its line if all steps are in one file."""
    if span is None:
        return ""
    return f"line {span.line_number}" if is_only_file else place(span)


def _rows(story: Story) -> list[_Row]:
    """The rows for a story, in order: its folds, and the events that are decisive or neither folded nor
    minor.
    """
    folded = {index for fold in story.folds for index in range(fold.start, fold.end)}
    rows = [_Row(fold.start, fold.thread, text=fold.text, is_fold=True) for fold in story.folds]
    rows += [
        _Row(index, event.thread, text=event.text, span=event.span, is_spawn=event.rule in _SPAWN_RULES)
        for index, event in enumerate(story.events)
        if index in story.decisive or not (index in folded or index in story.minor)
    ]
    return sorted(rows, key=lambda row: row.at)


def _with_spawns_joined(rows: list[_Row]) -> Iterator[_Row]:
    """The rows, with consecutive spawns by one thread joined into one such as "starts threads 2 and 3"."""
    for (_, spawns), group in groupby(rows, key=lambda row: (row.thread, row.is_spawn)):
        run = list(group)
        if spawns and len(run) > 1:
            # The only number in the text of a spawn is that of the new thread.
            started = joined(["".join(filter(str.isdigit, row.text)) for row in run])
            yield run[0]._replace(text=f"starts threads {started}")
        else:
            yield from run
