"""Repairs one chunk, which is a class with the top-level statements that follow it, a fault at a time."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import chain, takewhile

import tree_sitter

from ..grammar import SHARING, Grammar
from ..tokens import COMMENT_HEAD, Token, brace_surplus, may_be_in_comment, scan, scan_code, whole_operator
from .candidates import candidates
from .fault import Candidate, Fault, Mistake
from .first_error import Stop, faulty_start, first_error
from .messages import describe, unclosed_comment
from .nesting import Nesting
from .pasted import pasted
from .patch import HOLE, Patch, Repair
from .slips import slips
from .trial import HALF_OPERATORS, Trial
from .unfinished import unfinished_lines

NEXT_CLASS = b"class A{}"
"""Is parsed after a chunk in place of the next one, so that a statement left open before it is an error here
too.
"""
_COMMENT_HEAD = re.compile(COMMENT_HEAD.encode())
_LOOKAHEAD = 3_000
"""How many bytes past a fault are parsed to judge a repair."""
_MOST_REPAIRS = 25
_SETTLED = 3
"""A fault that comes fewer than this many tokens after a repair is taken to follow from it."""


class Chunk:
    """One chunk while it is being repaired. Offsets in `repairs` and `mistakes` are those of the text as it
    was given.
    """

    def __init__(self, grammar: Grammar, data: bytes, is_last: bool) -> None:
        self._grammar = grammar
        self.repairs: list[Repair] = []
        self.mistakes: list[Mistake] = []
        self.effort = 0
        """The effort that the search has taken so far."""
        self._length = len(data)
        self._tail = b"" if is_last else NEXT_CLASS
        self._data = data + self._tail
        self._repaired_to = -1
        """Where the last repair ends in the repaired text."""
        self._has_given_up = False
        self._parsed: tuple[tree_sitter.Tree, bytes] | None = None
        self._unsettled_at: int | None = None
        """Where the last repair starts, if its trial met another error. The search for the next stop begins
        there.
        """
        self._tokens: list[Token] = []
        """The tokens before the last repair, which need no second scan."""

    @property
    def data(self) -> bytes:
        """The chunk's text with the repairs made so far."""
        return self._data[: len(self._data) - len(self._tail)]

    def repair(self, most_effort: int) -> None:
        """Repair the chunk until it parses. If even skipping its rest does not help, blank all of it out."""
        self._drop_unclosed_comments()
        if not self.repairs and self._finish_line():
            return
        while stop := self._next_stop():
            if not self._repair_one(stop, most_effort):
                self.repairs = [Repair(0, self._length)]
                self._data = b" " * self._length + self._tail
                return

    def _finish_line(self) -> bool:
        """Try to make the chunk parse by finishing one half-typed line, and tell whether that worked.

        At most keystrokes it does, and the slower search is not needed.
        """
        grammar, data = self._grammar, self._data
        tree = grammar.parse(data)
        self._parsed = tree, data
        if not tree.root_node.has_error:
            return False
        for repair, mistake in unfinished_lines(grammar, self.data, faulty_start(tree)):
            repaired = repair.apply(data)
            self.effort += len(data)
            if mistake and not grammar.reparse(tree, data, repaired).root_node.has_error:
                self.repairs, self.mistakes, self._data = [repair], [mistake], repaired
                return True
        return False

    def _drop_unclosed_comments(self) -> None:
        """Report a block comment that is never closed, and blank out the rest of its line and of any later
        line's `/*`.

        Otherwise the parser would read each of them to the end of the text at every attempt.
        """
        data = self.data
        if not may_be_in_comment(data, len(data)):
            return
        *_, last = scan(data)
        if last.is_unclosed_comment:
            self.repairs = [Repair(*match.span()) for match in _COMMENT_HEAD.finditer(data, last.start)]
            self.mistakes = [unclosed_comment(last.start)]
            blanked = _COMMENT_HEAD.sub(lambda match: b" " * len(match[0]), data[last.start :])
            self._data = data[: last.start] + blanked + self._tail

    def _next_stop(self) -> Stop | None:
        """Find the parser's first stop in the text as it is now, or give None if the text parses."""
        grammar, data = self._grammar, self._data
        if self._unsettled_at is not None:
            # This spares parsing all of a text that is full of errors again.
            stop = first_error(grammar, data, self._unsettled_at, self._tokens)
            if stop.offset < len(data):
                return stop
        tree = grammar.reparse(*self._parsed, data) if self._parsed else grammar.parse(data)
        self._parsed = tree, data
        self.effort += len(data)
        if not tree.root_node.has_error:
            return None
        return first_error(grammar, data, faulty_start(tree), self._tokens)

    def _repair_one(self, stop: Stop, most_effort: int) -> bool:
        """Make the best repair at a stop, and record its mistake unless that follows from the last repair.

        With no candidate or no effort left, skip the rest of the chunk. Give False if that has been done
        already, so that nothing more can be tried.
        """
        fault, horizon = self._fault(stop.offset)
        trial = Trial(fault, stop, self._data[:horizon], is_cut=horizon < len(self._data))
        gives_up = self._has_given_up or self.effort > most_effort or len(self.repairs) >= _MOST_REPAIRS
        best = None if gives_up else _best_candidate(fault, trial, most_effort - self.effort)
        self.effort += fault.previous_end + trial.effort
        repair, mistake = best or Candidate(_skip_the_rest(fault))
        original = Patch(self.repairs).original
        if not self._follows_from_repair(fault, mistake):
            self.mistakes.append((mistake or describe(fault, trial, repair)).moved(original))
        if self._has_given_up:
            return False
        self._has_given_up = best is None
        self.repairs.append(repair.moved(original))
        self._data = repair.apply(self._data)
        self._unsettled_at = repair.start if best and trial.reach(repair) < trial.end else None
        self._repaired_to = max(repair.end, fault.token.start) + len(repair.inserted)
        self._tokens = fault.before[: bisect_left(fault.before, repair.start, key=lambda token: token.end)]
        return True

    def _fault(self, stop: int) -> tuple[Fault, int]:
        """Give the fault at the offset `stop`, and the offset up to which its trials should parse."""
        data = self.data
        horizon = min(len(data), stop + _LOOKAHEAD)
        known = self._tokens[: bisect_left(self._tokens, min(stop, len(data)), key=lambda token: token.end)]
        tokens = [*known, *scan_code(data, known[-1].end if known else 0, horizon)]
        index = bisect_right(tokens, stop, key=lambda token: token.end)
        word = tokens[index] if index < len(tokens) else None
        if word and word.start < stop and not (word.is_comment or word.is_string):
            # The scanner takes any non-ASCII character for a letter, but the parser stopped at this one.
            tokens[index : index + 1] = [*scan(data, word.start, stop), *scan(data, stop, word.end)]
            index += 1
        if horizon == len(data):
            horizon = len(self._data)
        elif index + 1 < len(tokens):
            tokens.pop()  # It may be cut short.
            while index + 1 < len(tokens) and tokens[-1].text in HALF_OPERATORS:
                tokens.pop()
            horizon = tokens[-1].end
        before = tokens[:index]
        end = before[-1].end if before else len(data)
        token = whole_operator(data, tokens[index]) if index < len(tokens) else Token("", end, end)
        after = [one for one in tokens[index + 1 :] if one.start >= token.end]
        at_end = "the next class" if self._tail else "the end of the file"
        found = token.quoted if token.text else at_end
        fault = Fault(grammar=self._grammar, data=data, before=before, token=token, after=after, found=found)
        return fault, horizon

    def _follows_from_repair(self, fault: Fault, known: Mistake | None) -> bool:
        """Whether a fault is so near the last repair that it is likely to be a result of it, and no new
        mistake.

        `known` is the mistake that came with the chosen candidate, if one did.
        """
        if not self.mistakes:
            return False
        if known and known.start < self._repaired_to:
            return True
        is_on_repaired_line = b"\n" not in fault.data[self._repaired_to : fault.previous_end]
        if not known and fault.before and is_on_repaired_line and fault.previous not in ";{}":
            return True
        between = [one for one in fault.before[-_SETTLED:] if one.start >= self._repaired_to]
        is_far = len(between) == _SETTLED or (known is not None and known.names_character)
        is_on_later_line = b"\n" in fault.data[self._repaired_to : fault.token.start]
        return not (is_far and is_on_later_line and fault.token.text)


