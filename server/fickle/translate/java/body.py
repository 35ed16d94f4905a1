"""The state of translating the code of one Java method.

In Fickle every statement has a value and may stand inside an expression, but in Java it may not. So there are
two ways to translate a node. `Body.value` gives a Java expression, after it has *emitted* whatever Java can
only say in statements: that is, added it to the current block. `Body.run` emits only statements, and hands
the node's value to a *sink*, which may drop it, store it or return it.

Emitted statements run before the expression that is still being built. To keep the order from left to right,
the operands so far are first saved in *temporaries*. Thus `print(x + (x := 5))` becomes:

    int $1 = x;
    x = 5;
    Fickle.print($1 + 5);

After a jump the current block is *closed*. Nothing more is emitted into it, and every value is `NO_VALUE`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NamedTuple

from ...check.model.result import Details
from ...check.model.symbols import Class, Local, Method, Symbol
from ...check.model.types import ERROR, NEVER, NULL, VOID, Type
from ...syntax import nodes as n
from ...syntax.declarations import Decl
from .. import UntranslatableError
from .text import NO_VALUE, Block, Does, Expr, literal
from .unit import Unit

# Bounds how deep javac must recurse, and how long a string it can make by joining constants.
_LONGEST_EXPRESSION = 400


class Sink(NamedTuple):
    """Where the value of a statement goes."""

    take: Callable[[Expr], None] | None = None
    """Emits the statement that uses the value. If it is None, the value is dropped."""
    is_tail: bool = False
    """Whether nothing but the method's return follows."""


DISCARD = Sink()


@dataclass(slots=True, eq=False)
class Label:
    """A Java loop or block that jumps leave or repeat, with a count of each kind of jump to it."""

    name: str
    is_named: bool = False
    """Whether some jump names the label, which is otherwise left out."""
    breaks: int = 0
    continues: int = 0

    def put_before(self, header: str) -> str:
        """Give the header of the loop or block, with the label in front if a jump names it."""
        return f"{self.name}: {header}".rstrip() if self.is_named else header


class LoopLabels(NamedTuple):
    """Where the jumps of a Fickle loop go."""

    whole: Label
    """The Java loop, which `break` leaves."""
    turn: Label
    """The block around the body, which `continue` leaves. It is `whole` if Java's `continue` will do."""


class Rule(NamedTuple):
    """How one kind of node is translated."""

    value: Callable[[Body, Any], Expr]
    """Translates the node where its value is needed as a Java expression."""
    statement: Callable[[Body, Any, Sink], None]
    """Translates the node into statements, which hand its value to the sink."""
    assigned: Callable[[Any], n.Node] | None = None
    """For a kind that assigns, gives the node's target. A local that no node assigns is never copied."""


