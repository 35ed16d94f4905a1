"""Prints a reduction as text or as JSON. web/views/reduction-types.ts describes the JSON."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import PurePath
from typing import Any, NamedTuple

from ..project.targets import shown_path
from ..source.place import Span
from ..source.wording import count, joined
from .records import Configuration, Entry, Kind, Part, Reduction, Step, Term, Typing
from .writing import keyword, word

Json = dict[str, Any]
Locate = Callable[[Span], Json]
"""A function that gives the JSON keys for a place in the source."""
_WIDTH = 100
TYPING = "typing"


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
    also shows every part that is not empty. A configuration's typing is always printed, as its last part.
    """
    steps = reduction.steps
    names_threads = any(thread != 1 for step in steps for thread in (step.thread, *step.after.movable))
    names_files = len({step.span.source.path for step in steps if step.span}) > 1
    shown = pairwise([Configuration(()), *reduction.configurations()])
    first_break = reduction.first_break()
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
        if now.typing:
            parts.append(_typing_part(now.typing, is_first_break=number - 1 == first_break))
        caption = _caption(number, step, names_threads, names_files) if step else ""
        yield parts, step, caption + ", breaks the invariant" * (number == first_break)


def _typing_part(typing: Typing, is_first_break: bool) -> Part:
    """Lay out a typing as a part, with its judgements first and then whether the invariant holds."""
    if typing.holds:
        verdict = word("the invariant holds")
    elif typing.holds is None:
        verdict = word(f"not judged: {typing.reason}")
    else:
        mark = "✗ the invariant first breaks here" if is_first_break else "✗ the invariant fails"
        verdict = Term((keyword(mark), f": {typing.reason}"))
    return Part(TYPING, tuple(Entry("", term) for term in [*map(word, typing.lines), verdict]))


def _entry_texts(part: Part) -> list[tuple[str, str, str]]:
    """List the key, the plain text and the wait of each entry, by which two parts can be compared."""
    return [
        (key, "".join(one.text for one in stretches(term, None)), waits_for)
        for key, term, waits_for in part.entries
    ]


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


def summary(reduction: Reduction) -> list[str]:
    """Give the closing sentences, on a mark that was followed, on the invariant, and on the rules used."""
    marked = f"The mark //~ threads chose who takes the first {count(reduction.marked_steps, 'step')}."
    return [
        *[marked] * bool(reduction.marked_steps),
        *_typing_summary(reduction),
        _rules_summary(reduction.steps),
    ]


def _typing_summary(reduction: Reduction) -> list[str]:
    """Give the sentence on where the invariant held or first broke, or none if nothing was typed."""
    typings = [one.typing for one in reduction.configurations()]
    if (number := reduction.first_break()) is not None and (broken := typings[number]):
        where = f"first breaks at step {number}" if number else "fails from the start"
        return [f"The invariant {where}: {broken.reason}."]
    verdicts = [one.holds for one in typings if one]
    if None not in verdicts:
        return ["The invariant holds in every configuration."] if verdicts else []
    if True not in verdicts:
        return ["No configuration is judged, since the paper's rules do not cover them."]
    held = f"{verdicts.count(True)} of the {len(verdicts)} configurations"
    return [f"The invariant holds in {held}. The paper's rules do not cover the rest."]


def _rules_summary(steps: tuple[Step, ...]) -> str:
    """Give the sentence on which rules of ours the steps use, and in how many steps."""
    ours = [f"({step.rule})" for step in steps if step.is_ours]
    if not ours:
        return "This reduction uses only the paper's rules."
    share = f"{len(ours)} of its {count(len(steps), 'step')}"
    return f"This reduction uses rules of ours in {share}: {joined([*dict.fromkeys(ours)])}."


def closing_line(reduction: Reduction) -> str:
    """Write the verdict and its message, and the number of steps unless the reduction is incomplete."""
    verdict, message, _ = reduction.ending
    return f"{verdict}: {message}" + f" ({count(len(reduction.steps), 'step')})" * (verdict != "incomplete")


def as_text(reduction: Reduction) -> str:
    legend = f"{reduction.calculus}. The next redex is «marked». A part that is left out has not changed."
    lines = [legend, ""]
    labels = [part.label for part in reduction.start.parts] + [TYPING] * bool(reduction.start.typing)
    width = max(map(len, labels), default=0)
    for parts, step, caption in pages(reduction):
        for label, entries in parts:
            for index, (key, term, waits_for) in enumerate(entries or [Entry("", word("none"))]):
                head = f"    {'' if index else label:<{width}}  {key}{'  ' * bool(key)}"
                lines += _wrapped(head, _with_redex_marked(term, step and step.thread))
                lines += _wrapped(" " * len(head), f"waits for {waits_for}") if waits_for else []
        if step:
            lines.append(f"→ ({step.rule})  {caption}")
            lines += [line for premise in step.premises for line in _wrapped("  since ", premise)]
            lines += _wrapped("  ours, as ", step.departure) if step.departure else []
    closing = [line for sentence in summary(reduction) for line in _wrapped("", sentence)]
    return "\n".join([*lines, "", *closing, closing_line(reduction), ""])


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
    for following in words:
        if following and len(lines[-1]) + len(following) >= _WIDTH:
            lines.append(" " * (len(head) + 1))
        lines[-1] += f" {following}"
    return lines


def _line_and_column(span: Span) -> Json:
    """Give a span's path, line and column as JSON keys, counted from 1 as in error messages."""
    line, column = span.source.text.position(span.start)
    return {"path": shown_path(span.source.path), "line": line + 1, "column": column + 1}


def as_json(reduction: Reduction, locate: Locate = _line_and_column) -> Json:
    """Give a reduction as JSON data, in which `locate` supplies the keys for each place in the source."""
    verdict, message, span = reduction.ending
    found = {
        "calculus": reduction.calculus,
        "start": _configuration_json(reduction.start, locate),
        "steps": [_step_json(step, locate) for step in reduction.steps],
        "ending": {"verdict": str(verdict), "message": message, **_location_keys(span, locate)},
        "onlyPapersRules": not any(step.is_ours for step in reduction.steps),
        "summary": summary(reduction),
    }
    return found | {"firstBreak": reduction.first_break()} if reduction.start.typing else found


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
    if step.departure:
        found["departure"] = step.departure
    if step.in_cms:
        found["inCms"] = {"lines": list(step.in_cms.lines), "match": step.in_cms.match}
    if step.printed is not None:
        found["printed"] = step.printed
    return found | {"after": _configuration_json(step.after, locate)}


def _configuration_json(shown: Configuration, locate: Locate) -> Json:
    parts = [
        {"label": label, "entries": [_entry_json(entry, locate) for entry in entries]}
        for label, entries in shown.parts
    ]
    found: Json = {"parts": parts, "movable": list(shown.movable)}
    if typing := shown.typing:
        found["typing"] = {"holds": typing.holds, "lines": list(typing.lines)}
        if typing.reason:
            found["typing"]["reason"] = typing.reason
    return found


def _entry_json(entry: Entry, locate: Locate) -> Json:
    found = {"key": entry.key, "term": _term_json(entry.term, locate)}
    return found | {"waitsFor": entry.waits_for} if entry.waits_for else found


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
