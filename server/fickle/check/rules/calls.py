"""The rules for calls of methods and constructors."""

from __future__ import annotations

from ...source.dialect import Dialect
from ...syntax import nodes as n
from ...syntax.declarations import MainDecl
from ..failures import members as failed
from ..failures.expressions import Need, NoThis, WrongKind
from ..model import proof as p
from ..model.dependencies import STATES
from ..model.proof import Role, Whose
from ..model.result import KnownClass
from ..model.subtyping import is_printable
from ..model.symbols import CONSTRUCTOR, Class, Method
from ..model.types import ERROR, VOID, Type
from ..statej.selection import has_body_somewhere
from .context import Context
from .flow import called, widen
from .premises import accessible, handled, subclass, subtype
from .promises import learn_promises
from .receivers import class_at_call, names_a_class
from .recovery import Receiver, call_without_this, missing_member, not_an_object
from .state_types import argument_in_state


def call(c: Context, node: n.Call) -> Type:
    """Type a call by the rule for its form: `meth`, `static_meth`, `print_` or `join`."""
    # Whether a call is a test depends on the lookup, so an earlier turn of a loop may have found that it is.
    c.last_test = None
    receiver = node.receiver
    if receiver is None:
        return _unqualified_call(c, node)
    if isinstance(receiver, n.Name) and names_a_class(c, receiver):
        return static_meth(c, node, c.class_named(receiver))
    return meth(c, node, c.operand(receiver))


def _unqualified_call(c: Context, node: n.Call) -> Type:
    """Type `m(args)`, which is a static method of the enclosing class, `this.m(args)`, `print` or `join`."""
    name = node.name.text
    own = c.find_method(c.owner, name) if c.owner else None
    if own and own.is_static:
        return static_meth(c, node, c.owner)
    current = c.find_method(c.this.cls, name) if c.this else None
    if name == "print" and own is None and current is None:
        return print_(c, node)
    if name == "join" and c.owner is None and c.anchor.source.dialect is not Dialect.MCL:
        return join(c, node)
    if c.this:
        if c.proof:
            c.proof.note(p.ThisLookup(c.this.cls))
        return meth(c, node, c.this.cls)
    _arguments(c, node.arguments)
    return call_without_this(c, node.name, own)


def meth(c: Context, node: n.Call, receiver: Type) -> Type:
    """(meth) of Fickle_MT types `e.m(args)`, where e has been typed already and has the type `receiver`.

    The arguments may re-classify the receiver, so m is looked up in c = φ(args)@(type of e). They must fit
    its parameters. The call has m's result type, applies φ(m) to `this`, and adds Θ(m) and, in ψ, R(c).
    """
    mark = len(c.contributions)
    arguments = _arguments(c, node.arguments)
    if not isinstance(receiver, Class):
        return not_an_object(c, node.receiver or node, receiver, node.name)
    cls = class_at_call(c, node.receiver, receiver, mark)
    found = c.method_of(cls, node.name.text)
    method = found or missing_member(c, node.name, cls, Receiver(node.receiver, receiver), is_method=True)
    if not isinstance(method, Method):
        return ERROR
    c.targets[node.name] = method
    if found and method.is_static and not method.is_overloaded:
        c.fail(failed.StaticOnObject(node.name, method))
    elif found:
        _applicable(c, node, node.name, method, node.arguments, arguments)
    called(c, node, method, cls.receive_effect, checked=found is not None)
    if method.has_subjects:
        learn_promises(c, node, method)
    return _result(method)


def static_meth(c: Context, node: n.Call, cls: Class | None) -> Type:
    """(meth) of MCL types `C.m(args)`, where `cls` is D(ℓ, C), or None if C has been reported.

    m must be a static method of that class, and the arguments must fit its parameters, which is MCL's (★).
    The call has m's result type and effect.
    """
    arguments = _arguments(c, node.arguments)
    method = c.method_of(cls, node.name.text) if cls else None
    if method:
        c.targets[node.name] = method
    if method is None or not (method.is_static or method.is_overloaded):
        if cls and not cls.may_have(node.name.text):
            c.fail(failed.NoStaticMethod(node.name, cls))
        return ERROR
    _applicable(c, node, node.name, method, node.arguments, arguments)
    called(c, node, method)
    if method.has_subjects:
        learn_promises(c, node, method)
    return _result(method)


