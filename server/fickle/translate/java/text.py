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
    """The most that evaluating an expression does, which decides what it may be moved past."""

    CONSTANT = 0
    """It does nothing, and javac knows its value."""
    NOTHING = 1
    """It does nothing, and has the same value whenever it is evaluated."""
    READS_LOCALS = 2
    """It reads a local that the body assigns somewhere."""
    READS_HEAP = 3
    """It reads a field or an element, allocates, or may throw."""
    CALLS = 4
    """It calls a method, which may do anything."""


@dataclass(frozen=True, slots=True)
class Expr:
    """A Java expression, with the Fickle type of its value.

    It never assigns to a local, since assignments are translated into statements.
    """

    text: str
    type: Type
    does: Does
    precedence: int = PRIMARY
    is_call: bool = False
    """Whether it is a call or a `new`, which Java lets stand as a statement."""

    def as_operand(self, precedence: int = PRIMARY) -> str:
        """Give the text, in parentheses if it binds less tightly than `precedence` asks."""
        return self.text if self.precedence >= precedence else f"({self.text})"


NO_VALUE = Expr("null", VOID, Does.NOTHING)


def most_done(operands: list[Expr], least: Does = Does.CONSTANT) -> Does:
    """Give the most that any of the operands does, but no less than `least`."""
    return max([least, *[operand.does for operand in operands]])


def invocation(callee: str, arguments: list[Expr], result: Type, does: Does = Does.CALLS) -> Expr:
    """Build the call `callee(arguments)`. `does` is what the call does, apart from its arguments."""
    text = f"{callee}({', '.join(argument.text for argument in arguments)})"
    return Expr(text, result, most_done(arguments, does), is_call=True)


def infix(left: Expr, operator: str, right: Expr, result: Type, does: Does = Does.CONSTANT) -> Expr:
    """Build `left operator right`, with the parentheses it needs. `does` is what the operator itself does."""
    level = PRECEDENCE[operator]
    text = f"{left.as_operand(level)} {operator} {right.as_operand(level + 1)}"
    return Expr(text, result, most_done([left, right], does), precedence=level)


def prefix(operator: str, operand: Expr) -> Expr:
    """Build a unary operation, such as `!x`, which has the type of its operand."""
    return Expr(operator + operand.as_operand(), operand.type, operand.does, precedence=UNARY)


def literal(value: int | bool | str | None) -> Expr:
    """Build the Java for a literal's value. A string too long for a class file is joined from pieces."""
    if value is None:
        return Expr("null", NULL, Does.NOTHING)
    if isinstance(value, bool):
        return Expr(str(value).lower(), BOOL, Does.CONSTANT)
    if isinstance(value, int):
        return Expr(str(value), INT, Does.CONSTANT, precedence=UNARY if value < 0 else PRIMARY)
    if len(value) <= _LONGEST_LITERAL:
        return Expr(quote(value), STRING, Does.CONSTANT)
    parts = [quote(value[at : at + _LONGEST_LITERAL]) for at in range(0, len(value), _LONGEST_LITERAL)]
    return Expr(f'String.join("", {", ".join(parts)})', STRING, Does.NOTHING)


def quote(text: str) -> str:
    """Write a Java string literal, in ASCII so that it means the same whichever encoding javac assumes."""
    return f'"{"".join(map(_escaped, text))}"'


def _escaped(character: str) -> str:
    """Write one character as it must stand in a Java string literal that is all ASCII."""
    if character in _ESCAPES or " " <= character <= "~":
        return _ESCAPES.get(character, character)
    units = character.encode("utf-16-be", "surrogatepass").hex(" ", 2)
    return "".join(f"\\u{unit}" for unit in units.split())


class Block:
    """A list of Java statements, as lines and indented inner blocks.

    A block is *open* while control can reach its end, and *closed* after a jump. Java rejects statements that
    cannot be reached, so a closed block ignores whatever is added to it.
    """

    __slots__ = ("is_open", "items")

    def __init__(self, *lines: str) -> None:
        self.items: list[str | Block] = [*lines]
        self.is_open = True

    def add(self, line: str) -> None:
        """Append a line, or drop it if an earlier jump such as `return;` has made it unreachable."""
        if self.is_open:
            self.items.append(line)

    def close(self, jump: str) -> None:
        """Append a statement that control never gets past, such as `return;`, and so close the block."""
        self.add(jump)
        self.is_open = False

    def extend(self, other: Block) -> None:
        """Append the statements of another block, without braces. If that one is closed, so is this."""
        if self.is_open:
            self.items += other.items
            self.is_open = other.is_open

    def nest(self, *parts: tuple[str, Block], completes: bool = True) -> None:
        """Append one statement of braced parts, each with its header, such as `if (…) {…} else {…}`.

        `completes` says whether control can get past the statement. If it cannot, this block is closed.
        """
        if self.is_open:
            for index, (header, inner) in enumerate(parts):
                self.items += [f"{'} ' if index else ''}{header} {{".lstrip(), inner]
            self.items.append("}")
            self.is_open = completes

    def lines(self) -> list[tuple[int, str]]:
        """List all the lines in order, inner blocks' too, each after its depth of nesting."""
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
        """Give the statements as indented text."""
        return "".join(f"{'    ' * depth}{line}\n" if line else "\n" for depth, line in self.lines())


def compound(*parts: tuple[str, Block], completes: bool) -> Block:
    """Give a block whose only statement is made of these braced parts, as by `Block.nest`."""
    block = Block()
    block.nest(*parts, completes=completes)
    return block


def braced(header: str, body: Block, comment: str | None = None) -> Block:
    """Give the block `header { body }`, under a Javadoc comment if there is one."""
    block = Block(f"/** {comment} */") if comment else Block()
    block.nest((header, body), completes=body.is_open)
    return block


def try_finally(body: Block, cleanup: str) -> Block:
    """Give the block `try { body } finally { cleanup }`."""
    return compound(("try", body), ("finally", Block(cleanup)), completes=body.is_open)
