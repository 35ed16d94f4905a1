"""From checked bodies to terms. Names are resolved, and `this` is written wherever it is implied."""

from __future__ import annotations

from typing import Any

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
    lowering, statements = _Lowering(program, main), main.anchor.body.statements
    parts = [lowering.term(statement) for statement in statements]
    if parts and main.anchor.ends_in_expression:
        shown = lowering.type_of(statements[-1])
        if shown not in (VOID, NEVER) and is_printable(shown):
            parts[-1] = lowering.made(Form.PRINT, statements[-1], [parts[-1]])
    return sequence(parts, lowering.span(main.anchor.body))


def body_term(program: Program, method: Method) -> Expr:
    this, parts = Expr(Form.THIS), []
    if method.is_built_in:
        if not method.is_constructor:
            return Expr(Form.FIELD, (this,), MESSAGE)
        given = Expr(Form.VARIABLE, label="message")
        return Expr(Form.SET_FIELD, (this, given), MESSAGE) if method.parameters else UNIT
    if method.is_constructor and not written_super_call(method):
        above = implied_superclass(method)
        if not above.members.constructor.does_nothing:
            parts.append(Expr(Form.SUPER, (this,), (above, above.members.constructor), method.span))
        if first := initial_state(method):
            parts.append(Expr(Form.TRANSITION, (this,), first.name, method.span))
    if method.decl and method.decl.body:
        parts.append(_Lowering(program, method).term(method.decl.body))
    elif method.decl:
        parts.append(Expr(Form.WRONG, (), f"`{method}` has no body", method.span))
    return sequence(parts, method.span)


