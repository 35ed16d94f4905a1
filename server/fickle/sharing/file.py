"""One `.sharing` file as entities and statements. An edit parses only the pieces that it touches.

A file is *cut* before each entity's header that begins a line. The text between two cuts is a *piece*, which
is parsed alone.
"""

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
from ..syntax.file import size_errors
from ..syntax.grammar import SHARING
from ..syntax.tokens import COMMENT, LETTER
from . import tree as t
from .piece import Piece, text_to_parse

_MOST_BROKEN_PIECES = 100
"""A file with more broken pieces than this is parsed as one piece, so that recovery's limit on effort holds
for all of it.
"""

_HEADER = rf"(?:{'|'.join(SHARING.heads)})[ \t]++{LETTER}++\s*+(?:\{{|(?:{'|'.join(SHARING.links)})\b)"
_NEXT_HEADER = re.compile(rf"{COMMENT}|[\r\n][ \t]*+(?P<header>{_HEADER})".encode())
"""Finds an entity's header that begins a line. It also matches comments, so that a search steps over them."""


class SharingFile(Source):
    """A parsed `.sharing` file, which is kept up to date as it is edited."""

    def __init__(self, path: str, text: Text) -> None:
        super().__init__(path, text, Dialect.SHARING)
        self.entities: list[t.EntityDecl] = []
        """The file's classes and objects. This stays the same list for as long as only statements change."""
        self.main: list[t.Statement] = []
        self.edited: set[t.EntityDecl | None] = set()
        """The entities whose statements have changed since the checker last looked. None stands for the
        top-level statements.
        """
        self.keyword_counts: Counter[str] = Counter()
        """How often each keyword is written."""
        self.skipped_names: frozenset[str] = frozenset()
        """The names that broken text may be meant to declare. The checker does not report them as missing."""
        self._pieces: list[Piece] = []
        self._broken: set[Piece] = set()
        self._with_main: set[Piece] = set()
        self._is_cut = self._has_moved_braces = False
        self._read()

    @property
    def keywords(self) -> list[t.Name]:
        """The keywords that tell which core the file is written in, in source order."""
        return [keyword for piece in self._pieces for keyword in piece.keywords]

    @property
    def errors(self) -> list[Diagnostic]:
        """The errors that are found without checking: the pieces' errors, a file too large, or a statement
        before an entity.
        """
        errors = size_errors(self) + [error for piece in _in_order(self._broken) for error in piece.errors]
        first = self.main[0] if self.main and self.entities else None
        if first and first.start < self.entities[-1].start and not first.is_guessed:
            message = "top-level statements must come after the last entity"
            errors.append(Diagnostic(Code.SYNTAX_ERROR, first, message))
        return errors

    def syntax_errors(self) -> list[Diagnostic]:
        return self.errors

    def update(self, text: Text) -> None:
        """Replace the file's text, and parse again only the pieces that the edit touches, if it can."""
        old, self.text = self.text.data, text
        is_cut, self._is_cut = self._is_cut, False
        if not (is_cut and not size_errors(self) and self._read_edit(*changed_range(old, text.data))):
            self._read()

    def _read(self) -> None:
        """Cut and parse the whole file anew."""
        data = self.text.data
        ranges = [] if size_errors(self) else list(pairwise([0, *_cuts(data, 0)]))
        is_cut = bool(ranges) and self._has_few_broken(ranges, 0)
        ranges = [(0, len(data))] if ranges and not is_cut else ranges
        self._replace(0, len(self._pieces), [Piece(self, *one) for one in ranges])
        self._is_cut = is_cut

    def _read_edit(self, start: int, old_end: int, new_end: int) -> bool:
        """Parse again the pieces around an edit, which replaced the bytes from `start` to `old_end` and now
        ends at `new_end`.

        Cutting starts at the piece before the edit, whose end the edit may spoil, and goes on to a cut that
        is as it was. Change nothing and give False if too many pieces would then be broken.
        """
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
        broken_elsewhere = sum(one.is_broken for one in self._broken.difference(pieces[first:last]))
        if not self._has_few_broken(ranges, broken_elsewhere):
            return False
        for later in pieces[last:]:
            later.base += shift
        self._replace(first, last, [Piece(self, *one) for one in ranges])
        self._is_cut = True
        return True

    def _index_at(self, offset: int) -> int:
        """Give the index of the piece that holds an offset."""
        return bisect_right(self._pieces, offset, key=lambda piece: piece.base) - 1

    def _has_few_broken(self, ranges: list[tuple[int, int]], broken_elsewhere: int) -> bool:
        """Whether the file stays within `_MOST_BROKEN_PIECES` if these ranges become pieces, beside the
        broken ones elsewhere.
        """
        room = _MOST_BROKEN_PIECES - broken_elsewhere
        trees = (SHARING.parse(text_to_parse(self.text.data, *one)) for one in ranges)
        return len(ranges) <= room or sum(tree.root_node.has_error for tree in trees) <= room

    def _replace(self, first: int, last: int, new: list[Piece]) -> None:
        """Put new pieces in place of those from index `first` up to `last`, and update all that is gathered
        from pieces.
        """
        old, self._pieces[first:last] = self._pieces[first:last], new
        self.keyword_counts -= Counter(keyword.text for piece in old for keyword in piece.keywords)
        self.keyword_counts += Counter(keyword.text for piece in new for keyword in piece.keywords)
        self._broken = self._broken.difference(old) | {one for one in new if one.is_broken or one.errors}
        self.skipped_names = frozenset(name for piece in self._broken for name in piece.skipped_names)
        self._replace_entities(old, new)
        self._replace_main(old, new)

    def _replace_entities(self, old: list[Piece], new: list[Piece]) -> None:
        """Update `entities` after the pieces `old` have given way to `new`.

        If no signature has changed, the old entities take over the new statements and are noted in `edited`.
        Otherwise a new list is made, which tells the checker to start afresh.
        """
        before, after = ([one for piece in pieces for one in piece.entities] for pieces in (old, new))
        if len(before) != len(after) or [e.signature() for e in before] != [e.signature() for e in after]:
            self.entities = [one for piece in self._pieces for one in piece.entities]
            self.edited.clear()
            return
        for kept, edited in zip(before, after, strict=True):
            kept.take_places_from(edited)
        remaining = iter(before)
        for piece in new:
            piece.entities = [next(remaining) for _ in piece.entities]
        self.edited.update(before)

    def _replace_main(self, old: list[Piece], new: list[Piece]) -> None:
        """Gather the top-level statements again, if the replacement of `old` by `new` affects them.

        They all count as guessed while a brace is lost anywhere, since they may have been meant for a body.
        """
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
    """Give the offset at which each piece from `start` on ends."""
    yield from (match.start("header") for match in _NEXT_HEADER.finditer(data, start) if match["header"])
    yield len(data)


def _in_order(pieces: set[Piece]) -> list[Piece]:
    return sorted(pieces, key=lambda piece: piece.base)
