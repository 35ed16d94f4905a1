"""The typing rules for the run-time expressions and methods of both levels of MCL: Figures 6 to 9.

They are written from the figures and use no rule of `check/`, so they are a second opinion on the checker.
The figures leave the other primitive types and operators to the reader, and here those are typed as in Java.
`hasClassDec` is one more primitive method, and a bare `m()` is a call on the enclosing class.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import NamedTuple, assert_never

from ...check.classes.built_ins import BUILT_IN_EXCEPTIONS
from ...check.model.symbols import Class
from ...loaders.environment import Environment, Failure
from ...loaders.evaluator import ClassName
from ...loaders.universe import Declaration
from ...project.linking import Linked
from ...source.dialect import Dialect
from ...source.wording import count
from ...syntax.declarations import MethodDecl
from . import terms as t
from .running import IMPLICIT, Stack, class_of
from .showing import expression_text

Type = str | Class
"""The name of a primitive type, metatype or loader, or a user class, which stands for (ℓd, c)."""
Locals = Mapping[str, Type]
"""The paper's Π: the type of each parameter."""

_PRIMITIVES = {"int": "int", "bool": "bool", "boolean": "bool", "String": "String"}
_TYPES_OF_VALUES: dict[type, str] = {
    int: "int",
    bool: "bool",
    str: "String",
    ClassName: "cname",
    Declaration: "cdec",
    t.Defined: "class",
}
_LONGEST_QUOTATION = 60


class PremiseError(Exception):
    """A premise or side condition fails. The message names its rule, and tells how."""


class UncoveredError(Exception):
    """An expression needs something that the paper's rules lack. The message tells what."""


class Header(NamedTuple):
    """The types of a method's result and parameters, as mtype gives them."""

    result: Type
    parameters: tuple[Type, ...]


_PRIMITIVE_METHODS = {
    "defineClass": Header("class", ("cdec",)),
    "getClassDec": Header("cdec", ("cname",)),
    "hasClassDec": Header("bool", ("cname",)),
}


