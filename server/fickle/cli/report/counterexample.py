"""A failing schedule on the terminal: first the cause, then the steps that matter."""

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

_STARTS = "starts thread "


class _Row(NamedTuple):
    at: int
    """Of its event, or of the first event after the start of its fold."""
    thread: int
    text: str
    span: Span | None = None
    is_fold: bool = False


def render_counterexample(failure: Failure, style: Style) -> list[str]:
    title = style.paint(failure.verdict, Style.RED) + style.paint(f": {failure.message}", Style.BOLD)
    steps = list(_steps(failure.story, style))
    return [title, *_causes(failure.story, style), *([""] if steps else []), *steps]


def _causes(story: Story, style: Style) -> Iterator[str]:
    assert story.ending
    for kind, thread, text, span, event in story.causes:
        said, where = style.visible(f"thread {thread} {text}"), style.paint(place(span), Style.BLUE)
        if kind == "wrote":
            yield f"    {said} in step {(event or 0) + 1}, at {where}"
            continue
        yield f"  {said}"
        yield f"    at {where}  {style.visible(source_line(span)) if span else ''}".rstrip()
    if story.causes and story.causes[0].kind == "fails" and (callers := story.ending.threads[0].frames[1:]):
        yield style.visible(f"  `{story.ending.threads[0].frames[0].title}` was called")
        yield from render_stack(callers, style, "from")


def _steps(story: Story, style: Style) -> Iterator[str]:
    rows = list(_with_spawns_joined(_rows(story)))
    if not rows:
        return
    files = {shown_path(row.span.source.path) for row in rows if row.span}
    only = next(iter(files)) if len(files) == 1 else ""
    places = [_short_place(row.span, bool(only)) for row in rows]
    digits, wide = len(str(len(story.events))), max(map(len, places))
    lane = max(len(f"thread {row.thread}") for row in rows)
    yield style.visible(f"The steps that matter{f', in {only}' if only else ''}:")
    if earlier := story.left_out - sum(fold.left_out for fold in story.folds):
        yield style.visible(f"  … {earlier:,} earlier steps")
    cycle, previous = story.cycle_start, 0
    for row, where in zip(rows, places, strict=True):
        if cycle is not None and row.at >= cycle:
            yield style.paint("From here the steps can repeat for ever:", Style.YELLOW)
            cycle, previous = None, 0
        who = style.paint((f"thread {row.thread}" if row.thread != previous else "").ljust(lane), Style.BOLD)
        number = style.visible("…") if row.is_fold else str(row.at + 1)
        is_marked = not row.is_fold and row.at in story.decisive
        text = style.paint(row.text, Style.YELLOW) if is_marked else style.visible(row.text)
        yield f"  {who}  {number:>{digits}}  {style.paint(where.ljust(wide), Style.BLUE)}  {text}"
        previous = row.thread


def _short_place(span: Span | None, is_only_file: bool) -> str:
    if span is None:
        return ""
    return f"line {span.line_number}" if is_only_file else place(span)


def _rows(story: Story) -> list[_Row]:
    folded = {index for fold in story.folds for index in range(fold.start, fold.end)}
    rows = [_Row(fold.start, fold.thread, fold.text, is_fold=True) for fold in story.folds]
    rows += [
        _Row(index, event.thread, event.text, event.span)
        for index, event in enumerate(story.events)
        if index in story.decisive or not (index in folded or index in story.minor)
    ]
    return sorted(rows, key=lambda row: row.at)


def _with_spawns_joined(rows: list[_Row]) -> Iterator[_Row]:
    for (_, spawns), group in groupby(rows, key=lambda row: (row.thread, row.text.startswith(_STARTS))):
        run = list(group)
        if spawns and len(run) > 1:
            started = joined([row.text.removeprefix(_STARTS) for row in run])
            yield run[0]._replace(text=f"starts threads {started}")
        else:
            yield from run
