"""What the rules of compilation share while they work on one body.

Compiling an expression gives Python text for its value that has no side effects. Whatever does have
some has been emitted by then, with its results in registers above those that were in use.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from ...check.model.result import Details
from ...check.model.symbols import Local
from ...check.model.types import ERROR, NEVER, VOID, Type
from ...syntax import nodes as n
from ..runtime.code import Code, Op, Step, Variable
from ..runtime.image import Image
from .emitter import Emitter

NOTHING = "None"
_LONGEST_EXPRESSION = 240


class Rules(NamedTuple):
    """How each kind of node is compiled."""

    plain: dict[type, Callable[[Compiler, Any], str]]
    tail: dict[type, Callable[[Compiler, Any, bool], str]]
    """These are also told whether only the return follows."""


class Compiler:
    def __init__(self, rules: Rules, image: Image, code: Code, details: Details, loader: str | None) -> None:
        self.rules = rules
        self.image = image
        self.emitter = Emitter(code)
        self.details = details
        self.loader = loader
        self.dialect = code.anchor.source.dialect if code.anchor else None
        self.has_this = code.method is not None and not code.method.is_static
        self.stops_at_statements = image.for_debugging
        self.registers: dict[Local, int] = {}
        self.loop: tuple[Op, Op] | None = None
        """Where `break` and `continue` go."""
        self._assigns: dict[n.Node, bool] = {}

    def type_of(self, node: n.Node) -> Type:
        fact = self.details.facts.get(node)
        return fact.type if fact else ERROR

    def has_value(self, node: n.Node) -> bool:
        return self.type_of(node) not in (VOID, NEVER)

    def value(self, node: n.Node, tail: bool = False) -> str:
        """`tail` says that nothing but the method's return, or the thread's end, follows."""
        base, rule = self.emitter.height, self.rules.tail.get(type(node))
        text = rule(self, node, tail) if rule else self.rules.plain[type(node)](self, node)
        return self.emitter.store(base, text) if len(text) > _LONGEST_EXPRESSION else text

    def discard(self, node: n.Node) -> None:
        base = self.emitter.height
        self.value(node)
        self.emitter.height = base

    def operands(self, nodes: list[n.Expression]) -> list[str]:
        """Left to right. A value that a later operand could change is kept in a register."""
        last_to_assign = max(
            [i for i, node in enumerate(nodes) if i and self._assigns_local(node)], default=0
        )
        values = []
        for index, node in enumerate(nodes):
            base = self.emitter.height
            value = self.value(node)
            values.append(self.emitter.store(base, value) if index < last_to_assign else value)
        return values

    def settle(self, base: int, value: str) -> str:
        """Free the registers from `base` up, keeping a value that may read them."""
        if self.emitter.height > base and value != NOTHING:
            return self.emitter.store(base, value)
        self.emitter.height = base
        return value

    def bind(self, local: Local, register: int) -> None:
        self.registers[local] = register
        self.emitter.variables = Variable(local, register, self.emitter.variables)

    def begin_statement(self, node: n.Node) -> None:
        self.emitter.node = node
        if self.stops_at_statements and not isinstance(node, n.Block | n.Loop):
            self.emitter.statement(node)

    def stuck(self, node: n.Node, message: str) -> str:
        """For what cannot run at all, in a program that is run despite its errors."""
        e = self.emitter
        e.leave(f"stuck({e.op.label}, {e.constant(node)}, {e.constant(message)})")
        return NOTHING

    def finish(self, value: str, node: n.Node | None) -> None:
        e = self.emitter
        assert e.code.method
        value = "f[0]" if e.code.method.is_constructor else NOTHING if e.code.method.result is VOID else value
        e.leave(f"return ret(m, t, {e.step(Step.RETURN, node).label}, {value})")

    def _assigns_local(self, node: n.Node) -> bool:
        if node not in self._assigns:
            assigns = isinstance(node, n.Assign | n.Update) and isinstance(node.target, n.Name)
            self._assigns[node] = assigns or True in [
                self._assigns_local(child) for child in n.children(node)
            ]
        return self._assigns[node]