def print_(c: Context, node: n.Call) -> Type:
    """(print) types `print(e)` as `void`. There must be one argument, of a type that can be printed."""
    if c.proof:
        c.proof.rule = "print"
    arguments = _arguments(c, node.arguments)
    if len(arguments) != 1:
        c.fail(failed.PrintArgumentCount(node.name, len(arguments)))
    elif not is_printable(arguments[0]):
        c.fail(WrongKind(node.arguments[0], arguments[0], Need.PRINTABLE))
    elif c.proof:
        c.proof.note(p.Operands(tuple(arguments)))
    return VOID


def join(c: Context, node: n.Call) -> Type:
    """(join) types `join()` as `void`. It takes no arguments, and must stand outside every `spawn`."""
    if c.proof:
        c.proof.rule = "join"
    arguments = _arguments(c, node.arguments)
    if c.in_spawn or (c.is_statej and _is_in_operand_of_spawn(c, node)):
        c.fail(failed.JoinInSpawn(node))
    elif arguments:
        c.fail(failed.JoinArgumentCount(node.name, len(arguments)))
    return VOID


def _is_in_operand_of_spawn(c: Context, node: n.Node) -> bool:
    """Tell whether a node of the main program is inside a StateJ `spawn`, which `c.in_spawn` does not say."""
    assert isinstance(c.anchor, MainDecl)
    spawns = [one for one in n.walk(c.anchor.body) if isinstance(one, n.Spawn)]
    return any(one.start <= node.start < one.end for one in spawns)


def super_call(c: Context, node: n.SuperCall) -> Type:
    """Type `super(args)` or `super.m(args)`: first the arguments, and then by the rule for that form."""
    c.last_test = None
    arguments = _arguments(c, node.arguments)
    if c.this is None or c.owner is None or c.owner.superclass is None:
        c.fail(NoThis(node))
        return ERROR
    if node.name is None:
        return super_constructor(c, node, c.this, c.owner.superclass, arguments)
    return super_meth(c, node, c.this, c.owner.superclass, arguments)


def super_meth(
    c: Context, node: n.SuperCall, this: KnownClass, superclass: Class, arguments: list[Type]
) -> Type:
    """Type `super.m(args)`, given the types of the arguments and the class of `this` after them.

    m is looked up in the superclass, and must have a body. `this` must still be a subclass of the class that
    declares m. The rest is as in (meth).
    """
    assert node.name and c.owner
    method = c.method_of(superclass, node.name.text)
    if method is None:
        if not c.owner.is_doubtful:
            missing_member(c, node.name, superclass, Receiver(node, superclass), is_method=True)
        return ERROR
    c.targets[node.name] = method
    is_there = method.is_static or subclass(c, this.cls, method.owner)
    if not is_there:
        c.fail(failed.SuperNotInState(node.name, this, method, method.owner))
    elif _is_always_abstract(c, superclass, method):
        c.fail(failed.AbstractSuper(node.name, method))
    _applicable(c, node, node.name, method, node.arguments, arguments)
    called(c, node, method, this.cls.receive_effect, checked=is_there)
    learn_promises(c, node, method)
    return _result(method)


def _is_always_abstract(c: Context, cls: Class, method: Method) -> bool:
    """Tell whether a `super` call of this method of `cls` is abstract whatever the state.

    A method that is abstract only in some StateJ states is judged later, by the states of `this`.
    """
    if not (c.is_statej and cls.kind):
        return method.is_abstract
    c.reads.add((cls, STATES))
    return not has_body_somewhere(cls, method.name)


def super_constructor(
    c: Context, node: n.SuperCall, this: KnownClass, superclass: Class, arguments: list[Type]
) -> Type:
    """Type `super(args)`, given the types of the arguments and the class of `this` after them.

    It must be the first statement of a constructor, the arguments must fit the superclass's constructor, and
    `this` must still be a subclass of the superclass.
    """
    assert c.method
    if written_super_call(c.method) is not node:
        c.fail(failed.LateSuper(node))
    elif c.method.owner.declared_superclass is superclass:
        constructor = c.targets[node] = _constructor_of(c, superclass)
        if not subclass(c, this.cls, superclass):
            c.fail(failed.SuperNotInState(node, this, constructor, superclass))
        _applicable(c, node, node, constructor, node.arguments, arguments)
        called(c, node, constructor)
    return VOID


