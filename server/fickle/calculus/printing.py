"""A reduction as text and as JSON. web/views/reduction-types.ts describes the JSON."""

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
_WIDTH = 100


class Run(NamedTuple):
    text: str
    kind: Kind
    is_redex: bool


def runs(term: Term, thread: int | None) -> Iterator[Run]:
    """Its text from left to right, with one thread's redex marked."""
    pending: list[tuple[Term | str, Kind, bool]] = [(term, Kind.PLAIN, False)]
    while pending:
        piece, kind, is_redex = pending.pop()
        if isinstance(piece, str):
            yield Run(piece, kind, is_redex)
        else:
            is_redex |= thread is not None and piece.redex_of == thread
            pending += [(inner, piece.kind, is_redex) for inner in reversed(piece.pieces)]


def pages(reduction: Reduction) -> Iterator[tuple[list[Part], Step | None]]:
    """Each configuration's parts that have changed or hold the redex, with the step that follows it."""
    shown = [Configuration(()), reduction.start, *[step.after for step in reduction.steps]]
    for (before, now), step in zip(pairwise(shown), [*reduction.steps, None], strict=True):
        was = {part.label: _plain(part) for part in before.parts}
        thread = step and step.thread
        parts = [
            part
            for part in now.parts
            if (step is None and part.entries)
            or _plain(part) != was.get(part.label, [])
            or any(run.is_redex for entry in part.entries for run in runs(entry.term, thread))
        ]
        yield parts, step


def _plain(part: Part) -> list[tuple[str, str]]:
    return [(key, "".join(run.text for run in runs(term, None))) for key, term in part.entries]


def caption(number: int, step: Step, names_threads: bool, names_files: bool) -> str:
    """What stands after the rule's name."""
    notes = [
        *["ours"] * step.is_ours,
        *[f"via ({rule})" for rule in step.via],
        f"step {number}",
        *[f"thread {step.thread}"] * names_threads,
        *([_line(step.span, names_files)] if step.span else []),
        *([] if step.printed is None else [f"prints {step.printed}".replace("\n", "\\n")]),
    ]
    return ", ".join(notes)


def _line(span: Span, names_file: bool) -> str:
    line = f"line {span.source.text.position(span.start)[0] + 1}"
    return f"{line} of {'/'.join(PurePath(shown_path(span.source.path)).parts[-2:])}" if names_file else line


def has_files(reduction: Reduction) -> bool:
    return len({step.span.source.path for step in reduction.steps if step.span}) > 1


def has_threads(reduction: Reduction) -> bool:
    return any(thread != 1 for step in reduction.steps for thread in (step.thread, *step.after.movable))


def last_words(reduction: Reduction) -> str:
    verdict, message, _ = reduction.ending
    return f"{verdict}: {message}" + f" ({count(len(reduction.steps), 'step')})" * (verdict != "incomplete")


def as_text(reduction: Reduction) -> str:
    lines = [
        f"{reduction.calculus}. The next redex is «marked». A part that is left out has not changed.",
        "",
    ]
    names = has_threads(reduction), has_files(reduction)
    width = max((len(part.label) for part in reduction.start.parts), default=0)
    for number, (parts, step) in enumerate(pages(reduction), 1):
        for label, entries in parts:
            rows = [(key, _marked(term, step and step.thread)) for key, term in entries] or [("", "none")]
            for index, (key, text) in enumerate(rows):
                lines += _wrapped(f"    {'' if index else label:<{width}}  {key}{'  ' * bool(key)}", text)
        if step:
            lines.append(f"→ ({step.rule})  {caption(number, step, *names)}")
            lines += [line for premise in step.premises for line in _wrapped("  since ", premise)]
    return "\n".join([*lines, "", last_words(reduction), ""])


def _marked(term: Term, thread: int | None) -> str:
    pieces, is_open = [], False
    for text, _, is_redex in runs(term, thread):
        pieces += ["" if is_redex == is_open else "«" if is_redex else "»", text]
        is_open = is_redex
    return "".join(pieces) + "»" * is_open


def _wrapped(head: str, text: str) -> list[str]:
    first, *words = text.split(" ")
    lines = [head + first]
    for word in words:
        if word and len(lines[-1]) + len(word) >= _WIDTH:
            lines.append(" " * (len(head) + 1))
        lines[-1] += f" {word}"
    return lines


def _as_in_messages(span: Span) -> Json:
    line, column = span.source.text.position(span.start)
    return {"path": shown_path(span.source.path), "line": line + 1, "column": column + 1}


def as_json(reduction: Reduction, locate: Locate = _as_in_messages) -> Json:
    verdict, message, span = reduction.ending
    return {
        "calculus": reduction.calculus,
        "start": _configuration(reduction.start, locate),
        "steps": [_step(step, locate) for step in reduction.steps],
        "ending": {"verdict": str(verdict), "message": message, **_located(span, locate)},
    }


def _step(step: Step, locate: Locate) -> Json:
    found = {"rule": step.rule, "ours": step.is_ours, "thread": step.thread, **_located(step.span, locate)}
    if step.via:
        found["via"] = list(step.via)
    if step.premises:
        found["premises"] = list(step.premises)
    if step.printed is not None:
        found["printed"] = step.printed
    return found | {"after": _configuration(step.after, locate)}


def _configuration(shown: Configuration, locate: Locate) -> Json:
    parts = [
        {"label": label, "entries": [{"key": key, "term": _term(term, locate)} for key, term in entries]}
        for label, entries in shown.parts
    ]
    return {"parts": parts, "movable": list(shown.movable)}


def _term(term: Term, locate: Locate) -> Json:
    found: Json = {
        "pieces": [piece if isinstance(piece, str) else _term(piece, locate) for piece in term.pieces]
    }
    if term.kind is not Kind.PLAIN:
        found["kind"] = str(term.kind)
    if term.redex_of is not None:
        found["redexOf"] = term.redex_of
    return found | _located(term.span, locate)


def _located(span: Span | None, locate: Locate) -> Json:
    return {} if span is None else locate(span)
