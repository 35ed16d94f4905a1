"""Edits tried out on the analysis and taken back, to learn what they would do to the program."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ...project.analysis import Analysis
from ...source.codes import Code, Severity
from ...source.diagnostic import Diagnostic
from ...source.place import Source, Span
from ...source.text import Text, decode, encode
from ..records import Edit


class Origin(NamedTuple):
    """A place as it was before any edit. All of a replaced range has the offset of its start."""

    path: str
    offset: int


def edited(text: Text, edits: Iterable[Edit]) -> Text:
    """The edits are of one file, and do not overlap."""
    parts, done = [], 0
    for (_, start, end), new in sorted(edits, key=lambda edit: edit.span[1:]):
        parts += [text.data[done:start], encode(new)]
        done = end
    return Text(b"".join([*parts, text.data[done:]]))


class _Patch(NamedTuple):
    """A range of the original text, and the range of the current text that has replaced it."""

    old_start: int
    old_end: int
    start: int
    end: int


class _File:
    def __init__(self, source: Source, is_open: bool) -> None:
        self.source = source
        self.is_open = is_open
        self.original = self.text = source.text
        self.patches: list[_Patch] = []

    def apply(self, edits: list[Edit]) -> None:
        """Each run of edits and earlier patches that touch one another becomes one patch."""
        pieces = [
            (e.span.start, e.span.end, 0, len(encode(e.text)) - (e.span.end - e.span.start)) for e in edits
        ]
        pieces += [(p.start, p.end, (p.end - p.start) - (p.old_end - p.old_start), 0) for p in self.patches]
        self.patches, earlier, now, reach = [], 0, 0, -1
        for start, end, grown_earlier, grows_now in sorted(pieces):
            joined = self.patches.pop() if start <= reach else None
            old_start, new_start = (
                (joined.old_start, joined.start) if joined else (start - earlier, start + now)
            )
            earlier, now, reach = earlier + grown_earlier, now + grows_now, max(reach, end)
            self.patches.append(_Patch(old_start, reach - earlier, new_start, reach + now))
        self.text = edited(self.text, edits)

    def original_offset(self, offset: int) -> int:
        index = bisect_right(self.patches, offset, key=lambda patch: patch.start)
        if index == 0:
            return offset
        patch = self.patches[index - 1]
        return patch.old_start if offset < patch.end else patch.old_end + offset - patch.end

    def snapped(self, original: int) -> int:
        index = bisect_left(self.patches, original + 1, key=lambda patch: patch.old_end)
        return min(original, self.patches[index].old_start) if index < len(self.patches) else original


class Draft:
    """Made by `drafting`. Symbols and spans found before an `apply` are not good after it."""

    def __init__(self, analysis: Analysis, watched: list[str]) -> None:
        self._analysis = analysis
        self._watched = watched
        self._files: dict[str, _File] = {}
        self._errors: list[Diagnostic] | None = None
        self._before = [(self.origin(error.span), error.code, error.message) for error in self.errors()]

    def apply(self, edits: Iterable[Edit]) -> None:
        """Their spans are in the text as it now is."""
        by_source: dict[Source, list[Edit]] = {}
        for edit in dict.fromkeys(edits):
            by_source.setdefault(edit.span.source, []).append(edit)
        for source, its_edits in by_source.items():
            is_open = source.path in self._analysis.files.buffers
            file = self._files.setdefault(source.path, _File(source, is_open))
            file.apply(its_edits)
            self._analysis.open(source.path, file.text)
        self._errors = None

    def edits(self) -> list[Edit]:
        """All that has been applied, as edits of the original text."""
        return [
            Edit(
                Span(file.source, patch.old_start, patch.old_end),
                decode(file.text.data[patch.start : patch.end]),
            )
            for _, file in sorted(self._files.items())
            for patch in file.patches
        ]

    def origin(self, span: Span) -> Origin:
        file = self._files.get(span.source.path)
        return Origin(span.source.path, file.original_offset(span.start) if file else span.start)

    def errors(self) -> list[Diagnostic]:
        """In the watched files."""
        if self._errors is None:
            found = [one for path in self._watched for one in self._analysis.diagnostics(path)]
            self._errors = [one for one in found if one.severity is Severity.ERROR]
        return self._errors

    def new_errors(self, reworded_too: bool = False) -> list[Diagnostic]:
        """Those whose code did not stand at their place before."""
        known: dict[tuple[Origin, Code], set[str]] = {}
        for (path, offset), code, message in self._before:
            origin = Origin(path, self._files[path].snapped(offset) if path in self._files else offset)
            known.setdefault((origin, code), set()).add(message)
        return [
            error
            for error in self.errors()
            if (messages := known.get((self.origin(error.span), error.code))) is None
            or (reworded_too and error.message not in messages)
        ]

    def take_back(self) -> None:
        for path, file in self._files.items():
            self._analysis.open(path, file.original)
            if not file.is_open:
                self._analysis.files.close_unread(path)
        for path in self._files:
            self._analysis.group(path)


@contextmanager
def drafting(analysis: Analysis, watched: Iterable[str]) -> Iterator[Draft]:
    """Afterwards every text is as it was, so spans are good again; symbols have to be looked up anew."""
    draft, revision = Draft(analysis, sorted(watched)), analysis.revision
    try:
        yield draft
    finally:
        draft.take_back()
        analysis.revision = revision