def _best_candidate(fault: Fault, trial: Trial, most_effort: int) -> Candidate | None:
    """Choose the repair for a fault: a pasted character or slip that gets past it, or else the one that
    reaches furthest.

    If no candidate gets anywhere, the unexpected token is blanked out. At the end of the chunk there is no
    such token, and the result is then None.
    """
    token, unclosed = fault.token, brace_surplus(fault.data)
    known = chain(pasted(fault, trial), () if fault.grammar is SHARING else slips(fault, unclosed))
    for candidate in known:
        if trial.reach(candidate.repair) >= max(candidate.repair.end, token.end):
            return candidate
    best, furthest = None, token.start
    unbalancing: list[Candidate] = []
    rest_of_line = list(takewhile(lambda one: b"\n" not in fault.data[token.start : one.start], fault.after))
    starts_line = b"\n" in fault.data[fault.previous_end : token.start]
    end_of_line = rest_of_line[-1].end if starts_line and len(rest_of_line) > 1 else trial.end

    def balancing_first() -> Iterator[Candidate]:
        """Give the general candidates, but those that unbalance the braces further only if no other has
        helped.
        """
        # A wrong brace can carry the parser a long way, past other mistakes.
        for candidate in candidates(fault, unclosed):
            start, end, text = candidate.repair
            change = brace_surplus(text.encode()) - brace_surplus(fault.data[start:end])
            if abs(unclosed + change) > abs(unclosed):
                unbalancing.append(candidate)
            else:
                yield candidate
        if best is None:
            yield from unbalancing

    for candidate in balancing_first():
        if (reached := trial.reach(candidate.repair)) > furthest:
            best, furthest = candidate, reached
        # A `;` that lets the next line be read is believed whatever comes later, as is a name after a dot.
        is_convincing = candidate.repair.text == ";" and furthest >= end_of_line
        is_convincing |= candidate.repair.text == HOLE and fault.previous == "." and furthest >= token.end
        if (candidate is best and is_convincing) or furthest >= trial.end or trial.effort > most_effort:
            break
    return best or (Candidate(Repair(token.start, token.end)) if token.text else None)


def _skip_the_rest(fault: Fault) -> Repair:
    """Make the last resort: a repair that keeps the statements that are complete so far, closes their braces,
    and blanks out the rest of the chunk.
    """
    nesting = fault.nesting
    depth = next((at for at, level in enumerate(nesting.levels[1:]) if level.bracket != "{"), None)
    first = nesting.levels[-1 if depth is None else depth].statement
    if depth is None and fault.previous == ";":
        first = len(nesting.tokens)
    start = nesting.tokens[first].start if first < len(nesting.tokens) else fault.previous_end
    return Repair(start, len(fault.data), Nesting(nesting.tokens[:first]).closers(0))
