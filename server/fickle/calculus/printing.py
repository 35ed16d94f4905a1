"""Prints a reduction as text or as JSON. web/views/reduction-types.ts describes the JSON."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import PurePath
from typing import Any, NamedTuple

from ..project.targets import shown_path
from ..source.place import Span
from ..source.wording import count
from .records import Configuration, Kind, Part, Reduction, Step, Term

Json = dict[str, Any]
Locate = Callable[[Span], Json]
"""A function that gives the JSON keys for a place in the source."""
_WIDTH = 100


class Stretch(NamedTuple):
    """A stretch of a term's text that is printed in one style."""

    text: str
    kind: Kind
    is_redex: bool


def stretches(term: Term, thread: int | None) -> Iterator[Stretch]:
    """Flatten a term into its text from left to right, flagging what lies in the redex of `thread`."""
    pending: list[tuple[Term | str, Kind, bool]] = [(term, Kind.PLAIN, False)]
    while pending:
        piece, kind, is_redex = pending.pop()
        if isinstance(piece, str):
            yield Stretch(piece, kind, is_redex)
        else:
            is_redex |= thread is not None and piece.redex_of == thread
            pending += [(inner, piece.kind, is_redex) for inner in reversed(piece.pieces)]


def pages(reduction: Reduction) -> Iterator[tuple[list[Part], Step | None, str]]:
    """Yield for each configuration the parts to print, the step that follows it, and that step's caption.

    A part is printed if it has changed or holds the redex. The last configuration has no step after it, and
    also shows every part that is not empty.
    """
    steps = reduction.steps
    names_threads = any(thread != 1 for step in steps for thread in (step.thread, *step.after.movable))
    names_files = len({step.span.source.path for step in steps if step.span}) > 1
    shown = pairwise([Configuration(()), reduction.start, *[step.after for step in steps]])
    for number, ((before, now), step) in enumerate(zip(shown, [*steps, None], strict=True), 1):
        earlier_texts = {part.label: _entry_texts(part) for part in before.parts}
        thread = step and step.thread
        parts = [
            part
            for part in now.parts
            if (step is None and part.entries)
            or _entry_texts(part) != earlier_texts.get(part.label, [])
            or any(one.is_redex for entry in part.entries for one in stretches(entry.term, thread))
        ]
        yield parts, step, _caption(number, step, names_threads, names_files) if step else ""


def _entry_texts(part: Part) -> list[tuple[str, str]]:
    """List the key and the plain text of each entry, by which two parts can be compared."""
    return [(key, "".join(one.text for one in stretches(term, None))) for key, term in part.entries]


def _caption(number: int, step: Step, names_threads: bool, names_files: bool) -> str:
    """Write the notes that follow a rule's name, such as `ours, step 3, thread 2, line 7`."""
    notes = [
        *["ours"] * step.is_ours,
        *[f"via ({rule})" for rule in step.via],
        f"step {number}",
        *[f"thread {step.thread}"] * names_threads,
        *([_line_note(step.span, names_files)] if step.span else []),
        *([] if step.printed is None else [f"prints {step.printed}".replace("\n", "\\n")]),
    ]
    return ", ".join(notes)


def _line_note(span: Span, names_file: bool) -> str:
    """Write `line 7`, or `line 7 of folder/file` if `names_file` is set."""
    line = f"line {span.source.text.position(span.start)[0] + 1}"
    return f"{line} of {'/'.join(PurePath(shown_path(span.source.path)).parts[-2:])}" if names_file else line


def closing_line(reduction: Reduction) -> str:
    """Write the verdict and its message, and the number of steps unless the reduction is incomplete."""
    verdict, message, _ = reduction.ending
    return f"{verdict}: {message}" + f" ({count(len(reduction.steps), 'step')})" * (verdict != "incomplete")


def as_text(reduction: Reduction) -> str:
    legend = f"{reduction.calculus}. The next redex is «marked». A part that is left out has not changed."
    lines = [legend, ""]
    width = max((len(part.label) for part in reduction.start.parts), default=0)
    for parts, step, caption in pages(reduction):
        for label, entries in parts:
            rows = [(key, _with_redex_marked(term, step and step.thread)) for key, term in entries]
            for index, (key, text) in enumerate(rows or [("", "none")]):
                lines += _wrapped(f"    {'' if index else label:<{width}}  {key}{'  ' * bool(key)}", text)
        if step:
            lines.append(f"→ ({step.rule})  {caption}")
            lines += [line for premise in step.premises for line in _wrapped("  since ", premise)]
    return "\n".join([*lines, "", closing_line(reduction), ""])


def _with_redex_marked(term: Term, thread: int | None) -> str:
    """Write a term as text, with the redex of `thread` between « and »."""
    pieces, is_open = [], False
    for text, _, is_redex in stretches(term, thread):
        pieces += ["" if is_redex == is_open else "«" if is_redex else "»", text]
        is_open = is_redex
    return "".join(pieces) + "»" * is_open


def _wrapped(head: str, text: str) -> list[str]:
    """Break `text` at spaces into lines. The first begins with `head`, and the rest are indented past it."""
    first, *words = text.split(" ")
    lines = [head + first]
    for word in words:
        if word and len(lines[-1]) + len(word) >= _WIDTH:
            lines.append(" " * (len(head) + 1))
        lines[-1] += f" {word}"
    return lines


def _line_and_column(span: Span) -> Json:
    """Give a span's path, line and column as JSON keys, counted from 1 as in error messages."""
    line, column = span.source.text.position(span.start)
    return {"path": shown_path(span.source.path), "line": line + 1, "column": column + 1}


def as_json(reduction: Reduction, locate: Locate = _line_and_column) -> Json:
    """Give a reduction as JSON data, in which `locate` supplies the keys for each place in the source."""
    verdict, message, span = reduction.ending
    return {
        "calculus": reduction.calculus,
        "start": _configuration_json(reduction.start, locate),
        "steps": [_step_json(step, locate) for step in reduction.steps],
        "ending": {"verdict": str(verdict), "message": message, **_location_keys(span, locate)},
    }


def _step_json(step: Step, locate: Locate) -> Json:
    found = {
        "rule": step.rule,
        "ours": step.is_ours,
        "thread": step.thread,
        **_location_keys(step.span, locate),
    }
    if step.via:
        found["via"] = list(step.via)
    if step.premises:
        found["premises"] = list(step.premises)
    if step.printed is not None:
        found["printed"] = step.printed
    return found | {"after": _configuration_json(step.after, locate)}


def _configuration_json(shown: Configuration, locate: Locate) -> Json:
    parts = [
        {"label": label, "entries": [{"key": key, "term": _term_json(term, locate)} for key, term in entries]}
        for label, entries in shown.parts
    ]
    return {"parts": parts, "movable": list(shown.movable)}


def _term_json(term: Term, locate: Locate) -> Json:
    found: Json = {
        "pieces": [piece if isinstance(piece, str) else _term_json(piece, locate) for piece in term.pieces]
    }
    if term.kind is not Kind.PLAIN:
        found["kind"] = str(term.kind)
    if term.redex_of is not None:
        found["redexOf"] = term.redex_of
    return found | _location_keys(term.span, locate)


def _location_keys(span: Span | None, locate: Locate) -> Json:
    """Give the JSON keys for a span, or no keys if there is no span."""
    return {} if span is None else locate(span)