class Body:
    anchor: Decl
    details: Details

    def __init__(
        self, unit: Unit, rules: dict[type, Rule], host: Class | None, parameters: list[str]
    ) -> None:
        self.unit = unit
        self.rules = rules
        self.host = host
        """The class that the Java method is in, or None for top-level code."""
        self.parameters = parameters
        """The Java names of the method's parameters."""
        self.method: Method | None = None
        self.block = Block()
        """The block that statements are being added to."""
        self.locals: dict[Local, str] = {}
        """The Java name of each local."""
        self.restart = Label("$call")
        """The loop around the whole method, which a self tail call repeats."""
        self.java_loop = self.restart
        """The innermost Java loop, which a jump need not name."""
        self.loop: LoopLabels | None = None
        """The innermost Fickle loop."""
        self.is_in_try = False
        self.variable_count = len(parameters)
        self.join_count = 0
        """How many `+` join strings. Like `variable_count`, it bears on the size of the bytecode."""
        self._assigned: set[Symbol | None] = set()
        self._in_scope = dict.fromkeys(parameters)
        self._serial = 0

    def read_from(self, anchor: Decl, details: Details, code: n.Node | None) -> None:
        """Get ready to translate `code`, a part of the member `anchor` about which the checker found
        `details`.
        """
        self.anchor, self.details = anchor, details
        self._assigned = set()
        for node in n.walk(code) if code else ():
            if isinstance(node, n.Expression) and (target_of := self.rules[type(node)].assigned):
                self._assigned.add(details.targets.get(target_of(node)))

    def type_of(self, node: n.Node) -> Type:
        return self.details.facts[node].type

    def has_value(self, node: n.Node) -> bool:
        """Tell whether the node gives a value: its type is not `void`, *never* or unknown."""
        return self.type_of(node) not in (VOID, NEVER, ERROR)

    def this(self) -> Expr:
        """Give the Java expression for Fickle's `this`."""
        assert self.host
        return self.unit.this(self.host)

    def fresh_name(self, stem: str = "") -> str:
        """Give a Java name that nothing else in this method has, such as `$1` or `$loop2`."""
        self._serial += 1
        return f"${stem}{self._serial}"

    def bind(self, local: Local) -> str:
        """Choose a Java name for a local that is being declared, and give it.

        The name gets a suffix if it is taken. That happens because a sequence is spliced into the Java block
        around it, where its locals outlive their Fickle scope.
        """
        name = stem = self.unit.names.variable(local.name)
        while name in self._in_scope:
            name = stem + self.fresh_name()
        self._in_scope[name] = None
        self.locals[local] = name
        self.variable_count += 1
        return name

    def local(self, local: Local) -> Expr:
        """Give the Java expression that reads a local."""
        does = Does.READS_LOCALS if local in self._assigned else Does.NOTHING
        return Expr(self.locals[local], local.type, does)

    @contextmanager
    def aside(self) -> Iterator[Block]:
        """Emit into a new block for a while, which the caller will splice into the present Java scope."""
        outer, self.block = self.block, Block()
        yield self.block
        self.block = outer

    @contextmanager
    def scope(self) -> Iterator[Block]:
        """Emit into a new block for a while, which the caller will put between braces.

        The names that are declared in it are free again afterwards.
        """
        known = len(self._in_scope)
        with self.aside() as block:
            yield block
        while len(self._in_scope) > known:
            self._in_scope.popitem()

    def temporary(self, of: Type, value: Expr | None = None) -> Expr:
        """Emit the declaration of a new Java local, set to `value` if there is one, and give that local."""
        if not self.block.is_open:
            return NO_VALUE
        name = self.fresh_name()
        self.variable_count += 1
        self.block.add(f"{self.unit.type(of)} {name}{f' = {value.text}' if value else ''};")
        return Expr(name, of, Does.NOTHING)

    def evaluate_now(self, value: Expr) -> Expr:
        """Give an expression for the value as it is at this point, which can be used later or more than once.

        The value is saved in a temporary, unless evaluating it does nothing.
        """
        return value if value.does <= Does.NOTHING else self.temporary(value.type, value)

    def value(self, node: n.Expression) -> Expr:
        """Translate a node into a Java expression, emitting first any statements that it needs.

        A very long expression is saved in a temporary. Raises `UntranslatableError` if the node has no type.
        """
        if not self.block.is_open:
            return NO_VALUE
        found = self.rules[type(node)].value(self, node)
        if not self.block.is_open:
            return NO_VALUE
        if self.type_of(node) is ERROR:
            message = "this has no type, because part of it uses the value of code that never gives one"
            raise UntranslatableError(message, self.anchor.place(node).span)
        is_long = len(found.text) > _LONGEST_EXPRESSION and found.type is not VOID
        return self.temporary(found.type, found) if is_long else found

    def value_of_statement(self, node: n.Expression) -> Expr:
        """Give the value of a node that Java has only a statement for, by running it into a temporary."""
        if not self.has_value(node) or self.type_of(node) is NULL:
            self.run(node)
            return literal(None) if self.type_of(node) is NULL else NO_VALUE
        result = self.temporary(self.type_of(node))
        self.run(node, Sink(lambda value: self.block.add(f"{result.text} = {value.text};")))
        return result

    def operands(self, nodes: list[n.Expression], before: list[Expr] | None = None) -> list[Expr]:
        """Translate nodes that are evaluated from left to right, and give their values after those in
        `before`.

        If a node emits statements, the values to its left are first saved in temporaries.
        """
        values = [*before] if before else []
        for node in nodes:
            if not (values and self.block.is_open):
                values.append(self.value(node))
                continue
            with self.aside() as statements:
                value = self.value(node)
            if statements.items:
                values = [self.evaluate_now(earlier) for earlier in values]
                self.block.extend(statements)
            values.append(value)
        return values

    def run(self, node: n.Expression, sink: Sink = DISCARD) -> None:
        """Translate a node into statements, which hand its value to the sink."""
        if self.block.is_open:
            self.rules[type(node)].statement(self, node, sink)

    def run_expression(self, node: n.Expression, sink: Sink) -> None:
        """Run a node that Java has an expression for, by handing that expression to the sink."""
        self.give(self.value(node), sink)

    def give(self, value: Expr, sink: Sink = DISCARD) -> None:
        """Hand a value to a sink.

        A value that is dropped is still evaluated, if that may have an effect or throw.
        """
        if sink.take:
            sink.take(value)
        elif value.does >= Does.READS_HEAP:
            self.block.add(f"{value.text};" if value.is_call else f"Fickle.ignore({value.text});")

    def jump(self, word: str, label: Label) -> None:
        """Emit `break` or `continue`, as `word` says, to the label. That closes the current block."""
        if self.block.is_open:
            label.breaks += word == "break"
            label.continues += word == "continue"
            label.is_named |= label is not self.java_loop
            self.block.close(f"{word};" if label is self.java_loop else f"{word} {label.name};")
