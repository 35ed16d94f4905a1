"""Calls of methods and constructors."""

from __future__ import annotations

from ...source.codes import Code
from ...source.diagnostic import Related
from ...source.dialect import Dialect
from ...source.wording import closest, count, did_you_mean, quoted
from ...syntax import nodes as n
from ..model.dependencies import BELOW, STATES
from ..model.remedies import Respell
from ..model.result import This
from ..model.subtyping import is_printable
from ..model.symbols import CONSTRUCTOR, Class, Method
from ..model.types import ERROR, NEVER, VOID, Type
from ..statej.selection import has_body_somewhere
from .context import Context
from .exceptions import may_throw
from .flow import called, this_unavailable, widen
from .missing import (
    Receiver,
    check_access,
    missing_member,
    not_an_object,
    report_super_not_in_state,
    visible_names,
)
from .receivers import lookup_class
from .values import mismatch, wrong_kind
from .variables import names_a_class


def call(c: Context, node: n.Call) -> Type:
    receiver = node.receiver
    if receiver is None:
        return _unqualified_call(c, node)
    if isinstance(receiver, n.Name) and names_a_class(c, receiver):
        return _static_call(c, node, c.class_named(receiver))
    return _method_call(c, node, c.operand(receiver))


def _method_call(c: Context, node: n.Call, receiver: Type) -> Type:
    """`e.m(args)`: m is looked up in c = φ(args)@(type of e), and R(c) joins Θ(m) in ψ."""
    mark = len(c.contributions)
    arguments = _arguments(c, node.arguments)
    if not isinstance(receiver, Class):
        assert node.receiver
        not_an_object(c, node.receiver, receiver, node.name)
        return NEVER if receiver is NEVER else ERROR
    cls = lookup_class(c, node.receiver, receiver, mark)
    found = c.find_method(cls, node.name.text)
    method = found or missing_member(c, node.name, True, cls, Receiver(node.receiver, receiver))
    if not isinstance(method, Method):
        return ERROR
    c.targets[node.name] = method
    if found and method.is_static:
        message = (
            f"`{method.name}` is static, so it is called on its class: `{method.owner.name}.{method.name}(…)`"
        )
        c.report(Code.UNKNOWN_MEMBER, node.name, message)
    elif found:
        _pass_arguments(c, node, node.name, method, node.arguments, arguments)
    called(c, node, method, cls.receive_effect, checked=found is not None)
    return method.result


def _unqualified_call(c: Context, node: n.Call) -> Type:
    """`m(args)` is a static method of the enclosing class, `this.m(args)`, or the built-in `print`."""
    name = node.name.text
    own = c.find_method(c.owner, name) if c.owner else None
    if own and own.is_static:
        return _static_call(c, node, c.owner)
    current = c.find_method(c.this.cls, name) if c.this else None
    if name == "print" and own is None and current is None:
        return _print(c, node)
    if c.this:
        return _method_call(c, node, c.this.cls)
    _arguments(c, node.arguments)
    if own:
        c.targets[node.name] = own
        this_unavailable(c, node.name, f"the instance method `{name}`")
    elif c.owner:
        _report_no_static_method(c, node.name, c.owner, is_bare=True)
    else:
        meant = closest(name, ["print"])
        note = did_you_mean(name, meant) if meant else f"Write `object.{name}(…)` or `Class.{name}(…)`."
        message = f"there is no `this` at top level to call `{name}` on"
        c.report(Code.THIS_UNAVAILABLE, node.name, message, notes=(note,), remedy=meant and Respell(meant))
    return ERROR


def _static_call(c: Context, node: n.Call, cls: Class | None) -> Type:
    """`C.m(args)` adds Θ(m)."""
    arguments = _arguments(c, node.arguments)
    method = c.find_method(cls, node.name.text) if cls else None
    if method:
        c.targets[node.name] = method
    if method is None or not method.is_static:
        if cls:
            _report_no_static_method(c, node.name, cls)
        return ERROR
    _pass_arguments(c, node, node.name, method, node.arguments, arguments)
    called(c, node, method)
    return method.result


def _report_no_static_method(c: Context, name: n.Name, cls: Class, is_bare: bool = False) -> None:
    if cls.may_have(name.text):
        return
    names = visible_names(c, cls, is_method=True)
    static = [known for known in names if (method := cls.find_method(known)) and method.is_static]
    if name.text in names:
        notes: tuple[str, ...] = (f"`{name.text}` is an instance method: call it on an object.",)
    else:
        notes = (f"Its static methods: {quoted(static)}.",) if static else ()
    message = f"`{cls}` has no static method `{name.text}`"
    meant = closest(name.text, [*static, "print"] if is_bare else static)
    c.report_misspelt(Code.UNKNOWN_MEMBER, name, message, meant, notes)


def _print(c: Context, node: n.Call) -> Type:
    arguments = _arguments(c, node.arguments)
    if len(arguments) != 1:
        notes = ("Join the parts with `+`.",) if arguments else ()
        c.report(Code.ARGUMENT_COUNT, node.name, _wrong_count("`print`", 1, len(arguments)), notes=notes)
    elif not is_printable(arguments[0]):
        wrong_kind(c, node.arguments[0], arguments[0], "`print` takes a value or an object")
    return VOID


