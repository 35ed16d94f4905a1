"""From a checked body to `Code`.

Compiling an expression gives Python text for its value that has no side effects. Whatever does have
some has been emitted by then, with its results in registers above those that were in use.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ..check.model.result import Details
from ..check.model.subtyping import is_printable
from ..check.model.symbols import Body, Local, Main, Method
from ..check.model.types import ERROR, NEVER, VOID, Type
from ..check.rules.calls import implied_superclass, written_super_call
from ..check.statej.selection import initial_state
from ..source.dialect import Dialect
from ..syntax import nodes as n
from . import compile_calls as calls
from . import compile_control as control
from . import compile_data as data
from .code import Code, Op, Step, Variable
from .emitter import Emitter
from .heap import MESSAGE

if TYPE_CHECKING:
    from .image import Image

_LONGEST_EXPRESSION = 240

_RULES: dict[type, Callable[[Compiler, Any], str]] = {
    n.Literal: data.literal,
    n.This: data.this,
    n.Unary: data.unary,
    n.Binary: data.binary,
    n.Name: data.read,
    n.FieldAccess: data.read,
    n.Index: data.read,
    n.Assign: data.assignment,
    n.Update: data.update,
    n.NewArray: data.new_array,
    n.SuperCall: calls.super_call,
    n.NewObject: calls.new_object,
    n.Reclassify: calls.reclassification,
    n.Spawn: calls.spawn,
    n.Declaration: control.declaration,
    n.Loop: control.loop,
    n.Break: control.jump,
    n.Continue: control.jump,
    n.Return: control.return_statement,
    n.Throw: control.throw,
    n.Assert: control.assertion,
    n.Try: control.try_catch,
}
_TAIL_RULES: dict[type, Callable[[Compiler, Any, bool], str]] = {
    n.Call: calls.call,
    n.Block: control.sequence,
    n.Parens: control.sequence,
    n.If: control.conditional,
}


class Compiler:
    def __init__(self, image: Image, code: Code, details: Details, loader: str | None) -> None:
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
        """`tail` says that nothing but the method's return follows."""
        base, rule = self.emitter.height, _TAIL_RULES.get(type(node))
        text = rule(self, node, tail) if rule else _RULES[type(node)](self, node)
        return self.emitter.store(base, text) if len(text) > _LONGEST_EXPRESSION else text

    def discard(self, node: n.Node) -> None:
        base = self.emitter.height
        self.value(node)
        self.emitter.height = base

    def operands(self, nodes: list[n.Node]) -> list[str]:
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
        if self.emitter.height > base and value != control.NOTHING:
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
        return control.NOTHING

    def finish(self, value: str, node: n.Node | None) -> None:
        e = self.emitter
        assert e.code.method
        value = (
            "f[0]"
            if e.code.method.is_constructor
            else control.NOTHING
            if e.code.method.result is VOID
            else value
        )
        e.leave(f"return ret(m, t, {e.step(Step.RETURN, node).label}, {value})")

    def spawned(self, body: n.Parens, copied: list[Local]) -> Code:
        code = Code("spawn", self.emitter.code.anchor, None, len(copied) + 1)
        inner = Compiler(self.image, code, self.details, self.loader)
        for register, local in enumerate(copied, 1):
            inner.bind(local, register)
        return inner.top_level(n.Block(body.start, body.end, body.statements), prints=False)

    def top_level(self, body: n.Block, prints: bool) -> Code:
        e, last = self.emitter, body.statements[-1] if body.statements else body
        e.step(Step.START, body.statements[0] if body.statements else body)
        value = self.value(body)
        if prints and self.has_value(last) and is_printable(self.type_of(last)):
            calls.print_line(self, value, last, e.code.arity)
        e.op.node = e.op.node or last
        e.leave(f"end_thread(m, t, {e.op.label})")
        return e.finish()

    def method(self, method: Method) -> Code:
        e, decl = self.emitter, method.decl
        for register, parameter in enumerate(decl.parameters if decl else (), 1):
            local = self.details.targets[parameter.name]
            assert isinstance(local, Local)
            self.bind(local, register)
        named = decl or method.owner.decl
        e.node = named.name if named else None
        if method.is_constructor and not written_super_call(method):
            base = e.height
            calls.call_super(self, e.node, implied_superclass(method).members.constructor, [], base)
            e.height = base
            if first := initial_state(method):
                calls.transition(self, e.node, first, [], base)
        if decl and decl.body:
            value = self.value(decl.body, tail=not method.is_constructor)
            self.finish(value, n.Node(decl.body.end - 1, decl.body.end))
        elif decl:
            self.stuck(decl.name, f"`{method}` has no body")
        else:
            self.finish(control.NOTHING, e.node)
        return e.finish()

    def _assigns_local(self, node: n.Node) -> bool:
        if node not in self._assigns:
            assigns = isinstance(node, n.Assign | n.Update) and isinstance(node.target, n.Name)
            self._assigns[node] = assigns or True in [
                self._assigns_local(child) for child in n.children(node)
            ]
        return self._assigns[node]


def compile_body(image: Image, body: Body) -> Code:
    if isinstance(body, Main):
        compiler = Compiler(
            image, Code("main", body.anchor, None, 1), image.program.types(body), body.scope.tag
        )
        return compiler.top_level(
            body.anchor.body, body.anchor.ends_in_expression or compiler.dialect is Dialect.MCL
        )
    code = Code(str(body), body.anchor, body, len(body.parameters) + 1)
    code.effect = image.program.effect_of(body)
    if body.is_built_in:
        return _built_in(code, body)
    return Compiler(
        image, code, image.program.types(body), body.owner.scope.tag if body.owner.scope else None
    ).method(body)


def _built_in(code: Code, method: Method) -> Code:
    """An exception's constructor, or `getMessage`. The return is their only step."""
    e = Emitter(code)
    op = e.step(Step.RETURN, None, name=MESSAGE)
    if method.is_constructor and method.parameters:
        e.emit(f"write_field(m, t, {op.label}, f[0], f[1])")
    value = "f[0]" if method.is_constructor else f"read_field(m, t, {op.label}, f[0])"
    e.leave(f"return ret(m, t, {op.label}, {value})")
    return e.finish()
