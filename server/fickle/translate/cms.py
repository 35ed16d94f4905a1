"""From an MCL program to a CMS configuration: Figure 13, for the requests that the program can reach."""

from __future__ import annotations

from collections.abc import Sequence

from ..calculus.cms import terms as t
from ..check.model.result import Details
from ..check.model.scope import Scope
from ..check.model.symbols import Class, Method
from ..check.model.types import Type
from ..loaders.reduction import Reduction
from ..project.linking import Linked
from ..source.codes import Severity
from ..source.dialect import Dialect
from ..source.limits import deep_recursion
from ..syntax import nodes as n
from . import UntranslatableError


@deep_recursion()
def to_cms(linked: Linked) -> t.Configuration:
    if linked.file.dialect is not Dialect.MCL:
        raise UntranslatableError("only `.mcl` programs can be translated to CMS")
    if linked.main is None:
        raise UntranslatableError("this file has no top-level expression to translate")
    translation, main = _Translation(linked), linked.main
    expression = translation.expression(main.anchor.body, main.scope, linked.program.types(main))
    outputs: dict[str, t.Term] = {}
    for cls in translation.reached:
        outputs[translation.names[cls]] = translation.declaration(cls)
    basic = t.Basic(t.Module(translation.inputs, outputs), expression)
    return t.Link({name: name for name in outputs}, basic) if outputs else basic


class _Translation:
    def __init__(self, linked: Linked) -> None:
        self._linked = linked
        self.inputs: dict[str, str] = {}
        self.reached: list[Class] = []
        self.names: dict[Class, str] = {}

    def declaration(self, cls: Class) -> t.Declaration:
        assert cls.decl and cls.scope
        program, source = self._linked.program, cls.decl.source
        if source.dialect is not Dialect.MCL:
            raise UntranslatableError(
                f"`{cls}` is not an MCL class, so there is no CMS translation", cls.span
            )
        is_unchecked = cls not in self._linked.classes
        if is_unchecked and any(d.severity is Severity.ERROR for d in program.diagnostics(cls.scope, source)):
            raise UntranslatableError(f"a loader also loads `{cls}`, whose file has errors", cls.span)
        methods = {name: self._method(method, cls.scope) for name, method in cls.members.methods.items()}
        return t.Declaration(str(cls), methods=methods)

    def _method(self, method: Method, scope: Scope) -> t.MethodTerm:
        assert method.decl and method.decl.body
        parameters = tuple((self._type(declared, scope), name) for name, declared in method.parameters)
        body = self.expression(method.decl.body, scope, self._linked.program.types(method))
        return t.MethodTerm(self._type(method.result, scope), parameters, body)

    def _type(self, of: Type, scope: Scope) -> t.Term:
        """A class name becomes the variables of all that its request loads, its own last."""
        if not (isinstance(of, Class) and of.decl):
            return t.Declaration(of.name) if isinstance(of, Class) else t.Term(of.name)
        term: t.Term = self._variable(scope.tag, of.name, of)
        environment = self._linked.environment
        if environment and scope.tag:
            reduction = Reduction(environment.loaders, environment.universe)
            reduction.request(scope.tag, of.name)
            for (loader, name), loaded in reversed([*reduction.cache.items()][:-1]):
                namesakes = self._linked.program.table.named.get(loaded.declaration.name, [])
                for cls in namesakes:
                    if cls.order == (loaded.declaration.path, 0, loaded.loader):
                        term = t.Let("", (self._variable(loader, name, cls), term))
        return term

    def _variable(self, loader: str | None, name: str, cls: Class) -> t.Var:
        if cls not in self.names:
            # Without a manifest, two files of a folder may each have a class of one name.
            primes = "′" * sum(str(other) == str(cls) for other in self.reached)
            defining = cls.scope.tag if cls.scope else None
            self.names[cls] = f"X({defining}, {cls.name}{primes})" if defining else f"X({cls.name}{primes})"
            self.reached.append(cls)
        variable = f"x({loader}, {name})" if loader else "x" + self.names[cls][1:]
        self.inputs[variable] = self.names[cls]
        return t.Var(variable)

    def expression(self, node: n.Node, scope: Scope, details: Details) -> t.Term:
        def each(nodes: Sequence[n.Node]) -> tuple[t.Term, ...]:
            return tuple([self.expression(part, scope, details) for part in nodes])

        if isinstance(node, n.Literal):
            assert node.value is not None
            return t.Const(value=node.value)
        if isinstance(node, n.Name):
            target = details.targets[node]
            return self._type(target, scope) if isinstance(target, Class) else t.Bound(node.text)
        if isinstance(node, n.Call):
            receiver = each([node.receiver]) if node.receiver else (t.Bound(t.ENCLOSING),)
            return t.Call(node.name.text, (*receiver, *each(node.arguments)))
        parts = each(n.children(node))
        if isinstance(node, n.Binary | n.Unary):
            return t.Operator(node.operator, parts)
        if isinstance(node, n.Sequence):
            return parts[0]
        return t.If("", parts) if isinstance(node, n.If) else t.New("", parts)