def super_call(c: Context, node: n.SuperCall) -> Type:
    """`super.m(args)`: afterwards `this` must still be a subclass of the class that declares m."""
    arguments = _arguments(c, node.arguments)
    if c.this is None or c.owner is None or c.owner.superclass is None:
        this_unavailable(c, node, "`super`")
        return ERROR
    if node.name is None:
        return _super_constructor_call(c, node, c.this, c.owner.superclass, arguments)
    superclass = c.owner.superclass
    method = c.find_method(superclass, node.name.text)
    if method is None:
        if not c.owner.is_doubtful:
            missing_member(c, node.name, True, superclass, Receiver(node, superclass))
        return ERROR
    c.targets[node.name] = method
    is_there = method.is_static or c.fits(c.this.cls, method.owner)
    if not is_there:
        report_super_not_in_state(c, node.name, f"`super.{method.name}`", c.this, method.owner)
    elif _is_always_abstract(c, superclass, method):
        message = f"`{method}` is abstract, so `super` has no body of it to run"
        declared = Related(method, "declared without a body here")
        c.report(Code.ABSTRACT_NOT_IMPLEMENTED, node.name, message, related=(declared,))
    _pass_arguments(c, node, node.name, method, node.arguments, arguments)
    called(c, node, method, c.this.cls.receive_effect, checked=is_there)
    return method.result


def _is_always_abstract(c: Context, cls: Class, method: Method) -> bool:
    """One that is abstract only in some StateJ states is judged later, by the states of `this`."""
    if not (c.is_statej and cls.kind):
        return method.is_abstract
    c.reads.add((cls, STATES))
    return not has_body_somewhere(cls, method.name)


def _super_constructor_call(
    c: Context, node: n.SuperCall, this: This, superclass: Class, arguments: list[Type]
) -> Type:
    assert c.method
    if written_super_call(c.method) is not node:
        c.report(
            Code.MISPLACED_STATEMENT, node, "`super(…)` can only be the first statement of a constructor"
        )
    elif c.method.owner.declared_superclass is superclass:
        constructor = c.targets[node] = constructor_of(c, superclass)
        if not c.fits(this.cls, superclass):
            report_super_not_in_state(c, node, "`super(…)`", this, superclass)
        _pass_arguments(c, node, node, constructor, node.arguments, arguments)
        called(c, node, constructor)
    return VOID


def written_super_call(method: Method) -> n.SuperCall | None:
    """The `super(...)` that a constructor begins with."""
    statements = (
        method.decl.body.statements if method.is_constructor and method.decl and method.decl.body else []
    )
    first = statements[0] if statements else None
    return first if isinstance(first, n.SuperCall) and first.name is None else None


def implied_superclass(constructor: Method) -> Class:
    """Whose constructor runs first if there is no `super(...)`.

    As in FSJ, a written StateJ constructor skips those of state classes that need arguments.
    """
    cls = constructor.owner.superclass
    if constructor.decl and constructor.decl.source.dialect is Dialect.STATEJ:
        while cls and cls.kind == "state" and cls.members.constructor.parameters:
            cls = cls.superclass
    assert cls
    return cls


def implied_super_call(c: Context, at: n.Name, superclass: Class, checked: bool) -> None:
    constructor = constructor_of(c, superclass)
    if checked and constructor.parameters and not constructor.is_guessed:
        wanted = count(len(constructor.parameters), "argument")
        c.report(
            Code.ARGUMENT_COUNT,
            at,
            f"the constructor of `{superclass}` takes {wanted}, but the implied `super()` gives none",
            related=_declared(constructor),
            notes=(
                f"Begin a constructor of `{at.text}` with `super(…)`, to match `{constructor.header()}`.",
            ),
        )
    elif checked:
        _pass_arguments(c, at, at, constructor, [], [])
    called(c, at, constructor, checked=checked)


def new_object(c: Context, node: n.NewObject) -> Type:
    """`new C(args) : φ(k)@C`, with k the constructor."""
    cls = c.class_named(node.name)
    arguments = _arguments(c, node.arguments)
    if cls is None:
        return ERROR
    constructor = c.targets[node] = constructor_of(c, cls)
    if cls.is_abstract:
        below = cls.descendants()
        c.reads.update(((cls, BELOW), *below))
        concrete = [other for other in below if not other.is_abstract]
        notes = (f"Create {quoted(concrete, 'or')} instead.",) if concrete else ()
        message = f"`{cls}` is abstract, so it has no objects of its own"
        c.report(Code.ABSTRACT_INSTANTIATION, node.name, message, notes=notes)
    else:
        _pass_arguments(c, node, node.name, constructor, node.arguments, arguments)
    called(c, node, constructor)
    return widen(c, c.effect_of(constructor).phi, cls)


def constructor_of(c: Context, cls: Class) -> Method:
    c.reads.add((cls, CONSTRUCTOR))
    return cls.members.constructor


def _arguments(c: Context, arguments: list[n.Node]) -> list[Type]:
    return [c.operand(argument) for argument in arguments]


def _pass_arguments(
    c: Context, whole: n.Node, name: n.Node, method: Method, nodes: list[n.Node], types: list[Type]
) -> None:
    """What any call asks once its method is known: access, arguments that fit, and handled exceptions."""
    if method.is_private:
        check_access(c, name, method)
    if method.is_guessed:
        return
    if len(types) != len(method.parameters):
        message = _wrong_count(_title(method), len(method.parameters), len(types))
        c.report(Code.ARGUMENT_COUNT, name, message, f"expected `{method.header()}`", _declared(method))
    else:
        for node, given, (parameter, wanted) in zip(nodes, types, method.parameters, strict=True):
            if given is not wanted and not c.fits(given, wanted):
                mismatch(c, node, given, wanted, f"the argument `{parameter}` of {_title(method)}")
    if method.throws:
        may_throw(c, whole, method.throws, _title(method))


def _title(method: Method) -> str:
    return f"the constructor of `{method.owner}`" if method.is_constructor else f"`{method.name}`"


def _declared(method: Method) -> tuple[Related, ...]:
    return (Related(method, "declared here"),) if method.decl else ()


def _wrong_count(title: str, wanted: int, given: int) -> str:
    return f"{title} takes {count(wanted, 'argument')}, but is given {given or 'none'}"
