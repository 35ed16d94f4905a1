"""One `.sharing` file as entities and statements. An edit parses only the pieces that it touches."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from ..source.codes import Code
from ..source.diagnostic import Diagnostic
from ..source.dialect import Dialect
from ..source.place import Source
from ..source.text import Text, changed_range
from ..syntax.file import too_large
from ..syntax.grammar import SHARING
from . import tree as t
from .piece import Piece, in_context

_MOST_BROKEN_PIECES = 100
"""With more, the file is one piece, so that recovery's limit on effort holds for all of it."""

_HEADER = re.compile(
    rb"//[^\r\n]*+|/\*(?>.*?(?:\*/|\Z))"
    rb"|[\r\n][ \t]*+(?P<header>(?:class|object)[ \t]++[\w\x80-\xff]++\s*+"
    rb"(?:\{|(?:extends|delegates|embeds)\b))",
    re.DOTALL,
)
"""One that begins a line. It also matches comments, to step over them."""


class SharingFile(Source):
    def __init__(self, path: str, text: Text) -> None:
        super().__init__(path, text, Dialect.SHARING)
        self.entities: list[t.EntityDecl] = []
        """The same list for as long as only statements change."""
        self.main: list[t.Statement] = []
        self.edited: set[t.EntityDecl | None] = set()
        """Whose statements have changed since the checker last looked. None stands for the top level."""
        self.words: Counter[str] = Counter()
        """How often each keyword is written."""
        self.skipped_names: frozenset[str] = frozenset()
        """Names that broken text may be meant to declare, so they may be missing."""
        self._pieces: list[Piece] = []
        self._broken: set[Piece] = set()
        self._with_main: set[Piece] = set()
        self._is_cut = self._has_moved_braces = False
        self._read()

    @property
    def keywords(self) -> list[t.Name]:
        """In source order."""
        return [keyword for piece in self._pieces for keyword in piece.keywords]

    @property
    def errors(self) -> list[Diagnostic]:
        errors = too_large(self) + [error for piece in _in_order(self._broken) for error in piece.errors]
        first = self.main[0] if self.main and self.entities else None
        if first and first.start < self.entities[-1].start and not first.is_guessed:
            message = "top-level statements must come after the last entity"
            errors.append(Diagnostic(Code.SYNTAX_ERROR, first, message))
        return errors

    def syntax_errors(self) -> list[Diagnostic]:
        return self.errors

    def update(self, text: Text) -> None:
        old, self.text = self.text.data, text
        is_cut, self._is_cut = self._is_cut, False
        if not (is_cut and not too_large(self) and self._read_edit(*changed_range(old, text.data))):
            self._read()

    def _read(self) -> None:
        data = self.text.data
        ranges = [] if too_large(self) else list(pairwise([0, *_cuts(data, 0)]))
        is_cut = bool(ranges) and self._is_mendable(ranges, 0)
        ranges = [(0, len(data))] if ranges and not is_cut else ranges
        self._replace(0, len(self._pieces), [Piece(self, *one) for one in ranges])
        self._is_cut = is_cut

    def _read_edit(self, start: int, old_end: int, new_end: int) -> bool:
        """Cut again from the piece before the edit, whose end it may spoil, to a cut that is as it was."""
        pieces, data, shift = self._pieces, self.text.data, new_end - old_end
        first = max(self._index_at(start) - 1, 0)
        cuts, last = [pieces[first].base], len(pieces)
        for cut in _cuts(data, cuts[0]):
            cuts.append(cut)
            index = self._index_at(cut - shift)
            if new_end < cut < len(data) and pieces[index].base == cut - shift:
                last = index
                break
        if len(cuts) > 2 and first + 1 < last and cuts[1] == pieces[first + 1].base <= start:
            first, cuts = first + 1, cuts[1:]
        ranges = list(pairwise(cuts))
        if not self._is_mendable(
            ranges, sum(one.is_broken for one in self._broken.difference(pieces[first:last]))
        ):
            return False
        for later in pieces[last:]:
            later.base += shift
        self._replace(first, last, [Piece(self, *one) for one in ranges])
        self._is_cut = True
        return True

    def _index_at(self, offset: int) -> int:
        return bisect_right(self._pieces, offset, key=lambda piece: piece.base) - 1

    def _is_mendable(self, ranges: list[tuple[int, int]], broken_elsewhere: int) -> bool:
        room = _MOST_BROKEN_PIECES - broken_elsewhere
        trees = (SHARING.parse(in_context(self.text.data, *one)) for one in ranges)
        return len(ranges) <= room or sum(tree.root_node.has_error for tree in trees) <= room

    def _replace(self, first: int, last: int, new: list[Piece]) -> None:
        old, self._pieces[first:last] = self._pieces[first:last], new
        self.words -= Counter(keyword.text for piece in old for keyword in piece.keywords)
        self.words += Counter(keyword.text for piece in new for keyword in piece.keywords)
        self._broken = self._broken.difference(old) | {
            piece for piece in new if piece.is_broken or piece.errors
        }
        self.skipped_names = frozenset(name for piece in self._broken for name in piece.skipped_names)
        self._replace_entities(old, new)
        self._replace_main(old, new)

    def _replace_entities(self, old: list[Piece], new: list[Piece]) -> None:
        before, after = ([one for piece in pieces for one in piece.entities] for pieces in (old, new))
        if len(before) != len(after) or any(
            kept.signature() != edited.signature() for kept, edited in zip(before, after, strict=True)
        ):
            self.entities = [one for piece in self._pieces for one in piece.entities]
            self.edited.clear()
            return
        for kept, edited in zip(before, after, strict=True):
            kept.become(edited)
        remaining = iter(before)
        for piece in new:
            piece.entities = [next(remaining) for _ in piece.entities]
        self.edited.update(before)

    def _replace_main(self, old: list[Piece], new: list[Piece]) -> None:
        """After a lost brace anywhere, a top-level statement may have been meant for a body."""
        with_main = self._with_main.difference(old) | {piece for piece in new if piece.main}
        has_moved_braces = any(piece.has_moved_braces for piece in self._broken)
        if (with_main, has_moved_braces) != (self._with_main, self._has_moved_braces):
            self._with_main, self._has_moved_braces, self.main = with_main, has_moved_braces, []
            for piece in _in_order(with_main):
                self.main += piece.main
                for statement in piece.main:
                    statement.is_guessed = has_moved_braces or statement in piece.guessed
            self.edited.add(None)


def _cuts(data: bytes, start: int) -> Iterator[int]:
    """Where the pieces from `start` on end."""
    yield from (match.start("header") for match in _HEADER.finditer(data, start) if match["header"])
    yield len(data)


def _in_order(pieces: set[Piece]) -> list[Piece]:
    return sorted(pieces, key=lambda piece: piece.base)
