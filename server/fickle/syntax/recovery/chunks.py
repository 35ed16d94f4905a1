"""Cuts a file at its class headers, so that no mistake reaches past the next one, and repairs the parts."""

from __future__ import annotations

import re
from functools import cache, partial
from itertools import pairwise
from operator import add
from typing import NamedTuple

import tree_sitter

from ...source.codes import Code
from ...source.diagnostic import Diagnostic
from ...source.place import Source
from ..grammar import SHARING, Grammar
from ..habits.habit import Habit, Use
from ..habits.repairs import repaired_habits
from .fault import Mistake
from .patch import Patch, Repair
from .search import Chunk

_MOST_EFFORT = 4_000_000
"""Roughly in bytes parsed, for a whole file. After that, the rest of each broken class is skipped."""
_MOST_BROKEN_CHUNKS = 500


class Recovery(NamedTuple):
    data: bytes
    patch: Patch
    mistakes: list[Mistake]
    habits: tuple[tuple[Habit, Use], ...] = ()

    def diagnostics(self, file: Source, repaired: tree_sitter.Node) -> list[Diagnostic]:
        unexplained = [Mistake(0, 0, "expected a class or a statement")] if repaired.has_error else []
        found = [habit.diagnostic(Code.SYNTAX_ERROR, file, use) for habit, use in self.habits]
        return found + [mistake.diagnostic(file) for mistake in self.mistakes or unexplained]


def recover(grammar: Grammar, data: bytes, root: tree_sitter.Node) -> Recovery:
    suspects = _suspect_chunks(grammar, data, root)
    java, habits = repaired_habits(data, suspects) if suspects and grammar is not SHARING else (Patch([]), [])
    if not habits:
        return _search(grammar, data, suspects)
    data = java.apply(data)
    root = grammar.parse(data).root_node
    rest = _search(grammar, data, _suspect_chunks(grammar, data, root) if root.has_error else [])
    patch = Patch(java.repairs + [one.moved(java.original) for one in rest.patch.repairs])
    return Recovery(rest.data, patch, [one.moved(java.original) for one in rest.mistakes], tuple(habits))


def _search(grammar: Grammar, data: bytes, suspects: list[tuple[int, int]]) -> Recovery:
    parts: list[bytes] = []
    repairs: list[Repair] = []
    mistakes: list[Mistake] = []
    effort = done = 0
    for start, end in suspects:
        if len(mistakes) > _MOST_BROKEN_CHUNKS:
            repairs.append(Repair(start, len(data)))
            return Recovery(b"".join([*parts, data[done:start]]), Patch(repairs), mistakes)
        chunk = Chunk(grammar, data[start:end], is_last=end == len(data))
        chunk.repair(_MOST_EFFORT - effort)
        effort += chunk.effort
        parts += (data[done:start], chunk.data)
        done = end
        repairs += [one.moved(partial(add, start)) for one in chunk.repairs]
        mistakes += [one.moved(partial(add, start)) for one in chunk.mistakes]
    return Recovery(b"".join([*parts, data[done:]]), Patch(repairs), mistakes)


def _suspect_chunks(grammar: Grammar, data: bytes, root: tree_sitter.Node) -> list[tuple[int, int]]:
    """A sound class that is followed by another is not looked at, which keeps a large file quick."""
    regions, start, has_error = [], 0, False
    children = [] if root.is_error else root.children
    for index, child in enumerate(children):
        if child.has_error:
            has_error = True
        elif child.type == "class_declaration" and not (has_error and children[index - 1].has_error):
            if has_error:
                regions.append((start, child.start_byte))
            start, has_error = child.start_byte, False
    if has_error or not regions:
        regions.append((start if has_error else 0, len(data)))
    chunks: list[tuple[int, int]] = []
    for start, end in regions:
        cuts = sorted({start, *_headers(grammar, data, start, end), end})
        chunks += pairwise(cuts)
    return chunks


def _headers(grammar: Grammar, data: bytes, start: int, end: int) -> list[int]:
    return [match.start("header") for match in _header(grammar).finditer(data, start, end) if match["header"]]


@cache
def _header(grammar: Grammar) -> re.Pattern[bytes]:
    """Also matches comments, strings and words, to step over them.

    `class` is also a type in MCL, but then no `{` or `extends` follows the next word. Any words before
    it on its line belong to the header, since they may be misspelt modifiers.
    """
    comment, letter = r"//[^\r\n]*+|/\*(?>.*?(?:\*/|\Z))", r"[\w\x80-\xff]"
    gap = rf"(?:\s|\xc2\xa0|{comment})*+"
    modifiers = rf"(?:(?:public|abstract|root|state)\b{gap}){{0,6}}(?:{letter}++[ \t]++){{0,4}}?"
    heads, links = "|".join(grammar.heads), "|".join(grammar.links)
    header = rf"{modifiers}(?:{heads})\b{gap}{letter}++{gap}(?:\{{|(?:{links})\b)"
    return re.compile(
        rf'{comment}|"(?:\\[^\r\n]|[^"\r\n])*+"?|(?P<header>{header})|{letter}++'.encode(), re.DOTALL
    )
