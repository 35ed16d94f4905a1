"""The user level: Figure 5."""

from __future__ import annotations

from pathlib import PurePath
from typing import NamedTuple

from ...check.model.symbols import Class
from ...check.rules.mcl import LOAD_CLASS
from ...loaders.reduction import ClassName
from ...loaders.universe import Declaration
from ...machine.runtime.outcomes import Halt, Verdict
from ...project.linking import Linked
from ...source.dialect import Dialect
from .loading import Move, primitive
from .terms import Cache, Call, Defined, Err, Expression, Instance, New, Request, Ret, Value, body_of

IMPLICIT = "ℓ"
"""The one loader of a program without a manifest."""

Stack = tuple[str, ...]
"""𝒮, with the current loader first."""


def request_of(e: Expression, stack: Stack, cache: Cache) -> Request | None:
    """(ℓ, c), if e is `new c()` or `c.m(v…)`. No loader is asked for a built-in class."""
    if not (isinstance(e, New | Call) and e.name) or (e.meant and not e.meant.decl):
        return None
    request = Request(stack[0], e.name)
    # Without a manifest, two files of a folder may each have a class of one name.
    while e.meant and not e.meant.order[2] and request in cache and cache[request] != _as_defined(e.meant):
        request = request._replace(name=request.name + "′")
    return request


def asking(request: Request) -> Expression:
    """`ℓ.loadClass(c)`, whose reduction is the premise of (load) and (load-err)."""
    return Call(request.loader, None, LOAD_CLASS, parts=(Value(ClassName(request.name)),))


def load(e: Expression, request: Request, after: Cache) -> Move:
    return Move("load", e, after, (f"{request} ∉ dom(L)",))


def load_err(request: Request, error: Err, cache: Cache) -> Move:
    return Move("load-err", error, cache, (f"{request} ∉ dom(L)",))


def load_implicitly(e: New | Call, request: Request, cache: Cache) -> Move:
    """The implicit loader has no program: it defines the class that the name means in its file."""
    if e.meant is None:
        return load_err(request, Err(e.name, f"there is no class `{e.name}`"), cache)
    return load(e, request, {**cache, request: _as_defined(e.meant)})


def meth(e: Call, cls: Class | None, stack: Stack, cache: Cache, program: Linked) -> tuple[Move, Stack]:
    """And (meth-own), ours: a bare `m()` stays in its declaration, and asks no loader."""
    method = cls.members.methods.get(e.method) if cls else None
    if not (cls and method and method.decl and len(method.parameters) == len(e.parts)):
        raise Halt(Verdict.STUCK, f"there is no method `{e.method}` for these arguments")
    if method.decl.source.dialect is not Dialect.MCL:
        file = PurePath(cls.order[0]).name
        raise Halt(Verdict.INCOMPLETE, f"`{cls}` comes from `{file}`, and MCL has no rules for its methods")
    body = body_of(method.decl, e.parts, cls, program.program.types(method).targets)
    move = Move("meth" if e.name else "meth-own", Ret(parts=(body,), span=e.span), cache)
    return move, (_as_defined(cls).loader, *stack)


def ret(e: Ret, stack: Stack, cache: Cache) -> tuple[Move, Stack]:
    return Move("ret", e.parts[0], cache), stack[1:]


def new(cls: Class, cache: Cache) -> Move:
    """Ours: in the figure `new c()` is a value as it stands, and forgets which c it was."""
    return Move("new", Value(Instance(str(cls))), cache)


class State(NamedTuple):
    """(𝒮; L; e). With an empty stack it is a state (e, L) of the configuration level."""

    stack: Stack
    cache: Cache
    expression: Expression


def contract(e: Expression, stack: Stack, cache: Cache, program: Linked) -> tuple[Move, Stack]:
    """For a redex that needs no loading."""
    if isinstance(e, Ret):
        return ret(e, stack, cache)
    if not isinstance(e, New | Call):
        return primitive(e, cache), stack
    request = request_of(e, stack, cache)
    cls = _class_of(cache[request], program) if request else e.meant
    if isinstance(e, Call):
        return meth(e, cls, stack, cache, program)
    assert cls
    return new(cls, cache), stack


def _as_defined(cls: Class) -> Defined:
    path, _, loader = cls.order
    return Defined(loader or IMPLICIT, Declaration(path, cls.name))


def _class_of(defined: Defined, program: Linked) -> Class:
    for cls in program.program.table.named.get(defined.declaration.name, ()):
        if _as_defined(cls) == defined:
            return cls
    raise Halt(Verdict.STUCK, f"`{defined.declaration.name}` is not a class that can be loaded")
