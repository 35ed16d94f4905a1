"""Repairs one chunk: a class, with the top-level statements that follow it."""

from __future__ import annotations

import re
from bisect import bisect_right

import tree_sitter

from ..grammar import Grammar
from ..tokens import Token, scan
from .candidates import candidates
from .first_error import faulty_start, first_error
from .messages import Mistake, describe
from .patch import Patch, Repair

_NEXT_CLASS = b"class A{}"
"""Stands for the next chunk, so that a statement left open before it is an error here too."""
_OPERATOR = re.compile(rb":=|[=!<>+-]=|&&|\|\||\+\+|--")
_LOOKAHEAD = 3_000
"""How far past a repair to parse before believing in it."""
_NEAR = 400
_MOST_REPAIRS = 25
_SETTLED = 3
"""A mistake this few tokens after a repair, or on its line, is taken to follow from it."""


class Chunk:
    """Offsets in `repairs` and `mistakes` are those of the chunk as it was given."""

    def __init__(self, grammar: Grammar, data: bytes, is_last: bool) -> None:
        self._grammar = grammar
        self.repairs: list[Repair] = []
        self.mistakes: list[Mistake] = []
        self.effort = 0
        """How many bytes the search has had to look at."""
        self._length = len(data)
        self._tail = b"" if is_last else _NEXT_CLASS
        self._data = data + self._tail
        self._repaired_to = -1
        self._has_given_up = False

    @property
    def data(self) -> bytes:
        return self._data[: len(self._data) - len(self._tail)]

    def repair(self, most_effort: int) -> None:
        tree = self._grammar.parse(self._data)
        while tree.root_node.has_error:
            before = self._data
            if not self._repair_one(
                tree, gives_up=self.effort > most_effort or len(self.repairs) >= _MOST_REPAIRS
            ):
                self.repairs = [Repair(0, self._length)]
                self._data = b" " * self._length + self._tail
                return
            tree = self._grammar.reparse(tree, before, self._data)

    def _repair_one(self, tree: tree_sitter.Tree, gives_up: bool) -> bool:
        data, stop = self.data, first_error(self._data, tree)
        horizon = min(len(data), stop.offset + _LOOKAHEAD)
        self.effort += 4 * len(data)
        tokens = [token for token in scan(data, 0, horizon) if not _is_comment(token.text)]
        index = bisect_right(tokens, stop.offset, key=lambda token: token.end)
        if index < len(tokens) and tokens[index].start < stop.offset and tokens[index].text[0] not in '/"':
            # The scanner takes any non-ASCII character for a letter, but the parser stopped at this one.
            _, start, end = tokens[index]
            tokens[index : index + 1] = [*scan(data, start, stop.offset), *scan(data, stop.offset, end)]
            index += 1
        before, after = tokens[max(0, index - _NEAR) : index], tokens[index + 1 : index + _NEAR]
        end = before[-1].end if before else len(data)
        token = _whole(data, tokens[index]) if index < len(tokens) else Token("", end, end)
        gives_up |= stop.offset - faulty_start(tree) > 10 * _LOOKAHEAD
        best = None if gives_up or self._has_given_up else self._best(tree, horizon, before, token, after)
        repair = best or self._give_up(tokens[:index])
        between = [one for one in before[-_SETTLED:] if one.start >= self._repaired_to]
        if not self.mistakes or (
            len(between) == _SETTLED and b"\n" in data[self._repaired_to : token.start] and token.text
        ):
            at_end = "the next class" if self._tail else "the end of the file"
            found = f"`{token.text[:40]}`" if token.text else at_end
            shown = token if token.text or not self._tail else Token("", len(data), len(data) + 1)
            self._report(
                describe(self._grammar, before, shown, found, stop.expected(self._grammar.language), repair)
            )
        if self._has_given_up:
            return False
        self._has_given_up = best is None
        original = Patch(self.repairs).original
        self.repairs.append(Repair(original(repair.start), original(repair.end), repair.text))
        self._data = repair.apply(self._data)
        self._repaired_to = max(repair.end, token.start) + len(repair.inserted)
        return True

    def _best(
        self, tree: tree_sitter.Tree, horizon: int, before: list[Token], token: Token, after: list[Token]
    ) -> Repair | None:
        """The first repair that leaves no error; otherwise the one whose next error comes last."""
        text = self._data if horizon == len(self.data) else self._data[:horizon]
        tree = self._grammar.reparse(tree, self._data, text)
        tried, faulty = [], faulty_start(tree)
        for repair in dict.fromkeys(candidates(self._grammar, self.data, before, token, after)):
            repaired = repair.apply(text)
            outcome = self._grammar.reparse(tree, text, repaired)
            self.effort += 2 * (horizon - faulty)
            if not outcome.root_node.has_error:
                return repair
            tried.append((repair, repaired, outcome))
        best, furthest = None, token.start
        for repair, repaired, outcome in tried:
            reached = first_error(repaired, outcome).offset - len(repair.inserted)
            if reached > furthest:
                best, furthest = repair, reached
        if best is None and token.text:
            return Repair(token.start, token.end)
        return best

    def _give_up(self, before: list[Token]) -> Repair:
        """Keep what is complete so far, and close its braces."""
        boundaries = [index for index, one in enumerate(before) if one.text in (";", "{", "}")]
        kept = before[: boundaries[-1] + 1] if boundaries else []
        depth = sum((one.text == "{") - (one.text == "}") for one in kept)
        return Repair(kept[-1].end if kept else 0, len(self.data), " ".join("}" * depth))

    def _report(self, mistake: Mistake) -> None:
        original = Patch(self.repairs).original
        opener = None if mistake.opener is None else original(mistake.opener)
        self.mistakes.append(
            mistake._replace(start=original(mistake.start), end=original(mistake.end), opener=opener)
        )


def _is_comment(text: str) -> bool:
    return text.startswith("//") or (text.startswith("/*") and text[2:].endswith("*/"))


def _whole(data: bytes, token: Token) -> Token:
    match = _OPERATOR.match(data, token.start)
    return Token(match[0].decode(), *match.span()) if match else token
