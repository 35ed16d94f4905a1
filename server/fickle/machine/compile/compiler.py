"""What the rules of compilation share while they work on one body.

To compile an expression is to emit the lines that have its side effects, and to give its *value*: Python
text, such as `(f[1] > (0))`, that has none. What those lines work out lies in registers above the ones that
were in use before. The height of the stack of registers before an expression is called its *base*.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, assert_never

from ...check.model.result import Details
from ...check.model.symbols import Local
from ...check.model.types import ERROR, NEVER, VOID, Type
from ...syntax import nodes as n
from ..runtime.code import Code, Op, Step, Variable
from ..runtime.image import Image
from ..runtime.reaching import holds_statements
from .emitter import Emitter

NOTHING = "None"
"""The value of an expression that has none."""
_LONGEST_EXPRESSION = 240
"""A value with a longer text goes into a register, since Python cannot compile very deep expressions."""
_ASSIGNS_NOTHING = (
    n.Literal, n.Name, n.This, n.Unary, n.Binary, n.InstanceOf, n.FieldAccess, n.Index, n.Call, n.SuperCall,
    n.Reclassify, n.NewObject, n.NewArray, n.Spawn, n.Block, n.Parens, n.Declaration, n.If, n.Loop, n.Break,
    n.Continue, n.Return, n.Assert, n.Throw, n.Try,
)  # fmt: skip


Rules = dict[type, Callable[["Compiler", Any], str]]
"""For each kind of node, the function that compiles it and gives its value."""


class Compiler:
    """The context in which one body is compiled."""

    def __init__(self, rules: Rules, image: Image, code: Code, details: Details, loader: str | None) -> None:
        self.rules = rules
        self.image = image
        self.emitter = Emitter(code)
        self.details = details
        self.loader = loader
        """The MCL loader that defined the body's class, if the program has loaders."""
        self.dialect = code.anchor.source.dialect if code.anchor else None
        self.has_this = code.has_this
        self.last_actions: set[n.Node] = set()
        """The expressions after which the method only returns, or the thread only ends.

        A call among them may reuse its frame. A rule whose node is here passes that on to the part that it
        runs last.
        """
        self.registers: dict[Local, int] = {}
        self.loop: tuple[Op, Op] | None = None
        """The operations to which `break` and `continue` jump, inside a loop."""
        self._assigns: dict[n.Node, bool] = {}
        self._in_parentheses: dict[n.Node, n.Node] = {}
        """The statements that stand with others in parentheses, which `begin_statement` is not told of.

        Each is under the node that is compiled first: a declaration's first name, or else the statement.
        """

    def type_of(self, node: n.Node) -> Type:
        """Give the type that the checker found for a node, or the error type if it found none."""
        fact = self.details.facts.get(node)
        return fact.type if fact else ERROR

    def has_value(self, node: n.Node) -> bool:
        """Tell whether an expression gives a value, so that it is not `void` and does not always jump."""
        return self.type_of(node) not in (VOID, NEVER)

    def value(self, node: n.Expression, is_last_action: bool = False) -> str:
        """Compile an expression by the rule for its kind, and give its value.

        `is_last_action` says that nothing follows it but the method's return or the thread's end.
        """
        if is_last_action:
            self.last_actions.add(node)
        if isinstance(node, n.Parens) and holds_statements(node):
            for one in node.statements:
                self._in_parentheses[one.declarators[0].name if isinstance(one, n.Declaration) else one] = one
        if node in self._in_parentheses or (isinstance(node, n.Assert) and node is not self.emitter.node):
            self.emitter.record_reaching(node)
        base = self.emitter.height
        text = self.rules[type(node)](self, node)
        return self.emitter.store(base, text) if len(text) > _LONGEST_EXPRESSION else text

    def fleeting_value(self, node: n.Expression, is_last_action: bool = False) -> str:
        """Compile an expression and free its registers. Only the next line may use the value."""
        base = self.emitter.height
        value = self.value(node, is_last_action)
        self.emitter.height = base
        return value

    def operands(self, nodes: list[n.Expression]) -> list[str]:
        """Compile expressions from left to right, and give their values.

        A value is copied to a register if a later operand assigns a variable, and so might change it.
        """
        assigning = [index for index, node in enumerate(nodes) if index and self._assigns_name(node)]
        last_to_assign = max(assigning, default=0)
        values = []
        for index, node in enumerate(nodes):
            base = self.emitter.height
            value = self.value(node)
            values.append(self.emitter.store(base, value) if index < last_to_assign else value)
        return values

    def settle(self, base: int, value: str) -> str:
        """Free the registers from `base` up, and give `value` in a form that stays valid.

        If any were in use the value may read them, so it is first stored in the register `base`.
        """
        if self.emitter.height > base and value != NOTHING:
            return self.emitter.store(base, value)
        self.emitter.height = base
        return value

    def declared_local(self, name: n.Name) -> Local:
        """Give the local that this name of a parameter, declarator or `catch` clause declares."""
        if declaration := self._in_parentheses.get(name):
            self.emitter.record_reaching(declaration)
        local = self.details.targets[name]
        assert isinstance(local, Local)
        return local

    def bind(self, local: Local, register: int) -> None:
        """Bring a local into scope, in this register."""
        self.registers[local] = register
        self.emitter.variables = Variable(local, register, self.emitter.variables)

    def begin_statement(self, node: n.Node) -> None:
        """Note that a statement begins, and give a debugger a place to stop before it.

        A block has no such place of its own, and a loop has it at its condition. The debugger's
        `breakpoints.py` must find the same places.
        """
        self.emitter.node = node
        if self.image.for_debugging and not isinstance(node, n.Block | n.Loop):
            self.emitter.mark_statement()
        self.emitter.record_reaching(node)

    def stuck(self, node: n.Node, message: str) -> str:
        """Emit a line that halts the run with this message, and give `NOTHING`.

        This stands for a node that has no meaning, in a program that is run despite its errors.
        """
        e = self.emitter
        e.leave(f"stuck({e.op.label}, {e.constant(node)}, {e.constant(message)})")
        return NOTHING

    def emit_return(self, value: str, node: n.Node | None) -> None:
        """Emit the step that returns `value`, placed at `node`.

        A constructor returns `this` instead, and a `void` method nothing.
        """
        e = self.emitter
        assert e.code.method
        value = "f[0]" if e.code.method.is_constructor else NOTHING if e.code.method.result is VOID else value
        e.leave(f"return ret(m, t, {e.step(Step.RETURN, node).label}, {value})")

    def _assigns_name(self, node: n.Node) -> bool:
        """Tell whether the node, or any inside it, assigns to a bare name, which may be a local."""
        if node not in self._assigns:
            target = _assigned_by(node) if isinstance(node, n.Expression) else None
            inside = [self._assigns_name(child) for child in n.children(node)]
            self._assigns[node] = isinstance(target, n.Name) or any(inside)
        return self._assigns[node]


def _assigned_by(node: n.Expression) -> n.Expression | None:
    """Give the target that this node itself assigns to, whatever its parts do, or None if it has none."""
    if isinstance(node, n.Assign | n.Update):
        return node.target
    if isinstance(node, _ASSIGNS_NOTHING):
        return None
    assert_never(node)
