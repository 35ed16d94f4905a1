"""Translates an MCL program to a CMS configuration: Figure 13, for the requests that the program can reach.

Each class becomes an output named X(defining loader, name). Each request becomes a deferred variable
x(initiating loader, name), which waits for the class that the request gives. One link around the whole
supplies each class when it is first needed. Without loaders, `A.f()` becomes `x(A).f()`, in a module with the
input `x(A) : X(A)` and the output `X(A) : class A { … }`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import assert_never

from ..calculus.cms import terms as t
from ..check.model.result import Details
from ..check.model.scope import Scope
from ..check.model.symbols import Class, Method
from ..check.model.types import Type
from ..loaders.evaluator import Evaluator, OutsideMcl
from ..project.linking import Linked
from ..source.codes import Severity
from ..source.dialect import Dialect
from ..source.limits import deep_recursion
from ..syntax import nodes as n
from . import UntranslatableError


@deep_recursion()
def to_cms(linked: Linked) -> t.Configuration:
    """Translate a program without errors. Raise `UntranslatableError` unless it is all MCL and has a main."""
    return Translation(linked).configuration()


def request_variable(loader: str, name: str) -> str:
    """Give the name of x(ℓ, c), the variable for a request to a loader."""
    return f"x({loader}, {name})"


class Translation:
    """Translates classes and expressions, and collects the classes and requests that they mention."""

    def __init__(self, linked: Linked) -> None:
        self._linked = linked
        self.inputs: dict[str, str] = {}
        self.reached: list[Class] = []
        self.output_names: dict[Class, str] = {}
        self._class_names: dict[tuple[Class, str | None], t.Term] = {}

    def configuration(self) -> t.Configuration:
        """Translate the program's first state, as `to_cms` does."""
        linked, main = self._linked, self._linked.main
        if linked.file.dialect is not Dialect.MCL:
            raise UntranslatableError("only `.mcl` programs can be translated to CMS")
        if main is None:
            raise UntranslatableError("this file has no top-level expression to translate")
        expression = self.expression(
            main.anchor.body, main.scope, linked.program.details_without_states(main)
        )
        outputs: dict[str, t.Term] = {}
        for cls in self.reached:  # Translating a class may reach more, and so lengthen the list.
            outputs[self.output_names[cls]] = self.declaration(cls)
        basic = t.Basic(t.Module(self.inputs, outputs), expression)
        return t.Link({name: name for name in outputs}, basic) if outputs else basic

    def declaration(self, cls: Class) -> t.Declaration:
        """Translate a class. Raise `UntranslatableError` if it is not MCL or its file has errors."""
        assert cls.decl and cls.scope
        program, source = self._linked.program, cls.decl.source
        if source.dialect is not Dialect.MCL:
            message = f"`{cls}` is not an MCL class, so there is no CMS translation"
            raise UntranslatableError(message, cls.span)
        is_unchecked = cls not in self._linked.classes
        if is_unchecked and any(d.severity is Severity.ERROR for d in program.diagnostics(cls.scope, source)):
            raise UntranslatableError(f"a loader also loads `{cls}`, whose file has errors", cls.span)
        methods = {name: self._method(method, cls.scope) for name, method in cls.members.methods.items()}
        return t.Declaration(str(cls), methods=methods)

    def _method(self, method: Method, scope: Scope) -> t.MethodTerm:
        """Translate a method's signature and body, whose class names are read in `scope`."""
        assert method.decl and method.decl.body
        parameters = tuple(
            (self.type_term(declared, scope.tag), name) for name, declared in method.parameters
        )
        body = self.expression(method.decl.body, scope, self._linked.program.details_without_states(method))
        return t.MethodTerm(self.type_term(method.result, scope.tag), parameters, body)

    def type_term(self, of: Type, loader: str | None) -> t.Term:
        """Translate a type that is named under `loader`, which is None in a program without loaders."""
        if not (isinstance(of, Class) and of.decl):
            return t.Declaration(of.name) if isinstance(of, Class) else t.Name(of.name)
        if (of, loader) not in self._class_names:
            self._class_names[of, loader] = self._class_name(of, loader)
        return self._class_names[of, loader]

    def _class_name(self, of: Class, initiating: str | None) -> t.Term:
        """Translate a class name that is read under the loader `initiating`.

        The result is a sequence with one variable for each class that its request loads, and its own comes
        last.
        """
        term: t.Term = self._variable(initiating, of.name, of)
        environment = self._linked.environment
        if environment and initiating:
            evaluator = Evaluator(environment.loaders, environment.universe)
            evaluator.request(initiating, of.name)
            for (loader, name), loaded in reversed([*evaluator.cache.items()][:-1]):
                for cls in self._linked.program.table.named.get(loaded.declaration.name, []):
                    if loaded.is_class(cls):
                        term = t.Let("", (self._variable(loader, name, cls), term))
        return term

    def _variable(self, loader: str | None, name: str, cls: Class) -> t.Var:
        """Give the deferred variable for a request that loads `cls`, and note the class as reached."""
        if cls not in self.output_names:
            # Without a manifest, two files of a folder may each have a class of one name.
            primes = "′" * sum(str(other) == str(cls) for other in self.reached)
            defining = cls.scope.tag if cls.scope else None
            self.output_names[cls] = (
                f"X({defining}, {cls.name}{primes})" if defining else f"X({cls.name}{primes})"
            )
            self.reached.append(cls)
        variable = request_variable(loader, name) if loader else "x" + self.output_names[cls][1:]
        self.inputs[variable] = self.output_names[cls]
        return t.Var(variable)

    def expression(self, node: n.Expression, scope: Scope, details: Details) -> t.Term:
        """Translate an expression of the body whose names `details` resolves."""

        def each(nodes: Sequence[n.Expression]) -> tuple[t.Term, ...]:
            return tuple([self.expression(part, scope, details) for part in nodes])

        match node:
            case n.Literal():
                assert node.value is not None
                return t.Const(value=node.value)
            case n.Name():
                target = details.targets[node]
                return self.type_term(target, scope.tag) if isinstance(target, Class) else t.Bound(node.text)
            case n.Call():
                receiver = each([node.receiver]) if node.receiver else (t.Bound(t.ENCLOSING),)
                return t.Invocation(node.name.text, (*receiver, *each(node.arguments)))
            case n.Unary():
                return t.Operator(node.operator, each([node.operand]))
            case n.Binary():
                return t.Operator(node.operator, each([node.left, node.right]))
            case n.If():
                assert node.otherwise
                return t.If("", each([node.condition, node.then, node.otherwise]))
            case n.NewObject():
                return t.New("", each([node.name]))
            case n.Block() | n.Parens():
                return self.expression(node.statements[0], scope, details)
        assert not isinstance(node, OutsideMcl), "the program has no errors"
        assert_never(node)
