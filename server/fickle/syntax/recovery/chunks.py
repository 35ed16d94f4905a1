"""The way into recovery. It cuts a file at its class headers and repairs each chunk alone.

So no mistake reaches past the next header.
"""

from __future__ import annotations

import re
from functools import cache, partial
from itertools import islice, pairwise
from operator import add
from typing import NamedTuple

import tree_sitter

from ...source.codes import Code
from ...source.diagnostic import Diagnostic
from ...source.dialect import Dialect
from ...source.place import Source
from ..changes import Change, apply_changes
from ..grammar import SHARING, Grammar
from ..habits.habit import Habit, Use, any_overlap
from ..habits.repairs import repaired_habits
from ..tokens import COMMENT, LETTER, STRING
from .fault import Mistake
from .patch import Patch, Repair
from .reclassifying import attempts_to_reclassify
from .search import Chunk

_MOST_EFFORT = 4_000_000
"""The effort that one file may take. After that, the rest of each broken class is skipped."""
_MOST_BROKEN_CHUNKS = 500
_MOST_ATTEMPTS = 500


class Recovery(NamedTuple):
    """The outcome of repairing a file. Offsets in the patch, mistakes and habits are those of the user's
    text.
    """

    data: bytes
    """The repaired text."""
    patch: Patch
    mistakes: list[Mistake]
    habits: tuple[tuple[Habit, Use], ...] = ()

    def diagnostics(self, file: Source, repaired: tree_sitter.Node) -> list[Diagnostic]:
        """Give a syntax error for each habit and mistake.

        `repaired` is the tree of the repaired text. If it has an error that no mistake explains, a general
        one is given.
        """
        unexplained = [Mistake(0, 0, "expected a class or a statement")] if repaired.has_error else []
        found = [habit.diagnostic(Code.SYNTAX_ERROR, file, use) for habit, use in self.habits]
        return found + [mistake.diagnostic(file) for mistake in self.mistakes or unexplained]


def recover(
    grammar: Grammar, data: bytes, root: tree_sitter.Node, dialect: Dialect | None = None
) -> Recovery:
    """Repair a text whose tree, `root`, has errors: first what patterns find, and then whatever is still
    wrong. Attempts to re-classify are sought only if the `dialect` has re-classification.
    """
    suspects = _suspect_chunks(grammar, data, root)
    known = _repair_by_patterns(data, suspects, dialect) if suspects and grammar is not SHARING else None
    if not known:
        return _repair_chunks(grammar, data, suspects)
    data, original = known.data, known.patch.original
    root = grammar.parse(data).root_node
    rest = _repair_chunks(grammar, data, _suspect_chunks(grammar, data, root) if root.has_error else [])
    patch = Patch(known.patch.repairs + [one.moved(original) for one in rest.patch.repairs])
    mistakes = known.mistakes + [one.moved(original) for one in rest.mistakes]
    return Recovery(rest.data, patch, mistakes, known.habits)


def _repair_by_patterns(
    data: bytes, suspects: list[tuple[int, int]], dialect: Dialect | None
) -> Recovery | None:
    """Repair the Java habits and the attempts to re-classify in these ranges. Give None if there are none."""
    attempts, ranges = [], []
    for start, end in suspects:
        if dialect in (Dialect.FICKLE, Dialect.STATEJ):
            for attempt in islice(attempts_to_reclassify(data, start, end, dialect), _MOST_ATTEMPTS):
                attempts.append(attempt)
                # No habit may begin inside an attempt, or `this -> Paid` would be taken for a lambda.
                ranges.append((start, attempt.repairs[0].start))
                start = attempt.repairs[-1].end
        ranges.append((start, end))
    java, habits = repaired_habits(data, ranges)
    attempts = [one for one in attempts if not any_overlap(one.repairs, [*java.repairs])]
    if not (habits or attempts):
        return None
    patch = Patch(java.repairs + [repair for one in attempts for repair in one.repairs])
    return Recovery(patch.apply(data), patch, [one.mistake for one in attempts], tuple(habits))


def _repair_chunks(grammar: Grammar, data: bytes, suspects: list[tuple[int, int]]) -> Recovery:
    """Search for repairs in each of these ranges. After too many mistakes, drop the rest of the text."""
    changes: list[Change] = []
    repairs: list[Repair] = []
    mistakes: list[Mistake] = []
    effort = 0
    for start, end in suspects:
        if len(mistakes) > _MOST_BROKEN_CHUNKS:
            repairs.append(Repair(start, len(data)))
            changes.append(Change(start, len(data), b""))
            break
        chunk = Chunk(grammar, data[start:end], is_last=end == len(data))
        chunk.repair(_MOST_EFFORT - effort)
        effort += chunk.effort
        changes.append(Change(start, end, chunk.data))
        repairs += [one.moved(partial(add, start)) for one in chunk.repairs]
        mistakes += [one.moved(partial(add, start)) for one in chunk.mistakes]
    return Recovery(apply_changes(data, changes), Patch(repairs), mistakes)


def _suspect_chunks(grammar: Grammar, data: bytes, root: tree_sitter.Node) -> list[tuple[int, int]]:
    """Give the ranges of the chunks that may hold a syntax error, in order.

    A sound class that another class follows is left out, which keeps a large file quick.
    """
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
        matches = _next_header(grammar).finditer(data, start, end)
        chunks += pairwise(sorted({start, *(one.start() for one in matches if one["header"]), end}))
    return chunks


@cache
def _next_header(grammar: Grammar) -> re.Pattern[bytes]:
    """Build a pattern that finds a class header. It also matches comments, strings and words, to step over
    them.

    `class` is also a type in MCL, but then no `{` or `extends` follows the next word. The words before
    `class` on its line belong to the header, since they may be misspelt modifiers.
    """
    gap = rf"(?:\s|\xc2\xa0|{COMMENT})*+"
    modifiers = rf"(?:(?:public|abstract|root|state)\b{gap}){{0,6}}(?:{LETTER}++[ \t]++){{0,4}}?"
    heads, links = "|".join(grammar.heads), "|".join(grammar.links)
    header = rf"{modifiers}(?:{heads})\b{gap}{LETTER}++{gap}(?:\{{|(?:{links})\b)"
    return re.compile(f"{COMMENT}|{STRING}|(?P<header>{header})|{LETTER}++".encode())