class _Lowering:
    def __init__(self, program: Program, body: Body) -> None:
        assert body.anchor
        self.body, self.anchor = body, body.anchor
        self.dialect = body.anchor.source.dialect
        details = program.types(body)
        self.facts, self.targets = details.facts, details.targets

    def span(self, node: n.Node) -> Span:
        return Place(self.anchor, node.start, node.end).span

    def type_of(self, node: n.Node) -> Type:
        return self.facts[node].type if node in self.facts else ERROR

    def made(self, form: Form, node: n.Node, parts: list[Expr], label: Any = None) -> Expr:
        return Expr(form, tuple(parts), label, self.span(node))

    def of(self, form: Form, node: n.Node, parts: list[n.Expression], label: Any = None) -> Expr:
        return self.made(form, node, [self.term(part) for part in parts], label)

    def term(self, node: n.Node) -> Expr:
        this = n.This(node.start, node.end)
        match node:
            case n.Literal():
                return value(node.value)
            case n.This():
                return self.of(Form.THIS, node, [])
            case n.Name() if isinstance(self.targets.get(node), Local):
                return self.of(Form.VARIABLE, node, [], node.text)
            case n.Name():
                return self.of(Form.FIELD, node, [this], node.text)
            case n.FieldAccess() if isinstance(self.type_of(node.receiver), ArrayType):
                return self.of(Form.LENGTH, node, [node.receiver])
            case n.FieldAccess():
                return self.of(Form.FIELD, node, [node.receiver], node.name.text)
            case n.Index():
                return self.of(Form.ELEMENT, node, [node.array, node.index])
            case n.Assign() | n.Update():
                return self.assignment(node)
            case n.Unary():
                return self.of(Form.OPERATOR, node, [node.operand], node.operator)
            case n.Binary():
                return self.binary(node)
            case n.Call():
                return self.call(node)
            case n.SuperCall() if isinstance(callee := self.targets.get(node.name or node), Method):
                assert isinstance(self.body, Method)
                if callee.is_static:
                    return self.of(Form.STATIC, node, node.arguments, callee)
                if callee.is_constructor and callee.does_nothing:
                    return UNIT
                return self.of(
                    Form.SUPER, node, [this, *node.arguments], (self.body.owner.superclass, callee)
                )
            case n.NewObject() if isinstance(constructor := self.targets.get(node), Method):
                return self.of(Form.NEW, node, node.arguments, constructor)
            case n.NewArray() if isinstance(made := self.type_of(node), ArrayType):
                label = made, initial_value(made.element, self.dialect)
                return self.of(Form.NEW_ARRAY, node, [node.size], label)
            case n.InstanceOf() if isinstance(cls := self.targets.get(node.name), Class):
                return self.of(Form.INSTANCE_OF, node, [node.operand], cls)
            case n.Reclassify() if isinstance(cls := self.targets.get(node.target), Class):
                return self.of(Form.RECLASSIFY, node, [], cls)
            case n.Reclassify() if isinstance(self.targets.get(node.target), State):
                return self.of(Form.TRANSITION, node, [this, *(node.arguments or [])], node.target.text)
            case n.Spawn():
                form = Form.SPAWN_RUN if self.dialect is Dialect.STATEJ else Form.SPAWN
                return self.of(form, node, [node.body])
        return self.statement(node)

    def statement(self, node: n.Node) -> Expr:
        match node:
            case n.Sequence():
                return sequence([self.term(one) for one in node.statements], self.span(node))
            case n.Declaration():
                return sequence([self.declarator(one) for one in node.declarators], self.span(node))
            case n.If():
                otherwise = self.term(node.otherwise) if node.otherwise else UNIT
                return self.made(Form.IF, node, [self.term(node.condition), self.term(node.then), otherwise])
            case n.Loop():
                rest = [self.term(part) for part in (node.body, node.update) if part]
                test = self.term(node.condition) if node.condition else value(True)
                first = [self.term(node.initializer)] if node.initializer else []
                return sequence([*first, self.made(Form.LOOP, node, [test, *rest])], self.span(node))
            case n.Try():
                caught = [(self.targets.get(one.type.name), one.name.text) for one in node.handlers]
                return self.of(Form.TRY, node, [node.body, *[one.body for one in node.handlers]], caught)
            case n.Return():
                return self.made(Form.RETURN, node, [self.term(node.value) if node.value else UNIT])
            case n.Throw():
                return self.of(Form.THROW, node, [node.value])
            case n.Assert():
                return self.of(Form.ASSERT, node.condition, [node.condition])
            case n.Break() | n.Continue():
                return self.of(Form.BREAK if isinstance(node, n.Break) else Form.CONTINUE, node, [])
        return self.of(Form.WRONG, node, [], "this names something that does not exist")

    def declarator(self, node: n.Declarator) -> Expr:
        local = self.targets[node.name]
        assert isinstance(local, Local)
        first = self.term(node.value) if node.value else value(initial_value(local.type, self.dialect))
        return self.made(Form.DECLARE, node, [first], local)

    def assignment(self, node: n.Assign | n.Update) -> Expr:
        place = self.term(node.target)
        if place.form not in ASSIGNMENT_TO:
            return self.of(Form.WRONG, node, [], "this cannot be assigned")
        parts = [*place.parts, self.term(node.value) if isinstance(node, n.Assign) else value(1)]
        if node.operator == ":=":
            return self.made(ASSIGNMENT_TO[place.form], node, parts, place.label)
        return self.made(Form.MODIFY, node, parts, (place, node.operator))

    def binary(self, node: n.Binary) -> Expr:
        sides = [node.left, node.right]
        objects = [index for index in (0, 1) if isinstance(self.type_of(sides[index]), Class)]
        if node.operator == "+" and objects:
            return self.of(Form.JOIN, node, sides, objects)
        form = Form.SHORT_CIRCUIT if node.operator in ("&&", "||") else Form.OPERATOR
        return self.of(form, node, sides, node.operator)

    def call(self, node: n.Call) -> Expr:
        callee = self.targets.get(node.name)
        if not (node.receiver or callee) and node.name.text == "print" and len(node.arguments) == 1:
            return self.of(Form.PRINT, node, node.arguments)
        if isinstance(callee, Method) and callee.is_static:
            return self.of(Form.STATIC, node, node.arguments, callee)
        receiver = node.receiver or n.This(node.start, node.start)
        return self.of(Form.CALL, node, [receiver, *node.arguments], node.name.text)