class _Rules(ABC):
    """The rules that both levels share. At the configuration level the stack is empty."""

    def __init__(self) -> None:
        self._has_met_subtyping = False

    def type_of(self, expression: t.Expression, stack: Stack, locals_: Locals) -> Type:
        """Derive Π ⊢ e : τ under a stack of loaders. Raise `PremiseError` or `UncoveredError` if that fails.

        The whole stack goes to the part that is being evaluated, and only its bottom to the others.
        """
        if isinstance(expression, t.Ret):
            return self.ret(expression, stack, locals_)
        hole = t.hole_index(expression)
        if hole is None and len(stack) > 1:
            raise PremiseError(
                f"(ret): the loader {stack[0]} is on the stack, but no method of it is running"
            )
        parts = [
            self.type_of(part, stack if index == hole else stack[-1:], locals_)
            for index, part in enumerate(expression.parts)
        ]
        match expression:
            case t.Value(t.Instance(name, cls)):
                return cls or name
            case t.Value(value):
                return _TYPES_OF_VALUES[type(value)]
            case t.Unbound(name):
                if name not in locals_:
                    raise PremiseError(f"(var): `{name}` is not in Π, since it is no parameter")
                return locals_[name]
            case t.Operator():
                return self.sum_(expression, parts)
            case t.If():
                return self.if_(expression, parts)
            case t.New():
                return self.new(expression, stack)
            case t.StaticCall():
                return self.meth(expression, parts, stack)
            case t.Err(name):
                raise PremiseError(
                    f"(state): err({name}) is no state, and no well-formed state reduces to it"
                )
        assert_never(expression)

    def ret(self, expression: t.Ret, stack: Stack, locals_: Locals) -> Type:
        """Type `ret(e)`, a running body, without the last loader of the stack, which is its caller's.

        Raise `PremiseError` if that leaves no loader for the body.
        """
        if len(stack) == 1:
            raise PremiseError("(ret): a method is running, but its loader is not on the stack")
        return self.type_of(expression.parts[0], stack[:-1], locals_)

    def sum_(self, expression: t.Operator, operands: list[Type]) -> Type:
        """Type a sum, or any other operator of a primitive type."""
        symbol = expression.symbol
        if symbol == "+" and "String" in operands:
            return "String"
        if symbol in ("==", "!="):
            wanted, result = operands[0], "bool"
        elif symbol in ("&&", "||", "!"):
            wanted, result = "bool", "bool"
        else:
            wanted, result = "int", "bool" if symbol in ("<", "<=", ">", ">=") else "int"
        rule = "(sum)" if symbol == "+" else f"the rule for `{symbol}`"
        for part, found in zip(expression.parts, operands, strict=True):
            if found != wanted:
                raise PremiseError(f"{rule}: {_quoted(part)} has the type {found}, where {wanted} is needed")
        return result

    def if_(self, expression: t.If, parts: list[Type]) -> Type:
        """Type a conditional from the types of its parts. It needs a `bool`, and branches of one type.

        Two classes that only our subtyping would join raise `UncoveredError` instead of `PremiseError`.
        """
        condition, then, otherwise = parts
        if condition != "bool":
            test = _quoted(expression.parts[0])
            raise PremiseError(f"(if): {test} has the type {condition}, where bool is needed")
        if then == otherwise:
            return then
        # Two objects that were passed as `Object` may meet here, whatever their tags.
        is_widened = self._has_met_subtyping or not _are_namesakes(then, otherwise)
        if _is_class(then) and _is_class(otherwise) and is_widened:
            raise self._subtyping(f"the branches of an `if` have the types {then} and {otherwise}")
        raise PremiseError(f"(if): the branches have the types {then} and {otherwise}, and need the same")

    def meth(self, call: t.StaticCall, arguments: list[Type], stack: Stack) -> Type:
        """Type a call, whose arguments must have exactly the types of the method's parameters."""
        result, parameters = self.mtype(call, stack)
        if len(parameters) != len(arguments):
            takes = count(len(parameters), "argument")
            raise PremiseError(f"(meth): `{call.method}` takes {takes}, and is given {len(arguments)}")
        for part, found, wanted in zip(call.parts, arguments, parameters, strict=True):
            self._require_same("(meth)", f"the argument {_quoted(part)} of `{call.method}`", found, wanted)
        return result

    def mdec(self, method: MethodDecl, header: Header, body: t.Expression, stack: Stack) -> None:
        """Check that a method's body has exactly its result type, given the types of its parameters.

        A subclass raises `UncoveredError`, since the paper has no subtyping. Any other type raises
        `PremiseError`.
        """
        names = [parameter.name.text for parameter in method.parameters]
        found = self.type_of(body, stack, dict(zip(names, header.parameters, strict=True)))
        self._require_same("(mdec)", "the body", found, header.result)

    @abstractmethod
    def new(self, expression: t.New, stack: Stack) -> Type:
        """Type `new c()`."""

    @abstractmethod
    def mtype(self, call: t.StaticCall, stack: Stack) -> Header:
        """Give the header of the method that a call names, or raise `PremiseError` if there is none."""

    def _require_same(self, rule: str, what: str, found: Type, wanted: Type) -> None:
        """Raise `PremiseError` unless `what` has exactly the declared type.

        A subclass raises `UncoveredError` instead. For two user classes, this is the side condition (★) of
        `rule`.
        """
        if found == wanted:
            return
        problem = f"{what} has the type {found}, where {wanted} is declared"
        if _is_class(found) and _is_superclass(wanted, found):
            raise self._subtyping(problem)
        star = "(★) of " if isinstance(found, Class) and isinstance(wanted, Class) else ""
        raise PremiseError(f"{star}{rule}: {problem}")

    def _subtyping(self, problem: str) -> UncoveredError:
        """Note that the program relies on subtyping, and make the error that says so."""
        self._has_met_subtyping = True
        return UncoveredError(f"{problem}, and the paper's MCL has no subtyping")


class ConfigurationRules(_Rules):
    """The rules for the loader program, Figures 6 and 7.

    The figures have none for the run-time values cd and (ℓ, cd), which get the types `cdec` and `class`.
    """

    def __init__(self, environment: Environment) -> None:
        super().__init__()
        self._loaders = environment.loaders

    def prg(self) -> None:
        """Check ⊢ p: by (cdec), every loader has `loadClass`, and all its methods are well formed."""
        for loader, methods in self._loaders.items():
            if "loadClass" not in methods or self._header(methods["loadClass"]) != ("class", ("cname",)):
                raise PremiseError(f"(cdec): {loader} does not declare `class loadClass(cname)`")
            for method in methods.values():
                self.mdec(
                    method, self._header(method), t.body_term(method, _variables(method), loader, {}), ()
                )

    def new(self, expression: t.New, stack: Stack) -> Type:
        return expression.name

    def mtype(self, call: t.StaticCall, stack: Stack) -> Header:
        if call.name in self._loaders:
            if call.method in _PRIMITIVE_METHODS:
                return _PRIMITIVE_METHODS[call.method]
            if method := self._loaders[call.name].get(call.method):
                return self._header(method)
        raise PremiseError(f"(meth): mtype(Γ({call.name}), {call.method}) is undefined")

    def _header(self, method: MethodDecl) -> Header:
        result, *parameters = [_PRIMITIVES.get(name, name) for name in _type_names(method)]
        return Header(result, tuple(parameters))


