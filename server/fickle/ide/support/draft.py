"""Trying edits out on the analysis and taking them back, to learn what they would do to the program.

A *draft* applies edits in rounds, and each round's offsets count in the text that the rounds before it left.
A *patch* pairs a range of the original text with the range of the current text that has replaced it. Edits
that touch each other or an earlier patch merge into one patch. The patches give all the rounds as one set of
edits, and lead from a place in the current text back to its *origin* in the original, so that errors and
names can be compared before and after.

    round                 text         patches (original → current)
                          int a, b;
    `a` to `one`          int one, b;  4..5 → 4..7
    `e, b` to `ly`        int only;    4..8 → 4..8

After the first round, `b` at offset 9 has the origin 7. After the second, the draft amounts to one edit,
which puts `only` in the place of `a, b`.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ...check.model.remedies import AddThrows, GrowEffect
from ...project.analysis import Analysis
from ...source.codes import Code, Severity
from ...source.diagnostic import Diagnostic
from ...source.place import Source, Span
from ...source.text import Text, decode, encode
from ..records import Edit


class Origin(NamedTuple):
    """A place as it was before any edit. All of a patch's new text has the origin of the patch's start."""

    path: str
    offset: int


def edited(text: Text, edits: Iterable[Edit]) -> Text:
    """Give a text with some edits applied. They must all belong to that text, and must not overlap."""
    parts, done = [], 0
    for span, new in sorted(edits, key=lambda edit: (edit.span.start, edit.span.end)):
        parts += [text.data[done : span.start], encode(new)]
        done = span.end
    return Text(b"".join([*parts, text.data[done:]]))


class _Patch(NamedTuple):
    """A range of the original text, and the range of the current text that has replaced it."""

    old_start: int
    old_end: int
    start: int
    end: int


class _Piece(NamedTuple):
    """A new edit or an earlier patch, as a range of the text that the new edits apply to."""

    start: int
    end: int
    has_grown: int = 0
    """How many bytes an earlier patch has added to the original text."""
    will_grow: int = 0
    """How many bytes a new edit adds."""


class _PatchedFile:
    """One file that a draft has edited: its original text, its current text, and the patches between them."""

    def __init__(self, source: Source, is_open: bool) -> None:
        self.source = source
        self.is_open = is_open
        self.original = self.text = source.text
        self.patches: list[_Patch] = []

    def apply(self, edits: list[Edit]) -> None:
        """Edit the current text, and merge each run of touching edits and earlier patches into one patch."""
        pieces = [
            _Piece(at.start, at.end, will_grow=len(encode(new)) - (at.end - at.start)) for at, new in edits
        ]
        for old_start, old_end, start, end in self.patches:
            pieces.append(_Piece(start, end, has_grown=(end - start) - (old_end - old_start)))
        self.patches = []
        # The growth of the pieces so far leads from an offset back to the original, or on to the new text.
        has_grown, will_grow, run_end = 0, 0, -1
        for piece in sorted(pieces):
            if piece.start <= run_end:
                self.patches.pop()
            else:
                old_start, start = piece.start - has_grown, piece.start + will_grow
            has_grown, will_grow = has_grown + piece.has_grown, will_grow + piece.will_grow
            run_end = max(run_end, piece.end)
            old_end, end = run_end - has_grown, run_end + will_grow
            self.patches.append(_Patch(old_start=old_start, old_end=old_end, start=start, end=end))
        self.text = edited(self.text, edits)

    def original_offset(self, offset: int) -> int:
        """Map an offset of the current text to the original. One inside a patch maps to the patch's start."""
        index = bisect_right(self.patches, offset, key=lambda patch: patch.start)
        if index == 0:
            return offset
        patch = self.patches[index - 1]
        return patch.old_start if offset < patch.end else patch.old_end + offset - patch.end

    def snap_to_patch(self, original: int) -> int:
        """Move an offset of the original text to the start of the patch that has replaced it, if one has.

        The result can be compared with what `original_offset` gives.
        """
        index = bisect_left(self.patches, original + 1, key=lambda patch: patch.old_end)
        return min(original, self.patches[index].old_start) if index < len(self.patches) else original


