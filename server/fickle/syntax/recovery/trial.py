"""Asks the parser what it would make of other text at a fault."""

from __future__ import annotations

from bisect import bisect_left, bisect_right

from .fault import Fault
from .first_error import Stop, faulty_start, first_error, logged_stop
from .nesting import Nesting
from .patch import HOLE, Repair

HALF_OPERATORS = {":": "=", "&": "&", "|": "|"}
"""The characters that begin an operator and mean nothing alone, each with the character that must follow. The
parser has no such tokens, so no text is cut just after one.
"""
_GLANCE = 4
"""How many tokens after a repair are tried first. Most repairs fail that soon, and parsing on through errors
is slow.
"""
_NEAR = 200
"""How many tokens before a fault are abridged anew for each repair. The earlier ones are abridged
only once.
"""
_LONGEST_LOGGED = 3_000
"""The most bytes before a fault for which the parser's slow log is used."""
_LOGGING_COST = 25
"""The effort of parsing one byte with the log on."""
_SAMPLES = {"identifier": "x", "integer": "1"}
"""An example of each terminal whose name is not its own text."""


class Trial:
    """Tries repairs at one fault by parsing, and remembers the answers.

    `symbol in trial` tells whether that terminal of the grammar could stand in place of the unexpected token.
    """

    def __init__(self, fault: Fault, stop: Stop, text: bytes, is_cut: bool) -> None:
        """`text` is the chunk as far as it is to be parsed, and `is_cut` tells whether more of it follows."""
        self._fault = fault
        self._stop = stop
        self._text = text
        self._prefixes = {len(fault.before): fault.nesting.text(text)}
        self._far: Nesting | None = None
        self._allowed: dict[object, bool] = {}
        self._reaches: dict[Repair, int] = {}
        self.effort = 0
        self.end = len(text) if is_cut else len(text) + 1
        """The reach of a repair that leaves no error in sight."""

    def __contains__(self, symbol: object) -> bool:
        # The parser's state is shared between many places, so it allows far too much.
        prefix, language = self._prefixes[len(self._fault.before)], self._fault.grammar.language
        if len(prefix) > _LONGEST_LOGGED:
            return symbol in self._stop.expected(language)
        if symbol not in self._allowed:
            text = prefix + f" {_SAMPLES.get(str(symbol), symbol)}".encode()
            self._allowed[symbol] = logged_stop(language, text).offset == len(text)
        return self._allowed[symbol]

    def reach(self, repair: Repair) -> int:
        """Give the offset of the first error that is left after a repair, counted in the text without the
        repair.

        It is 0 if the repair itself does not parse, and `end` if no error is left.
        """
        if repair not in self._reaches:
            self._reaches[repair] = self._measure_reach(repair) if self._may_begin(repair) else 0
        return self._reaches[repair]

    def _may_begin(self, repair: Repair) -> bool:
        """Whether the first token that a repair inserts could stand at the fault. Where that is not quick to
        tell, it may.

        Many repairs begin alike, so one question to the parser rules out several.
        """
        if not (repair.text and self._fault.previous_end <= repair.start <= self._fault.token.start):
            return True
        if repair.text.startswith(HOLE):
            return "identifier" in self
        return repair.text[0] not in "()[]{};," or repair.text[0] in self

    def _measure_reach(self, repair: Repair) -> int:
        """Work out the reach of a repair: first on the next few tokens, and if those parse, on all
        the text.
        """
        fault = self._fault
        head = self._abridged_before(repair.start) + (repair.inserted or b" ")
        is_short = len(head) <= _LONGEST_LOGGED
        index = bisect_left(fault.after, repair.end, key=lambda token: token.start) + _GLANCE
        while index < len(fault.after) and fault.after[index].text in HALF_OPERATORS:
            index += 1
        if is_short and index < len(fault.after) and fault.token.start - repair.end < _LONGEST_LOGGED:
            text = head + self._text[repair.end : fault.after[index].end]
            self.effort += _LOGGING_COST * len(text)
            offset = logged_stop(fault.grammar.language, text).offset
            if offset < len(text):
                return repair.end + offset - len(head) if offset >= len(head) - 1 else 0
        text = head + self._text[repair.end :]
        tree = fault.grammar.parse(text)
        self.effort += len(text)
        if not tree.root_node.has_error:
            return self.end
        if not is_short:
            return 0
        offset = first_error(fault.grammar, text, faulty_start(tree), []).offset
        self.effort += 2 * len(text)
        return repair.end + offset - len(head) if offset >= len(head) - 1 else 0

    def _abridged_before(self, end: int) -> bytes:
        """Give the abridged text (see `Nesting`) of the tokens that precede both the fault and the offset
        `end`.
        """
        before = self._fault.before
        count = bisect_right(before, end, key=lambda token: token.end)
        if count not in self._prefixes:
            near = len(before) - _NEAR
            if 0 < near <= count:
                self._far = self._far or Nesting(before[:near])
                tokens = self._far.tokens + before[near:count]
            else:
                tokens = before[:count]
            self._prefixes[count] = Nesting(tokens).text(self._text)
        return self._prefixes[count]