class UserRules(_Rules):
    """The rules for user code, Figures 8 and 9, in which a class name is tagged with its defining loader."""

    def __init__(self, program: Linked) -> None:
        super().__init__()
        self._program = program

    def cdec(self, cls: Class) -> None:
        """Check that every method of a class is well formed under its defining loader."""
        for method in _methods(cls):
            checked = cls.members.methods.get(method.name.text)
            if checked is None or checked.decl is not method or method.body is None:
                raise PremiseError(f"(cdec): {cls} must declare `{method.name.text}` once, with a body")
            targets = self._program.program.details_without_states(checked).targets
            body = t.body_term(method, _variables(method), cls, targets)
            try:
                self.mdec(method, self._header(method, cls), body, (cls.order.tag or IMPLICIT,))
            except (PremiseError, UncoveredError) as error:
                raise type(error)(f"in {cls}.{method.name.text}, {error}") from None

    def new(self, expression: t.New, stack: Stack) -> Type:
        return self._tagged("(new)", stack[-1], expression.name, expression.meant)

    def mtype(self, call: t.StaticCall, stack: Stack) -> Header:
        cls = self._tagged("(meth)", stack[-1], call.name, call.meant) if call.name else call.meant
        method = cls and next((one for one in _methods(cls) if one.name.text == call.method), None)
        if not (cls and method):
            raise PremiseError(
                f"(meth): mtype is undefined, as {cls or 'the program'} has no `{call.method}`"
            )
        return self._header(method, cls)

    def _header(self, method: MethodDecl, owner: Class) -> Header:
        """Give a method's header with each type t as D̃(ℓd, t), where ℓd defines `owner`."""
        assert owner.scope
        types: list[Type] = []
        for name in _type_names(method):
            if name in _PRIMITIVES:
                types.append(_PRIMITIVES[name])
                continue
            found = self._program.program.table.built_ins.get(name) or owner.scope.resolve(name)
            meant = found if isinstance(found, Class) else None
            types.append(self._tagged("(mdec)", owner.order.tag or IMPLICIT, name, meant))
        return Header(types[0], tuple(types[1:]))

    def _tagged(self, rule: str, loader: str, name: str, meant: Class | None) -> Class:
        """Give D̃(ℓ, c), the class that a loader gives for a name. If it gives none, `rule` fails.

        Where no loader program is asked, it is `meant`: the built-in class, or the one in the file or folder.
        """
        environment = self._program.environment
        if meant and not (environment and meant.decl):
            return meant
        loaded = environment.request(loader, name) if environment else None
        if loaded is None or isinstance(loaded, Failure):
            why = loaded.reason if loaded else f"`{name}` names no single class"
            raise PremiseError(f"{rule}: D({loader}, {name}) is undefined, since {why}")
        return class_of(t.Defined(loaded.loader, loaded.declaration), self._program)


def _methods(cls: Class) -> list[MethodDecl]:
    """List the methods that a class declares. Raise `UncoveredError` if it is written in another dialect."""
    if cls.decl is None:
        return []
    if cls.decl.source.dialect is not Dialect.MCL:
        raise UncoveredError(f"{cls} is not written in MCL")
    return [member for member in cls.decl.members if isinstance(member, MethodDecl)]


def _type_names(method: MethodDecl) -> list[str]:
    """List the types in a method's header as they are written, the result first."""
    assert method.result, "MCL has no constructors"
    return [method.result.name.text, *[parameter.type.name.text for parameter in method.parameters]]


def _variables(method: MethodDecl) -> tuple[t.Expression, ...]:
    """Give the parameters of a method as expressions, so that its body can be typed before any call."""
    return tuple(t.Unbound(parameter.name.text) for parameter in method.parameters)


def _is_class(of: Type) -> bool:
    """Whether a type is a class, as opposed to the type of a primitive value."""
    return of not in _TYPES_OF_VALUES.values()


def _are_namesakes(one: Type, other: Type) -> bool:
    """Whether two classes have one name, and differ only in their defining loaders."""
    if not (isinstance(one, Class) and isinstance(other, Class)):
        return False
    return one.name == other.name and one.order.tag != other.order.tag


def _is_superclass(wanted: Type, found: Type) -> bool:
    """Whether our subtyping lets an object of the class `found` stand where `wanted` is declared."""
    if isinstance(wanted, Class) and isinstance(found, Class):
        return found.is_subclass_of(wanted)
    return wanted == "Object" or wanted in BUILT_IN_EXCEPTIONS


def _quoted(expression: t.Expression) -> str:
    """Quote an expression in a message, cutting a long one short."""
    text = expression_text(expression)
    return f"`{text[:_LONGEST_QUOTATION]}{'…' * (len(text) > _LONGEST_QUOTATION)}`"
