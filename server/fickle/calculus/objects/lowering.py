"""Turns checked bodies into terms. Names are resolved, and `this` is written wherever it is implied.

What cannot run, in a program that is reduced despite its errors, becomes a `WRONG` term.
"""

from __future__ import annotations

from typing import Any, assert_never

from ...check.model.subtyping import is_printable
from ...check.model.symbols import Body, Class, Local, Main, Method, State
from ...check.model.types import ERROR, NEVER, VOID, ArrayType, Type
from ...check.program import Program
from ...check.rules.calls import implied_superclass, written_super_call
from ...check.statej.selection import initial_state
from ...machine.runtime.heap import MESSAGE, initial_value
from ...source.dialect import Dialect
from ...source.place import Place, Span
from ...syntax import nodes as n
from .terms import ASSIGNMENT_TO, UNIT, Expr, Form, sequence, value


def main_term(program: Program, main: Main) -> Expr:
    """Give the term for the top-level statements, which prints a final expression that has a value."""
    lowering, statements = _Lowering(program, main), main.anchor.body.statements
    parts = [lowering.term(statement) for statement in statements]
    if parts and main.anchor.ends_in_expression:
        shown = lowering.type_of(statements[-1])
        if shown not in (VOID, NEVER) and is_printable(shown):
            parts[-1] = lowering.built(Form.PRINT, statements[-1], [parts[-1]])
    return sequence(parts, lowering.span(main.anchor.body))


def body_term(program: Program, method: Method) -> Expr:
    """Give the term for a method's body, be it built in or written.

    A constructor's begins with the call of `super` and the transition to the first state, where they are
    implied.
    """
    this, parts = Expr(Form.THIS), []
    if method.is_built_in:
        if not method.is_constructor:
            return Expr(Form.FIELD, (this,), MESSAGE)
        given = Expr(Form.VARIABLE, label="message")
        return Expr(Form.SET_FIELD, (this, given), MESSAGE) if method.parameters else UNIT
    if method.is_constructor and not written_super_call(method):
        above = implied_superclass(method)
        if not above.members.constructor.is_trivial_constructor:
            parts.append(Expr(Form.SUPER, (this,), (above, above.members.constructor), method.span))
        if first := initial_state(method):
            parts.append(Expr(Form.TRANSITION, (this,), first.name, method.span))
    if method.decl and method.decl.body:
        parts.append(_Lowering(program, method).term(method.decl.body))
    elif method.decl:
        parts.append(Expr(Form.WRONG, (), f"`{method}` has no body", method.span))
    return sequence(parts, method.span)


