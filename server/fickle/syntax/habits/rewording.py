"""The habits that parse. They change what an error says, but never make or hide a file's only one."""

from __future__ import annotations

from ...source.codes import Code, Severity
from ...source.diagnostic import Diagnostic
from ...source.dialect import Dialect
from ...source.place import Source
from .code import JavaText
from .habit import Rewrite, Stage
from .table import HABITS

_LARGEST_HINTED = 30_000
"""In bytes. Hints are sought at every keystroke, in the whole text."""
_MISSING = (Code.UNKNOWN_CLASS, Code.UNKNOWN_NAME, Code.UNKNOWN_MEMBER, Code.THIS_UNAVAILABLE)
_HINTS = [habit for habit in HABITS if habit.stage is Stage.ACCEPTED]
_CHECKED = [habit for habit in HABITS if habit.stage is Stage.CHECKER]


def with_habits(file: Source, diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """They are that file's, settled."""
    return _without_consequences(_reworded(file, diagnostics)) + _hints(file)


def _without_consequences(diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """Without the errors about names that Java would have, or about the text that stood in for a habit."""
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
        if one.code in _MISSING and not _declares(one) and one.span.text in declared:
            return True
        is_inserted = one.span.start == one.span.end or not isinstance(one.remedy, Rewrite)
        return (
            one.code is not Code.SYNTAX_ERROR and is_inserted and any(one.span.start in at for at in replaced)
        )

    return [one for one in diagnostics if not follows(one)] if declared or replaced else diagnostics


def _declares(one: Diagnostic) -> bool:
    return isinstance(one.remedy, Rewrite) and bool(one.remedy.declares)


def _reworded(file: Source, diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    text, code = file.text, None
    errors = {
        index: text.data[text.line_span(text.line_of(one.span.start))[0] : one.span.end + 80][-400:]
        for index, one in enumerate(diagnostics)
        if one.severity is Severity.ERROR and one.code is not Code.SYNTAX_ERROR
    }
    found: dict[int, Diagnostic | None] = dict(enumerate(diagnostics))
    said: set[tuple[str, int]] = set()
    for habit in _CHECKED if errors else ():
        suspects = {
            index: one
            for index, near in errors.items()
            if ((one := diagnostics[index]).code in habit.causes or one.fact in habit.causes)
            and habit.is_cued(near)
        }
        if not suspects:
            continue
        code = code or JavaText(text.data)
        for use in habit.uses(code):
            for index in [at for at, one in suspects.items() if use.start <= one.span.start < use.end]:
                key = habit.construct, use.start if use.fix else text.line_span(text.line_of(use.start))[0]
                error = suspects.pop(index)
                found[index] = None if key in said else habit.diagnostic(error.code, file, use)
                said.add(key)
                del errors[index]
    return [one for one in found.values() if one]


def _hints(file: Source) -> list[Diagnostic]:
    data = file.text.data
    cued = [habit for habit in _HINTS if habit.is_cued(data)] if len(data) <= _LARGEST_HINTED else []
    if file.dialect is Dialect.STATEJ:  # Its `boolean` starts as Java's does.
        cued = [habit for habit in cued if habit.cues != "boolean"]
    if not cued:
        return []
    code = JavaText(data)
    return [habit.diagnostic(Code.JAVA_MEANING, file, use) for habit in cued for use in habit.uses(code)]
