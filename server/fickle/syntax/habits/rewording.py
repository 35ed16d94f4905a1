"""Reports the habits that parse. They never hide a file's only error, and only a refused habit adds one."""

from __future__ import annotations

import re

from ...source.codes import Code, Severity
from ...source.diagnostic import Diagnostic
from ...source.place import Source
from .code import JavaText
from .habit import Rewrite, Stage
from .table import HABITS, PRINTLN

_LARGEST_HINTED = 30_000
"""The most bytes in a file that gets hints. They are sought in the whole text at every keystroke."""
_MISSING = (Code.UNKNOWN_CLASS, Code.UNKNOWN_NAME, Code.UNKNOWN_MEMBER, Code.THIS_UNAVAILABLE)
_MISTYPED = (Code.TYPE_MISMATCH, Code.UNKNOWN_MEMBER)
_HINTS = [habit for habit in HABITS if habit.stage is Stage.ACCEPTED]
_CHECKED = [habit for habit in HABITS if habit.stage is Stage.CHECKER]
_REFUSED = [habit for habit in HABITS if habit.stage is Stage.REFUSED]


def with_habits(file: Source, diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """Give a file's diagnostics with the habits' words in place of the errors that they cause, and with their
    hints added.

    Errors that only follow from a habit are dropped. The diagnostics must all belong to `file`, and be
    settled.
    """
    return _with_refusals(file, _without_consequences(_reworded(file, diagnostics))) + _hints(file)


def every_println(file: Source) -> list[Diagnostic]:
    """Give a diagnostic for each `System.out.println`, even in code that the checker has not seen.

    No class has a static field, so the call can be right only if `System` is a variable. There are none then.
    """
    code = JavaText(file.text.data)
    if re.search(r"\bSystem\b(?!\s*\.)", code.text):
        return []
    return [PRINTLN.diagnostic(Code.UNKNOWN_NAME, file, use) for use in PRINTLN.uses(code)]


def _with_refusals(file: Source, diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """Add an error for each use of a habit that the checker accepts, but with a meaning that nobody wants.

    The later errors that come from the wrong type of the variable that it declares are dropped.
    """
    data = file.text.data
    for habit in (one for one in _REFUSED if one.applies_to(file)):
        # Searching the bare text first spares masking a large file at every keystroke.
        for use in habit.uses(JavaText(data)) if re.search(habit.pattern.encode(), data) else ():
            names = "|".join(use.declares).encode()
            operands = re.compile(rb"\b(?:%s)\s*(?:\[|\.length)" % names).finditer(data, use.end)
            places = {at for one in operands for at in range(*one.span())}
            diagnostics = [
                one for one in diagnostics if one.code not in _MISTYPED or one.span.start not in places
            ]
            diagnostics.append(habit.diagnostic(Code.TYPE_MISMATCH, file, use))
    return diagnostics


def _without_consequences(diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """Drop the errors about names that a habit would declare in Java, and about text that replaced a habit
    for the parser.
    """
    declared: set[str] = set()
    replaced: list[range] = []
    for one in diagnostics:
        if isinstance(one.remedy, Rewrite):
            declared.update(one.remedy.declares)
            _, start, end = one.span
            if one.code is Code.SYNTAX_ERROR:
                points = [start + at for at, _, _ in one.remedy.changes]
                replaced += [range(start, end), *(range(at, at + 1) for at in points)]

    def follows(one: Diagnostic) -> bool:
        """Whether a diagnostic is such a consequence of a habit."""
        rewrite = one.remedy if isinstance(one.remedy, Rewrite) else None
        if one.code in _MISSING and not (rewrite and rewrite.declares) and one.span.text in declared:
            return True
        may_follow = one.code is not Code.SYNTAX_ERROR and (rewrite is None or one.span.start == one.span.end)
        return may_follow and any(one.span.start in at for at in replaced)

    return [one for one in diagnostics if not follows(one)] if declared or replaced else diagnostics


def _reworded(file: Source, diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """Replace each error that a habit causes by that habit's diagnostic, which keeps the
    error's code.

    A use is reported once however many errors it causes, and a habit with no fix once on a line.
    """
    text, code = file.text, None
    # A cue is sought on the error's line and a little past the error, but never in all of a huge line.
    text_near_error = {
        index: text.data[text.line_span(text.line_of(one.span.start))[0] : one.span.end + 80][-400:]
        for index, one in enumerate(diagnostics)
        if one.severity is Severity.ERROR
    }
    found: dict[int, Diagnostic | None] = dict(enumerate(diagnostics))
    said: set[tuple[str, int]] = set()
    for habit in _CHECKED if text_near_error else ():
        caused = [index for index in text_near_error if habit.may_cause(diagnostics[index])]
        suspects = {index: diagnostics[index] for index in caused if habit.is_cued(text_near_error[index])}
        if not suspects or not habit.applies_to(file):
            continue
        code = code or JavaText(text.data)
        for use in habit.uses(code):
            for index in [at for at, one in suspects.items() if use.start <= one.span.start < use.end]:
                key = habit.construct, use.start if use.fix else text.line_span(text.line_of(use.start))[0]
                error = suspects.pop(index)
                found[index] = None if key in said else habit.diagnostic(error.code, file, use)
                said.add(key)
                del text_near_error[index]
    return [one for one in found.values() if one]


def _hints(file: Source) -> list[Diagnostic]:
    """Give a hint for each use of a habit that is accepted but does not mean what it does in Java."""
    data = file.text.data
    hints = [habit for habit in _HINTS if habit.applies_to(file)]
    cued = [habit for habit in hints if habit.is_cued(data)] if len(data) <= _LARGEST_HINTED else []
    if not cued:
        return []
    code = JavaText(data)
    return [habit.diagnostic(Code.JAVA_MEANING, file, use) for habit in cued for use in habit.uses(code)]