def written_super_call(method: Method) -> n.SuperCall | None:
    """Give the `super(...)` that a constructor begins with, or None if there is none."""
    body = method.decl.body if method.is_constructor and method.decl else None
    first = body.statements[0] if body and body.statements else None
    return first if isinstance(first, n.SuperCall) and first.name is None else None


def implied_superclass(constructor: Method) -> Class:
    """Give the class whose constructor runs first when `constructor` has no `super(...)`.

    That is the superclass, except that a written StateJ constructor skips state classes whose constructors
    need arguments, as in the paper's calculus FSJ.
    """
    cls = constructor.owner.superclass
    if constructor.decl and constructor.decl.source.dialect is Dialect.STATEJ:
        while cls and cls.kind == "state" and cls.members.constructor.parameters:
            cls = cls.superclass
    assert cls
    return cls


def implied_super(c: Context, at: n.Name, superclass: Class, checked: bool) -> None:
    """Type an implied `super()`, which calls the constructor of `superclass` with no arguments.

    Errors are reported at the name `at`, and only if `checked` is set.
    """
    constructor = _constructor_of(c, superclass)
    if checked and constructor.parameters and not (constructor.is_guessed or constructor.is_overloaded):
        c.fail(failed.ImpliedSuperNeedsArguments(at, constructor))
    elif checked:
        _applicable(c, at, at, constructor, [], [])
    called(c, at, constructor, checked=checked)


def new(c: Context, node: n.NewObject) -> Type:
    """(new) types `new C(args)` as φ(k)@C, since the constructor k may re-classify the new object.

    C must not be abstract, and the arguments must fit k. The expression has k's effect.
    """
    cls = c.class_named(node.name)
    arguments = _arguments(c, node.arguments)
    if cls is None:
        return ERROR
    constructor = c.targets[node] = _constructor_of(c, cls)
    if cls.is_abstract:
        c.fail(failed.AbstractInstantiation(node.name, cls))
    else:
        if c.proof:
            c.proof.note(p.Concrete(cls))
        _applicable(c, node, node.name, constructor, node.arguments, arguments)
    called(c, node, constructor)
    return widen(c, c.effect_of(constructor).phi, cls, Whose.NEW)


def _constructor_of(c: Context, cls: Class) -> Method:
    """Give a class's constructor, and note the lookup as a dependency and as a premise."""
    c.reads.add((cls, CONSTRUCTOR))
    if c.proof:
        c.proof.note(p.MethodLookup(cls, cls.members.constructor))
    return cls.members.constructor


def _result(method: Method) -> Type:
    """Give the type of a call of the method, which is the error type if a duplicate may have been meant."""
    return ERROR if method.is_overloaded else method.result_state or method.result


def _arguments(c: Context, arguments: list[n.Expression]) -> list[Type]:
    """Type the arguments from left to right, and give their types."""
    return [c.operand(argument) for argument in arguments] if arguments else []


def _applicable(
    c: Context, call: n.Node, name: n.Node, method: Method, nodes: list[n.Expression], types: list[Type]
) -> None:
    """Check a call whose method is known: it is accessible, the arguments fit, and its exceptions are
    handled. `nodes` are the arguments, and `types` are their types.
    """
    if method.is_overloaded:
        return
    if method.is_private:
        accessible(c, name, method)
    if method.is_guessed:
        return
    if len(types) != len(method.parameters):
        above = method.overridden()
        # A call that suits the inherited method only repeats the error of the one that overrides it.
        if not above or len(types) != len(above.parameters):
            c.fail(failed.ArgumentCount(name, method, len(types)))
    elif types or c.proof:
        if c.proof:
            c.proof.note(p.Applicable(method, len(types)))
        for node, given, (parameter, wanted) in zip(nodes, types, method.parameters, strict=True):
            if given is not wanted or c.proof:
                subtype(c, node, given, wanted, Role.ARGUMENT, parameter, method)
        if method.parameter_states:
            for position, (node, given) in enumerate(zip(nodes, types, strict=True)):
                argument_in_state(c, call, node, given, method, position)
    if method.throws:
        handled(c, call, method.throws, method)
