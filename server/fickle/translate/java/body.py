"""The state of translating the code of one Java method.

Translating an expression gives a Java expression. What Java can only say in statements has been
added to the current block by then.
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
    is_tail: bool = False
    """Nothing but the method's return follows."""


DISCARD = Sink()


@dataclass(slots=True, eq=False)
class Label:
    """A Java loop or block that jumps leave or repeat."""

    name: str
    is_named: bool = False
    breaks: int = 0
    continues: int = 0

    def on(self, header: str) -> str:
        return f"{self.name}: {header}".rstrip() if self.is_named else header


class Rules(NamedTuple):
    values: dict[type, Callable[[Body, Any], Expr]]
    statements: dict[type, Callable[[Body, Any, Sink], None]]


class Body:
    anchor: Decl
    details: Details

    def __init__(self, unit: Unit, rules: Rules, host: Class | None, parameters: list[str]) -> None:
        self.unit = unit
        self.rules = rules
        self.host = host
        """The class that the Java method is in. None for top-level code."""
        self.parameters = parameters
        self.method: Method | None = None
        self.block = Block()
        self.locals: dict[Local, str] = {}
        self.restart = Label("$call")
        """The loop around the whole method, which a self tail call repeats."""
        self.java_loop = self.restart
        self.loop: tuple[Label, Label] | None = None
        """What `break` leaves, and what `continue` repeats or, if it is another label, leaves."""
        self.is_in_try = False
        self.variables = len(parameters)
        self.joins = 0
        """How many `+` join strings. With `variables` it bears on the size of the bytecode."""
        self._assigned: set[Symbol | None] = set()
        self._in_scope = dict.fromkeys(parameters)
        self._serial = 0

    def read_from(self, anchor: Decl, details: Details, code: n.Node | None) -> None:
        self.anchor, self.details = anchor, details
        changes = [node for node in n.walk(code) if isinstance(node, n.Assign | n.Update)] if code else []
        self._assigned = {details.targets.get(change.target) for change in changes}

    def type_of(self, node: n.Node) -> Type:
        return self.details.facts[node].type

    def has_value(self, node: n.Node) -> bool:
        return self.type_of(node) not in (VOID, NEVER, ERROR)

    def this(self) -> Expr:
        assert self.host
        return self.unit.this(self.host)

    def fresh(self, stem: str = "") -> str:
        self._serial += 1
        return f"${stem}{self._serial}"

    def bind(self, local: Local) -> str:
        """Sequences are spliced into the block around them, where a name may still be in use."""
        name = stem = self.unit.names.variable(local.name)
        while name in self._in_scope:
            name = stem + self.fresh()
        self._in_scope[name] = None
        self.locals[local] = name
        self.variables += 1
        return name

    def local(self, local: Local) -> Expr:
        does = Does.READS_LOCALS if local in self._assigned else Does.NOTHING
        return Expr(self.locals[local], local.type, does)

    @contextmanager
    def aside(self) -> Iterator[Block]:
        """Collect statements that the caller will put into the present Java scope."""
        outer, self.block = self.block, Block()
        yield self.block
        self.block = outer

    @contextmanager
    def scope(self) -> Iterator[Block]:
        """Collect statements that the caller will put between braces."""
        known = len(self._in_scope)
        with self.aside() as block:
            yield block
        while len(self._in_scope) > known:
            self._in_scope.popitem()

    def temporary(self, of: Type, value: Expr | None = None) -> Expr:
        if not self.block.is_open:
            return NO_VALUE
        name = self.fresh()
        self.variables += 1
        self.block.add(f"{self.unit.type(of)} {name}{f' = {value.text}' if value else ''};")
        return Expr(name, of, Does.NOTHING)

    def fixed(self, value: Expr) -> Expr:
        """Evaluate it here, so that it can be used later, or more than once."""
        return value if value.does <= Does.NOTHING else self.temporary(value.type, value)

    def value(self, node: n.Node) -> Expr:
        if not self.block.is_open:
            return NO_VALUE
        rule = self.rules.values.get(type(node))
        found = rule(self, node) if rule else self._value_of_statement(node)
        if not self.block.is_open:
            return NO_VALUE
        if self.type_of(node) is ERROR:
            message = "this has no type, because part of it uses the value of code that never gives one"
            raise UntranslatableError(message, self.anchor.place(node).span)
        is_long = len(found.text) > _LONGEST_EXPRESSION and found.type is not VOID
        return self.temporary(found.type, found) if is_long else found

    def _value_of_statement(self, node: n.Node) -> Expr:
        if not self.has_value(node) or self.type_of(node) is NULL:
            self.run(node)
            return literal(None) if self.type_of(node) is NULL else NO_VALUE
        result = self.temporary(self.type_of(node))
        self.run(node, Sink(lambda value: self.block.add(f"{result.text} = {value.text};")))
        return result

    def operands(self, nodes: list[n.Expression], before: list[Expr] | None = None) -> list[Expr]:
        """Left to right. Before one that needs statements, those so far are evaluated into temporaries."""
        values = [*before] if before else []
        for node in nodes:
            if not (values and self.block.is_open):
                values.append(self.value(node))
                continue
            with self.aside() as statements:
                value = self.value(node)
            if statements.items:
                values = [self.fixed(earlier) for earlier in values]
                self.block.extend(statements)
            values.append(value)
        return values

    def run(self, node: n.Node, sink: Sink = DISCARD) -> None:
        if self.block.is_open:
            rule = self.rules.statements.get(type(node))
            if rule:
                rule(self, node, sink)
            else:
                self.give(self.value(node), sink)

    def give(self, value: Expr, sink: Sink = DISCARD) -> None:
        if sink.take:
            sink.take(value)
        elif value.does >= Does.READS_HEAP:
            self.block.add(f"{value.text};" if value.is_call else f"Fickle.ignore({value.text});")

    def jump(self, word: str, label: Label) -> None:
        if self.block.is_open:
            label.breaks += word == "break"
            label.continues += word == "continue"
            label.is_named |= label is not self.java_loop
            self.block.close(f"{word};" if label is self.java_loop else f"{word} {label.name};")
