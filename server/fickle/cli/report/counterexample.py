"""Shows a failing schedule on the terminal: first the cause, then the steps that matter.

A `Story` tells the schedule as a list of events. A *fold* is one line that stands for a run of dull ones.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ...ide.programs import Failure, Halt, Story
from ...project.targets import shown_path
from ...source.place import Span
from ...source.wording import joined
from ..console import Style
from .failure import place, render_stack, source_line, thread_name


class _Row(NamedTuple):
    """One line in the table of steps, which is an event or a fold."""

    at: int
    """The index of the row's event in the story. A fold has that of the first event from its start on."""
    thread: int
    text: str
    span: Span | None = None
    is_fold: bool = False
    started: int | None = None


def render_counterexample(failure: Failure, style: Style) -> list[str]:
    """The lines that show one failure: its verdict, its causes and its table of steps."""
    title = style.paint(failure.verdict, Style.RED) + style.paint(f": {failure.message}", Style.BOLD)
    steps = list(_steps(failure.story, style))
    return [title, *_causes(failure.story, style), *([""] if steps else []), *steps]


def _causes(story: Story, style: Style) -> Iterator[str]:
    """The lines that say what each thread involved was doing at the end, and what brought it there.

    Threads of which just the same would be said share their lines.
    """
    halt = story.ending
    assert halt
    callers = {report.thread: report.frames[1:] for report in halt.threads}
    accounts: list[tuple[int, list[str]]] = []
    for kind, thread, text, span, event in story.causes:
        where = style.paint(place(span), Style.BLUE)
        if kind == "wrote":
            said = style.visible(f"{thread_name(thread, halt)} {text}")
            accounts[-1][1].append(f"    {said} in step {(event or 0) + 1}, at {where}")
            continue
        lines = [style.visible(text), f"    at {_quoted_place(span, style)}"]
        frames = callers.get(thread, [])
        if kind == "fails" and len(frames) > 1:
            lines += render_stack(frames, style, "called from")
        elif frames and (kind == "fails" or (kind != "idle" and (len(frames) > 1 or thread == 1))):
            lines.append(f"    called from {_quoted_place(frames[0].span, style)}")
        accounts.append((thread, lines))
    alike: dict[tuple[str, ...], list[int]] = {}
    for thread, lines in accounts:
        alike.setdefault(tuple(lines), []).append(thread)
    for (text, *details), (first, *others) in alike.items():
        yield f"  {style.visible(thread_name(first, halt))} {text}"
        yield from details
        if others:
            yield style.visible(f"    The same goes for {_thread_names(others, halt)}.")


def _quoted_place(span: Span | None, style: Style) -> str:
    """A place, followed by its line of source."""
    where = style.paint(place(span), Style.BLUE)
    return f"{where}  {style.visible(source_line(span))}" if span else where


def _thread_names(threads: list[int], halt: Halt) -> str:
    """Several threads, such as "thread 2 (Barber.run) and threads 3 and 4 (Customer.run)"."""
    parts = []
    for title, group in groupby(threads, key=halt.titles.get):
        numbers = [str(number) for number in group]
        parts.append(f"thread{'s' * (len(numbers) > 1)} {joined(numbers)}{f' ({title})' if title else ''}")
    return joined(parts)


def _steps(story: Story, style: Style) -> Iterator[str]:
    """The lines of the table of steps, each with its thread, number, place and text."""
    halt = story.ending
    assert halt
    rows = list(_with_spawns_joined(_rows(story), halt))
    if not rows:
        return
    files = {shown_path(row.span.source.path) for row in rows if row.span}
    only_file = next(iter(files)) if len(files) == 1 else ""
    places = [_short_place(row.span, bool(only_file)) for row in rows]
    digits, place_width = len(str(len(story.events))), max(map(len, places))
    thread_width = max(len(thread_name(row.thread, halt)) for row in rows)
    yield style.visible(f"The steps that matter{f', in {only_file}' if only_file else ''}:")
    if earlier := story.left_out - sum(fold.left_out for fold in story.folds):
        yield style.visible(f"  … {earlier:,} earlier steps")
    cycle, previous = story.cycle_start, 0
    last_rows = {row.thread: row for row in rows if row.thread in story.ended}
    for row, where in zip(rows, places, strict=True):
        if cycle is not None and row.at >= cycle:
            yield style.paint("From here the steps can repeat for ever:", Style.YELLOW)
            cycle, previous = None, 0
        name = thread_name(row.thread, halt) if row.thread != previous else ""
        who = style.paint(name.ljust(thread_width), Style.BOLD)
        number = style.visible("…") if row.is_fold else str(row.at + 1)
        is_marked = not row.is_fold and row.at in story.decisive
        text = style.paint(row.text, Style.YELLOW) if is_marked else style.visible(row.text)
        if last_rows.get(row.thread) is row and (row.is_fold or story.events[row.at].rule != "val"):
            text += "; the thread then ends"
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
        _Row(index, event.thread, text=event.text, span=event.span, started=event.started)
        for index, event in enumerate(story.events)
        if index in story.decisive or not (index in folded or index in story.minor)
    ]
    return sorted(rows, key=lambda row: row.at)


def _with_spawns_joined(rows: list[_Row], halt: Halt) -> Iterator[_Row]:
    """The rows, with consecutive spawns by one thread joined into one such as "starts threads 2 and 3"."""
    for _, group in groupby(rows, key=lambda row: (row.thread, row.started is None)):
        run = list(group)
        if started := [row.started for row in run if row.started]:
            yield run[0]._replace(text=f"starts {_thread_names(started, halt)}")
        else:
            yield from run