class Draft:
    """Edits that are applied to the analysis for the length of a `drafting` block.

    Errors are read only from the `watched` files. Symbols and spans that were found before a call of `apply`
    are not good after it.
    """

    def __init__(self, analysis: Analysis, watched: list[str]) -> None:
        self._analysis = analysis
        self._watched = watched
        self._files: dict[str, _PatchedFile] = {}
        self._errors: list[Diagnostic] | None = None
        self._before = [(self.origin(error.span), error.code, _demand(error)) for error in self.errors()]

    def apply(self, edits: Iterable[Edit]) -> None:
        """Apply one round of edits, whose spans count in the texts as earlier rounds have left them."""
        by_source: dict[Source, list[Edit]] = {}
        for edit in dict.fromkeys(edits):
            by_source.setdefault(edit.span.source, []).append(edit)
        for source, its_edits in by_source.items():
            is_open = source.path in self._analysis.files.buffers
            file = self._files.setdefault(source.path, _PatchedFile(source, is_open))
            file.apply(its_edits)
            self._analysis.open(source.path, file.text)
        self._errors = None

    def edits(self) -> list[Edit]:
        """Give all that has been applied as one set of edits of the original texts."""
        return [
            Edit(
                Span(file.source, patch.old_start, patch.old_end),
                decode(file.text.data[patch.start : patch.end]),
            )
            for _, file in sorted(self._files.items())
            for patch in file.patches
        ]

    def origin(self, span: Span) -> Origin:
        """Give the place in the original text that the start of a current span comes from."""
        file = self._files.get(span.source.path)
        return Origin(span.source.path, file.original_offset(span.start) if file else span.start)

    def errors(self) -> list[Diagnostic]:
        """Give the errors that the watched files now have, without warnings and hints."""
        if self._errors is None:
            found = [one for path in self._watched for one in self._analysis.diagnostics(path)]
            self._errors = [one for one in found if one.severity is Severity.ERROR]
        return self._errors

    def new_errors(self, with_new_demands: bool = False) -> list[Diagnostic]:
        """Give the errors for which there was none of the same code at the same place before the draft.

        If `with_new_demands` is set, an old error counts too if it now asks for other roots in an effect, or
        for other exceptions in a `throws`.
        """
        demands: dict[tuple[Origin, Code], list[object]] = {}
        for (path, offset), code, demand in self._before:
            origin = Origin(path, self._files[path].snap_to_patch(offset) if path in self._files else offset)
            demands.setdefault((origin, code), []).append(demand)
        return [
            error
            for error in self.errors()
            if (earlier := demands.get((self.origin(error.span), error.code))) is None
            or (with_new_demands and _demand(error) not in earlier)
        ]

    def take_back(self) -> None:
        """Restore the original texts, close the files that were not open, and update the analysis."""
        for path, file in self._files.items():
            self._analysis.open(path, file.original)
            if not file.is_open:
                self._analysis.files.close_unread(path)
        for path in self._files:
            self._analysis.group(path)


def _demand(error: Diagnostic) -> object:
    """Give what an error asks to have added to a signature, or None if it asks for nothing of the kind.

    The result holds names instead of symbols, so it can be compared across edits. Like the error's message,
    it leaves out the second set of an effect while the first lacks a root.
    """
    if isinstance(error.remedy, GrowEffect):
        needed = error.remedy.needed
        return set(map(str, needed.phi)), set(map(str, needed.phi or needed.roots))
    return list(map(str, error.remedy.exceptions)) if isinstance(error.remedy, AddThrows) else None


@contextmanager
def drafting(analysis: Analysis, watched: Iterable[str]) -> Iterator[Draft]:
    """Open a draft that reads errors from the `watched` files, and take its edits back when the block ends.

    Afterwards every text is as it was, so earlier spans are good again. Symbols have to be looked up anew.
    """
    draft, revision = Draft(analysis, sorted(watched)), analysis.revision
    try:
        yield draft
    finally:
        draft.take_back()
        analysis.revision = revision
