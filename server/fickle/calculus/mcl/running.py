"""The rules of MCL's user level, which runs a program and loads its classes on demand: Figure 5."""

from __future__ import annotations

from pathlib import PurePath
from typing import NamedTuple

from ...check.model.symbols import Class
from ...check.rules.mcl import LOAD_CLASS
from ...loaders.evaluator import ClassName
from ...loaders.universe import Declaration
from ...machine.runtime.outcomes import Halt, Verdict
from ...project.linking import Linked
from ...source.dialect import Dialect
from .loading import Contraction, contract_operator_or_if
from .terms import Cache, Defined, Err, Expression, Instance, New, Request, Ret, StaticCall, Value, body_term

IMPLICIT = "ℓ"
"""The one loader of a program without a manifest."""

Stack = tuple[str, ...]
"""The paper's 𝒮: the defining loader of each running method, innermost first, and last the initial one."""


UserStep = tuple[Contraction, Stack]
"""One use of a rule at the user level, with the stack after it."""


def request_of(redex: Expression, stack: Stack, cache: Cache) -> Request | None:
    """Give the request (ℓ, c) on which `new c()` or `c.m(v…)` depends, where ℓ is the current loader.

    Any other redex gives None, and so does one that names a built-in class, for which no loader is asked.
    """
    if not (isinstance(redex, New | StaticCall) and redex.name) or (redex.meant and not redex.meant.decl):
        return None
    request = Request(stack[0], redex.name)
    # Without a manifest, two files of a folder may each have a class of one name.
    if redex.meant and not (redex.meant.scope and redex.meant.scope.tag):
        meant = _as_defined(redex.meant)
        while cache.get(request, meant) != meant:
            request = request._replace(name=request.name + "′")
    return request


def load_class_call(request: Request) -> Expression:
    """Make the expression `ℓ.loadClass(c)`, whose reduction is the premise of (load) and (load-err)."""
    return StaticCall(request.loader, None, LOAD_CLASS, parts=(Value(ClassName(request.name)),))


def load(redex: Expression, request: Request, after: Cache) -> Contraction:
    """Take over the cache `after` in which a request has ended. The redex stays, and can then be reduced."""
    return Contraction("load", redex, after, (f"{request} ∉ dom(L)",))


def load_err(request: Request, error: Err, cache: Cache) -> Contraction:
    """Replace a redex by the error in which its request has ended.

    The figure passes on only err(c) for the very class c that was requested, so any other is by our variant.
    """
    if error.name != request.name:
        departure = f"the class that is missing is {error.name}, and (load-err) covers only {request.name}"
        return Contraction("load-err*", error, cache, (f"{request} ∉ dom(L)",), departure)
    return Contraction("load-err", error, cache, (f"{request} ∉ dom(L)",))


def load_implicitly(redex: New | StaticCall, request: Request, cache: Cache) -> Contraction:
    """Load a class where there is no loader program, by defining the one that the checker found."""
    if redex.meant is None:
        return load_err(request, Err(redex.name, f"there is no class `{redex.name}`"), cache)
    return _for_namesakes(load(redex, request, {**cache, request: _as_defined(redex.meant)}), redex, request)


def _for_namesakes(used: Contraction, redex: New | StaticCall, request: Request) -> Contraction:
    """Mark a rule as our variant, with a star, if its request is not for the name that the redex has.

    Primes on a request's name tell apart classes of one name from different files. In the paper a name means
    one class under each loader.
    """
    if request.name == redex.name:
        return used
    departure = f"{request.name} stands for a class of another file that is also called {redex.name}"
    return used._replace(rule=f"{used.rule}*", departure=departure)


def meth(redex: StaticCall, cls: Class | None, stack: Stack, cache: Cache, program: Linked) -> UserStep:
    """Enter a method of `cls`: the call becomes the body inside `ret`, and the class's loader is pushed.

    A bare `m()` is by our rule (meth-own), since it stays in its declaration and asks no loader.
    """
    method = cls.members.methods.get(redex.method) if cls else None
    if not (cls and method and method.decl and len(method.parameters) == len(redex.parts)):
        raise Halt(Verdict.STUCK, f"there is no method `{redex.method}` for these arguments")
    if method.decl.source.dialect is not Dialect.MCL:
        file = PurePath(_as_defined(cls).declaration.path).name
        raise Halt(Verdict.INCOMPLETE, f"`{cls}` comes from `{file}`, and MCL has no rules for its methods")
    body = body_term(method.decl, redex.parts, cls, program.program.details_without_states(method).targets)
    entered = Contraction("meth" if redex.name else "meth-own", Ret(parts=(body,), span=redex.span), cache)
    return entered, (_as_defined(cls).loader, *stack)


def ret(redex: Ret, stack: Stack, cache: Cache) -> UserStep:
    """Leave a method whose body has become a value, and pop its loader."""
    return Contraction("ret", redex.parts[0], cache), stack[1:]


def new(cls: Class, cache: Cache) -> Contraction:
    """Turn `new c()` into an object that knows its class.

    This rule is ours. In the figure `new c()` is a value as it stands, and so forgets which class c meant.
    """
    return Contraction("new", Value(Instance(str(cls), cls)), cache)


class State(NamedTuple):
    """A user-level state (𝒮; L; e) or, with an empty stack, a configuration-level state (e, L)."""

    stack: Stack
    cache: Cache
    expression: Expression


def contract(redex: Expression, stack: Stack, cache: Cache, program: Linked) -> UserStep:
    """Apply the rule that fits a redex whose class is loaded already, and give the new stack too."""
    if isinstance(redex, Ret):
        return ret(redex, stack, cache)
    if not isinstance(redex, New | StaticCall):
        return contract_operator_or_if(redex, cache), stack
    request = request_of(redex, stack, cache)
    cls = class_of(cache[request], program) if request else redex.meant
    if isinstance(redex, StaticCall):
        used, stack = meth(redex, cls, stack, cache, program)
        return (_for_namesakes(used, redex, request) if request else used), stack
    assert cls
    return new(cls, cache), stack


def _as_defined(cls: Class) -> Defined:
    """Give a class of the checker as MCL's pair of a defining loader and a declaration."""
    path, _, loader = cls.order
    return Defined(loader or IMPLICIT, Declaration(path, cls.name))


def class_of(defined: Defined, program: Linked) -> Class:
    """Find the checker's class for a loaded class. Raise `Halt` if it has none."""
    for cls in program.program.table.named.get(defined.declaration.name, ()):
        if _as_defined(cls) == defined:
            return cls
    raise Halt(Verdict.STUCK, f"`{defined.declaration.name}` is not a class that can be loaded")