class _Lowering:
    """Makes terms of the nodes of one body, from what the checker found out about them."""

    def __init__(self, program: Program, body: Body) -> None:
        assert body.anchor
        self.body, self.anchor = body, body.anchor
        self.dialect = body.anchor.source.dialect
        details = program.details_without_states(body)
        self.facts, self.targets = details.facts, details.targets

    def span(self, node: n.Node) -> Span:
        return Place(self.anchor, node.start, node.end).span

    def type_of(self, node: n.Node) -> Type:
        """Give a node's type, or the error type if the checker never reached the node."""
        return self.facts[node].type if node in self.facts else ERROR

    def built(self, form: Form, node: n.Node, parts: list[Expr], label: Any = None) -> Expr:
        """Make a term at the place of `node`, from parts that are terms already."""
        return Expr(form, tuple(parts), label, self.span(node))

    def lowered(self, form: Form, node: n.Node, parts: list[n.Expression], label: Any = None) -> Expr:
        """Make a term at the place of `node`, from parts that are still syntax nodes."""
        return self.built(form, node, [self.term(part) for part in parts], label)

    def term(self, node: n.Expression) -> Expr:
        """Give the term for an expression or statement."""
        this = n.This(node.start, node.end)
        match node:
            case n.Literal():
                return value(node.value)
            case n.This():
                return self.lowered(Form.THIS, node, [])
            case n.Name() if isinstance(local := self.targets.get(node), Local):
                return Expr(Form.VARIABLE, label=node.text, span=self.span(node), local=local)
            case n.Name():
                return self.lowered(Form.FIELD, node, [this], node.text)
            case n.FieldAccess() if isinstance(self.type_of(node.receiver), ArrayType):
                return self.lowered(Form.LENGTH, node, [node.receiver])
            case n.FieldAccess():
                return self.lowered(Form.FIELD, node, [node.receiver], node.name.text)
            case n.Index():
                return self.lowered(Form.ELEMENT, node, [node.array, node.index])
            case n.Assign() | n.Update():
                return self.assignment(node)
            case n.Unary():
                return self.lowered(Form.OPERATOR, node, [node.operand], node.operator)
            case n.Binary():
                return self.binary(node)
            case n.Call():
                return self.call(node)
            case n.SuperCall() if isinstance(callee := self.targets.get(node.name or node), Method):
                assert isinstance(self.body, Method)
                if callee.is_static:
                    return self.lowered(Form.STATIC, node, node.arguments, callee)
                if callee.is_constructor and callee.is_trivial_constructor:
                    return UNIT
                superclass = self.body.owner.superclass
                return self.lowered(Form.SUPER, node, [this, *node.arguments], (superclass, callee))
            case n.NewObject() if isinstance(constructor := self.targets.get(node), Method):
                return self.lowered(Form.NEW, node, node.arguments, constructor)
            case n.NewArray() if isinstance(array := self.type_of(node), ArrayType):
                label = array, initial_value(array.element, self.dialect)
                return self.lowered(Form.NEW_ARRAY, node, [node.size], label)
            case n.InstanceOf() if isinstance(cls := self.targets.get(node.name), Class):
                return self.lowered(Form.INSTANCE_OF, node, [node.operand], cls)
            case n.Reclassify() if isinstance(cls := self.targets.get(node.target), Class):
                return self.lowered(Form.RECLASSIFY, node, [], cls)
            case n.Reclassify() if isinstance(self.targets.get(node.target), State):
                return self.lowered(Form.TRANSITION, node, [this, *(node.arguments or [])], node.target.text)
            case n.SuperCall() | n.NewObject() | n.NewArray() | n.InstanceOf() | n.Reclassify():
                return self.lowered(Form.WRONG, node, [], "this names something that does not exist")
            case n.Spawn():
                form = Form.SPAWN_RUN if self.dialect is Dialect.STATEJ else Form.SPAWN
                return self.lowered(form, node, [node.body], self.body)
            case n.Block() | n.Parens():
                return sequence([self.term(one) for one in node.statements], self.span(node))
            case n.Declaration():
                return sequence([self.declarator(one) for one in node.declarators], self.span(node))
            case n.If():
                otherwise = self.term(node.otherwise) if node.otherwise else UNIT
                return self.built(Form.IF, node, [self.term(node.condition), self.term(node.then), otherwise])
            case n.Loop():
                rest = [self.term(part) for part in (node.body, node.update) if part]
                test = self.term(node.condition) if node.condition else value(True)
                first = [self.term(node.initializer)] if node.initializer else []
                return sequence([*first, self.built(Form.LOOP, node, [test, *rest])], self.span(node))
            case n.Try():
                caught = [(self.targets.get(one.type.name), one.name.text) for one in node.handlers]
                return self.lowered(Form.TRY, node, [node.body, *[one.body for one in node.handlers]], caught)
            case n.Return():
                return self.built(Form.RETURN, node, [self.term(node.value) if node.value else UNIT])
            case n.Throw():
                return self.lowered(Form.THROW, node, [node.value])
            case n.Assert():
                return self.lowered(Form.ASSERT, node.condition, [node.condition])
            case n.Break() | n.Continue():
                return self.lowered(Form.BREAK if isinstance(node, n.Break) else Form.CONTINUE, node, [])
        assert_never(node)

    def declarator(self, node: n.Declarator) -> Expr:
        """Give the term that declares one local, with its type's initial value if it is given none."""
        local = self.targets[node.name]
        assert isinstance(local, Local)
        first = self.term(node.value) if node.value else value(initial_value(local.type, self.dialect))
        return self.built(Form.DECLARE, node, [first], local)

    def assignment(self, node: n.Assign | n.Update) -> Expr:
        """Give the term for `:=`, `+=`, `-=`, `++` or `--` on a variable, field or element."""
        place = self.term(node.target)
        if place.form not in ASSIGNMENT_TO:
            return self.lowered(Form.WRONG, node, [], "this cannot be assigned")
        parts = [*place.parts, self.term(node.value) if isinstance(node, n.Assign) else value(1)]
        if node.operator == ":=":
            return place._replace(form=ASSIGNMENT_TO[place.form], parts=tuple(parts), span=self.span(node))
        return self.built(Form.MODIFY, node, parts, (place, node.operator))

    def binary(self, node: n.Binary) -> Expr:
        """Give the term for a binary operator. A `+` with an object on either side is a `JOIN`."""
        sides = [node.left, node.right]
        objects = [index for index in (0, 1) if isinstance(self.type_of(sides[index]), Class)]
        if node.operator == "+" and objects:
            return self.lowered(Form.JOIN, node, sides, objects)
        form = Form.SHORT_CIRCUIT if node.operator in ("&&", "||") else Form.OPERATOR
        return self.lowered(form, node, sides, node.operator)

    def call(self, node: n.Call) -> Expr:
        """Give the term for a call of `print` or `join`, of a static method or of an instance method."""
        callee = self.targets.get(node.name)
        if not (node.receiver or callee) and node.name.text == "print" and len(node.arguments) == 1:
            return self.lowered(Form.PRINT, node, node.arguments)
        is_bare = not (node.receiver or callee or node.arguments)
        if is_bare and node.name.text == "join" and isinstance(self.body, Main):
            return self.lowered(Form.JOIN_THREADS, node, [])
        if isinstance(callee, Method) and callee.is_static:
            return self.lowered(Form.STATIC, node, node.arguments, callee)
        receiver = node.receiver or n.This(node.start, node.start)
        return self.lowered(Form.CALL, node, [receiver, *node.arguments], node.name.text)
