"""Completes the words of a mark, such as `//~ explore ok --no-sync`. They are the same in every dialect."""

from __future__ import annotations

from ....project.analysis import Analysis
from ....source.codes import Code, Severity
from ....source.place import Span
from ....source.text import encode
from ....syntax.expectations import EXPLORE, OPTIONS, PRINTS, RUN, SWITCHES, VERDICTS
from ....syntax.marks import MARK_START, MAY_WAIT, THREADS, marks_in
from ....syntax.tokens import LINE_COMMENT_START
from ...records import Completion, CompletionKind, Completions

_MEANINGS = {
    PRINTS: "expects the next line of the output",
    RUN: "expects a verdict of one run",
    EXPLORE: "expects a verdict of the search of all schedules",
    MAY_WAIT: "lets a thread wait on this line for ever",
    THREADS: "chooses the thread of each of a reduction's first steps",
    "ok": "nothing fails",
    "exception": "an exception is not caught",
    "assertion": "an assertion is false",
    "stuck": "no rule lets a thread go on, as when a member is missing",
    "deadlock": "all the threads that are left wait for ever",
    "hang": "some thread can never finish",
    "starvation": "a thread may never get further while others run; needs --starvation",
    "--seed": "chooses the schedule by a number",
    "--no-sync": "switches off γ",
    "--unchecked": "goes ahead despite type errors",
    "--starvation": "also looks for starvation",
    "--may-wait": "excuses every wait for a Class.method",
    "--max-steps": "stops after so many steps",
    "--max-states": "stops after so many states",
}


def completions_in_mark(analysis: Analysis, path: str, offset: int) -> Completions | None:
    """Give what can be written at `offset`, or None if that is not among the words of a mark."""
    source = analysis.source(path)
    if source is None or source.dialect is None:
        return None
    text = source.text
    if MARK_START not in text.line(text.line_of(offset)):
        return None
    mark = next((one for one in marks_in(text) if one.start + len(MARK_START) <= offset <= one.end), None)
    if mark is None:
        return None
    before = text.slice(mark.start + len(MARK_START), offset)
    words = before.split()
    typed = words.pop() if before[-1:].strip() else ""
    if LINE_COMMENT_START in before or words[:1] in ([PRINTS], [MAY_WAIT], [THREADS]):
        return None
    if words and words[0] in VERDICTS:
        items = [*map(_word, _next_in_trial(words))]
    else:
        items = _codes(analysis, path, text.line_of(offset))
        items += [] if words else map(_word, (PRINTS, RUN, EXPLORE, MAY_WAIT, THREADS))
    replaces = Span(source, offset - len(encode(typed)), offset)
    if [item.label for item in items if item.label.startswith(typed)] == [typed]:
        # The word is finished, so a list would only take the Enter that ends the line.
        return Completions([], replaces, is_incomplete=True)
    if not before:
        items = [item._replace(plain=f" {item.label}") for item in items]
    return Completions(sorted(items, key=lambda item: item.kind), replaces, is_incomplete=False)


def _word(word: str) -> Completion:
    return Completion(word, CompletionKind.KEYWORD, _MEANINGS[word])


def _next_in_trial(words: list[str]) -> list[str]:
    """Give the verdicts or options that can follow these words, of which the first is `run` or `explore`."""
    command, last = words[0], words[-1]
    if len(words) == 1:
        return list(VERDICTS[command])
    if last in OPTIONS[command] and last not in SWITCHES:
        return []
    given = {word.partition("=")[0] for word in words} - {"--may-wait"}
    return [option for option in OPTIONS[command] if option not in given]


def _codes(analysis: Analysis, path: str, line: int) -> list[Completion]:
    """Give the code of every error and warning. Those reported on this line, counted from 0, rank first."""
    here = {one.code: one.message for one in analysis.diagnostics(path) if one.span.line_number == line + 1}
    return [
        Completion(code.value, CompletionKind.REPORTED_CODE, here[code])
        if code in here
        else Completion(code.value, CompletionKind.CODE, f"expects this {code.severity.value} on this line")
        for code in Code
        if code.severity is not Severity.HINT
    ]
