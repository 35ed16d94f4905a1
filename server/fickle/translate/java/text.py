"""Pieces of Java: expressions, literals and blocks of statements."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

from ...check.model.types import BOOL, INT, NULL, STRING, VOID, Type

_LEVELS = (("||",), ("&&",), ("==", "!="), ("<", "<=", ">", ">="), ("+", "-"), ("*", "/", "%"))
PRECEDENCE = {operator: level for level, operators in enumerate(_LEVELS) for operator in operators}
UNARY = len(_LEVELS)
PRIMARY = UNARY + 1

# A constant may take 65,535 bytes of a class file, and a character up to six.
_LONGEST_LITERAL = 10_000
_ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\t": "\\t", "\r": "\\r"}


class Does(IntEnum):
    """The most that evaluating an expression does, which says what it may be moved past."""

    CONSTANT = 0
    """Nothing, and javac knows the value."""
    NOTHING = 1
    READS_LOCALS = 2
    READS_HEAP = 3
    """Or allocates, or may throw."""
    CALLS = 4


@dataclass(frozen=True, slots=True)
class Expr:
    """It never assigns to a local: assignments are statements."""

    text: str
    type: Type
    does: Does
    precedence: int = PRIMARY
    is_call: bool = False

    def at(self, precedence: int = PRIMARY) -> str:
        return self.text if self.precedence >= precedence else f"({self.text})"


NO_VALUE = Expr("null", VOID, Does.NOTHING)


def most(operands: list[Expr], least: Does = Does.CONSTANT) -> Does:
    return max([least, *[operand.does for operand in operands]])


def invocation(callee: str, arguments: list[Expr], result: Type, does: Does = Does.CALLS) -> Expr:
    text = f"{callee}({', '.join(argument.text for argument in arguments)})"
    return Expr(text, result, most(arguments, does), is_call=True)


def infix(left: Expr, operator: str, right: Expr, result: Type, does: Does = Does.CONSTANT) -> Expr:
    level = PRECEDENCE[operator]
    return Expr(
        f"{left.at(level)} {operator} {right.at(level + 1)}", result, most([left, right], does), level
    )


def prefix(operator: str, operand: Expr) -> Expr:
    return Expr(operator + operand.at(), operand.type, operand.does, UNARY)


def literal(value: int | bool | str | None) -> Expr:
    if value is None:
        return Expr("null", NULL, Does.NOTHING)
    if isinstance(value, bool):
        return Expr(str(value).lower(), BOOL, Does.CONSTANT)
    if isinstance(value, int):
        return Expr(str(value), INT, Does.CONSTANT, UNARY if value < 0 else PRIMARY)
    if len(value) <= _LONGEST_LITERAL:
        return Expr(quote(value), STRING, Does.CONSTANT)
    parts = [quote(value[at : at + _LONGEST_LITERAL]) for at in range(0, len(value), _LONGEST_LITERAL)]
    return Expr(f'String.join("", {", ".join(parts)})', STRING, Does.NOTHING)


def quote(text: str) -> str:
    """In ASCII, so that it means the same whichever encoding javac assumes."""
    return f'"{"".join(map(_escaped, text))}"'


def _escaped(character: str) -> str:
    if character in _ESCAPES or " " <= character <= "~":
        return _ESCAPES.get(character, character)
    units = character.encode("utf-16-be", "surrogatepass").hex(" ", 2)
    return "".join(f"\\u{unit}" for unit in units.split())


class Block:
    """Statements. Java rejects those that cannot be reached, so a closed block takes no more."""

    __slots__ = ("is_open", "items")

    def __init__(self, *lines: str) -> None:
        self.items: list[str | Block] = [*lines]
        self.is_open = True

    def add(self, line: str) -> None:
        if self.is_open:
            self.items.append(line)

    def close(self, jump: str) -> None:
        self.add(jump)
        self.is_open = False

    def extend(self, other: Block) -> None:
        if self.is_open:
            self.items += other.items
            self.is_open = other.is_open

    def nest(self, *parts: tuple[str, Block], completes: bool = True) -> None:
        """One statement of braced parts, such as `if (…) {…} else {…}`."""
        if self.is_open:
            for index, (header, inner) in enumerate(parts):
                self.items += [f"{'} ' if index else ''}{header} {{".lstrip(), inner]
            self.items.append("}")
            self.is_open = completes

    def lines(self) -> list[tuple[int, str]]:
        """Each with its depth."""
        found: list[tuple[int, str]] = []
        pending = [iter(self.items)]
        while pending:
            item = next(pending[-1], None)
            if item is None:
                pending.pop()
            elif isinstance(item, Block):
                pending.append(iter(item.items))
            else:
                found.append((len(pending) - 1, item))
        return found

    def render(self) -> str:
        return "".join(f"{'    ' * depth}{line}\n" if line else "\n" for depth, line in self.lines())


def braced(header: str, body: Block, comment: str | None = None) -> Block:
    block = Block(f"/** {comment} */") if comment else Block()
    block.nest((header, body), completes=body.is_open)
    return block


def try_finally(body: Block, cleanup: str) -> Block:
    block = Block()
    block.nest(("try", body), ("finally", Block(cleanup)), completes=body.is_open)
    return block
