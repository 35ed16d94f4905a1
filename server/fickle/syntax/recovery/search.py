"""Repairs one chunk: a class, with the top-level statements that follow it."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import chain, takewhile

import tree_sitter

from ..grammar import SHARING, Grammar
from ..tokens import Token, scan, scan_code, whole
from .braces import surplus
from .candidates import candidates
from .closing import closing
from .fault import Fault, Fix, Mistake
from .first_error import Stop, faulty_start, first_error
from .messages import describe
from .nesting import Nesting
from .pasted import pasted
from .patch import HOLE, Patch, Repair
from .slips import slips
from .trial import HALF_OPERATORS, Trial
from .unfinished import unfinished_lines

NEXT_CLASS = b"class A{}"
"""Stands for the next chunk, so that a statement left open before it is an error here too."""
_COMMENT_LINE = re.compile(rb"/\*[^\r\n]*")
_LOOKAHEAD = 3_000
"""How far past a repair to parse before believing in it."""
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
        self._tail = b"" if is_last else NEXT_CLASS
        self._data = data + self._tail
        self._repaired_to = -1
        self._has_given_up = False
        self._parsed: tuple[tree_sitter.Tree, bytes] | None = None
        self._unsettled_at: int | None = None
        """Where the last repair is, if its trial met another error."""
        self._tokens: list[Token] = []
        """Those before the last repair, which need no second scan."""

    @property
    def data(self) -> bytes:
        return self._data[: len(self._data) - len(self._tail)]

    def repair(self, most_effort: int) -> None:
        self._drop_unclosed_comments()
        if not self.repairs and self._finish_line():
            return
        while stop := self._next_stop():
            if not self._repair_one(stop, most_effort):
                self.repairs = [Repair(0, self._length)]
                self._data = b" " * self._length + self._tail
                return

    def _finish_line(self) -> bool:
        """Tells whether all that was wrong is one unfinished line, as at most keystrokes."""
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
        """The parser would read each one to the end of the text at every attempt."""
        data = self.data
        if b"/*" not in data[data.rfind(b"*/") + 1 :]:
            return
        *_, last = scan(data)
        if last.text.startswith("/*") and not last.text[2:].endswith("*/"):
            self.repairs = [Repair(*match.span()) for match in _COMMENT_LINE.finditer(data, last.start)]
            self.mistakes = [Mistake(last.start, last.start + 2, "expected `*/` to end this comment")]
            blanked = _COMMENT_LINE.sub(lambda match: b" " * len(match[0]), data[last.start :])
            self._data = data[: last.start] + blanked + self._tail

    def _next_stop(self) -> Stop | None:
        grammar, data = self._grammar, self._data
        if self._unsettled_at is not None:
            # This spares parsing all of a text that is full of errors again.
            stop = first_error(grammar, data, self._unsettled_at, self._tokens)
            if stop.offset < len(data):
                return stop
        tree = grammar.reparse(*self._parsed, data) if self._parsed else grammar.parse(data)
        self._parsed = tree, data
        self.effort += len(data)
        return (
            first_error(grammar, data, faulty_start(tree), self._tokens) if tree.root_node.has_error else None
        )

    def _repair_one(self, stop: Stop, most_effort: int) -> bool:
        fault, horizon = self._fault(stop.offset)
        trial = Trial(fault, stop, self._data[:horizon], is_cut=horizon < len(self._data))
        gives_up = self._has_given_up or self.effort > most_effort or len(self.repairs) >= _MOST_REPAIRS
        best = None if gives_up else _best(fault, trial, most_effort - self.effort)
        self.effort += fault.gap + trial.effort
        repair, mistake = best or Fix(_give_up(fault))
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
        """What stands at an offset, and how far past it to look."""
        data = self.data
        horizon = min(len(data), stop + _LOOKAHEAD)
        known = self._tokens[: bisect_left(self._tokens, min(stop, len(data)), key=lambda token: token.end)]
        tokens = [*known, *scan_code(data, known[-1].end if known else 0, horizon)]
        index = bisect_right(tokens, stop, key=lambda token: token.end)
        if index < len(tokens) and tokens[index].start < stop and tokens[index].text[0] not in '/"':
            # The scanner takes any non-ASCII character for a letter, but the parser stopped at this one.
            _, start, end = tokens[index]
            tokens[index : index + 1] = [*scan(data, start, stop), *scan(data, stop, end)]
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
        token = whole(data, tokens[index]) if index < len(tokens) else Token("", end, end)
        after = [one for one in tokens[index + 1 :] if one.start >= token.end]
        at_end = "the next class" if self._tail else "the end of the file"
        found = token.quoted if token.text else at_end
        return Fault(self._grammar, data, before, token, after, Nesting(before), found), horizon

    def _follows_from_repair(self, fault: Fault, known: Mistake | None) -> bool:
        if not self.mistakes:
            return False
        if known and known.start < self._repaired_to:
            return True
        if (
            not known
            and fault.before
            and b"\n" not in fault.data[self._repaired_to : fault.gap]
            and fault.previous not in ";{}"
        ):
            return True
        between = [one for one in fault.before[-_SETTLED:] if one.start >= self._repaired_to]
        is_far = len(between) == _SETTLED or (known is not None and known.names_character)
        return not (
            is_far and b"\n" in fault.data[self._repaired_to : fault.token.start] and fault.token.text
        )


def _best(fault: Fault, trial: Trial, most_effort: int) -> Fix | None:
    """A known slip, or else the repair whose next error comes last."""
    token, unclosed = fault.token, surplus(fault.data)
    known = chain(pasted(fault, trial), () if fault.grammar is SHARING else slips(fault, unclosed))
    for fix in known:
        if trial.reach(fix.repair) >= max(fix.repair.end, token.end):
            return fix
    best, furthest = None, token.start
    unbalancing: list[Fix] = []
    rest_of_line = list(takewhile(lambda one: b"\n" not in fault.data[token.start : one.start], fault.after))
    starts_line = b"\n" in fault.data[fault.gap : token.start]
    end_of_line = rest_of_line[-1].end if starts_line and len(rest_of_line) > 1 else trial.end

    def balancing_first() -> Iterator[Fix]:
        # A wrong brace can carry the parser a long way, past other mistakes.
        for fix in candidates(fault, unclosed):
            start, end, text = fix.repair
            change = surplus(text.encode()) - surplus(fault.data[start:end])
            if abs(unclosed + change) > abs(unclosed):
                unbalancing.append(fix)
            else:
                yield fix
        if best is None:
            yield from unbalancing

    for fix in balancing_first():
        if (reached := trial.reach(fix.repair)) > furthest:
            best, furthest = fix, reached
        # A `;` that lets the next line be read is believed whatever comes later, as is a name after a dot.
        is_convincing = fix.repair.text == ";" and furthest >= end_of_line
        is_convincing |= fix.repair.text == HOLE and fault.previous == "." and furthest >= token.end
        if (fix is best and is_convincing) or furthest >= trial.end or trial.effort > most_effort:
            break
    return best or (Fix(Repair(token.start, token.end)) if token.text else None)


def _give_up(fault: Fault) -> Repair:
    """Keep the statements that are complete so far, and close their braces."""
    nesting = fault.nesting
    depth = next((at for at, level in enumerate(nesting.levels[1:]) if level.bracket != "{"), None)
    first = nesting.levels[-1 if depth is None else depth].statement
    if depth is None and fault.previous == ";":
        first = len(nesting.tokens)
    start = nesting.tokens[first].start if first < len(nesting.tokens) else fault.gap
    return Repair(start, len(fault.data), closing(Nesting(nesting.tokens[:first]), 0))
