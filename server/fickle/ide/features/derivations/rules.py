"""The name of each typing rule, and its side conditions with the classes of this case filled in."""

from __future__ import annotations

from ....check.model.result import Details
from ....check.model.symbols import Body, Class, Field, Local, Method, State
from ....check.model.types import VOID, Type
from ....check.program import Program
from ....source.dialect import Dialect
from ....syntax import nodes as n
from ...support.describe import method_header

_NAMES: dict[type, str] = {
    n.Block: "seq",
    n.Parens: "seq",
    n.If: "cond",
    n.Call: "meth",
    n.Spawn: "spawn",
    n.Reclassify: "recl",
    n.NewObject: "new",
    n.NewArray: "new-array",
    n.This: "this",
    n.FieldAccess: "field",
    n.Index: "element",
    n.SuperCall: "super",
    n.Binary: "op",
    n.Unary: "op",
    n.Declaration: "decl",
}


def rule_name(node: n.Node, details: Details, dialect: Dialect | None) -> str:
    if isinstance(node, n.Literal):
        return {type(None): "null", int: "int", str: "string"}.get(type(node.value)) or str(
            node.value
        ).lower()
    if isinstance(node, n.Name):
        return "field" if isinstance(details.targets.get(node), Field) else "var"
    if isinstance(node, n.Assign | n.Update):
        return f"a-{rule_name(node.target, details, dialect)}"
    if isinstance(node, n.Call) and node.name.text == "print" and node.name not in details.targets:
        return "print"
    if dialect is Dialect.MCL and (
        isinstance(node, n.If) or (isinstance(node, n.Binary) and node.operator == "+")
    ):
        return "if" if isinstance(node, n.If) else "sum"
    if dialect is Dialect.STATEJ and isinstance(node, n.Reclassify):
        return "trans"
    return _NAMES.get(type(node), type(node).__name__.lower())


class Conditions:
    """Only for steps that hold. The checker has established them, and this only words them."""

    def __init__(self, program: Program, body: Body, details: Details) -> None:
        self._program = program
        self._body = body
        self._facts, self._targets = details.facts, details.targets

    def of(self, node: n.Node | None) -> list[str]:
        if node is None:
            return self._method()
        if isinstance(node, n.Call | n.SuperCall | n.NewObject):
            return self._call(node)
        if isinstance(node, n.Name | n.FieldAccess):
            return self._variable(node)
        if isinstance(node, n.Assign | n.Update):
            target, value = self._facts.get(node.target), node.value if isinstance(node, n.Assign) else None
            return [
                *self._variable(node.target),
                *(self._fits(value, target.type) if value and target else ()),
            ]
        if isinstance(node, n.Declaration):
            locals_ = [(one.value, self._targets.get(one.name)) for one in node.declarators]
            return [
                fit
                for value, local in locals_
                if value and isinstance(local, Local)
                for fit in self._fits(value, local.type)
            ]
        if isinstance(node, n.Return) and node.value and isinstance(self._body, Method):
            return self._fits(node.value, self._body.result)
        return self._flow(node)

    def _flow(self, node: n.Node) -> list[str]:
        before, after = self._facts[node].before, self._facts[node].after
        if before and isinstance(node, n.Reclassify):
            target = self._targets.get(node.target)
            if isinstance(target, State):
                return [f"{target.owner} has the state {target.header()}"]
            return [f"R({target}) = R({before.cls}) = {target.root}"] if isinstance(target, Class) else []
        if (
            after
            and isinstance(node, n.If | n.Try | n.Loop)
            and after.node is node
            and len(after.earlier) > 1
        ):
            return [f"{' ⊔ '.join(dict.fromkeys(map(str, after.earlier)))} = {after}"]
        return []

    def _variable(self, node: n.Node) -> list[str]:
        symbol = self._targets.get(node.name if isinstance(node, n.FieldAccess) else node)
        if isinstance(symbol, Field):
            return [f"F({symbol.owner}, {symbol.name}) = {symbol.type}"]
        return [f"Γ({symbol.name}) = {symbol.type}"] if isinstance(symbol, Local) else []

    def _call(self, node: n.Call | n.SuperCall | n.NewObject) -> list[str]:
        callee = self._targets.get(node) or (node.name and self._targets.get(node.name))
        if not isinstance(callee, Method):
            return []
        name = callee.owner.name if callee.is_constructor else callee.name
        has_effects = self._body.anchor and self._body.anchor.source.dialect is Dialect.FICKLE
        header = method_header(self._program, callee) if has_effects else callee.header()
        found = [f"M({callee.owner}, {name}) = {header}"]
        for argument, (_, wanted) in zip(node.arguments, callee.parameters, strict=False):
            found += self._fits(argument, wanted)
        after = self._facts[node].after
        if after and after.node is node and after.states is None:
            found.append(f"φ@{after.earlier[0]} = {after}")
        return found

    def _method(self) -> list[str]:
        method = self._body
        assert isinstance(method, Method) and method.decl and method.decl.body
        found = self._fits(method.decl.body, method.result) if method.result is not VOID else []
        if method.decl.source.dialect is Dialect.FICKLE:
            effect, above = self._program.effect_of(method), method.overridden()
            found.append(f"{self._facts[method.decl.body].effect} ⊆ {effect}")
            found += [f"{effect} ⊆ {self._program.effect_of(above)}, the effect of {above}"] if above else []
        return found

    def _fits(self, node: n.Node, wanted: Type) -> list[str]:
        given = self._facts[node].type
        return [] if given is wanted else [f"{given} ≤ {wanted}"]
