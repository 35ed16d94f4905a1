"""`m(…) ⇓C`: what a method promises of its receiver, how it keeps that, and what a call learns."""

from __future__ import annotations

from ...syntax import nodes as n
from ..classes.resolver import Resolver
from ..failures import typestate as failed
from ..model import proof as p
from ..model.effects import reclassifying
from ..model.result import Change
from ..model.symbols import Class, Method
from .context import Context
from .flow import contribute
from .known import assignments_in, is_this, learn, variable_in
from .outcomes import are_related
from .premises import subclass


def written_promise(method: Method, promise: n.Promise, r: Resolver) -> Class | None:
    """It is an instance method of a root or state class, and C is under the same root."""
    if r.is_statej:
        r.fail(failed.OnlyInFickle(promise))
        return None
    cls, owner = r.class_named(promise.target), method.owner
    if cls is None:
        return None
    if owner.root and cls.root is owner.root and not method.is_static:
        return cls
    if not (owner.has_doubtful_root or cls.has_doubtful_root):
        r.fail(failed.BadPromise(promise.target, method, cls))
    return None


def add_promised_effect(c: Context, method: Method, promise: n.Promise) -> None:
    """Only a re-classification can keep a promise of a class that is not related to the method's."""
    cls = method.promise
    if cls and cls.root and not are_related(c, cls, method.owner):
        contribute(c, promise, reclassifying([cls.root]))


def keeps_promise(c: Context, method: Method, body: n.Block, ends: bool) -> None:
    """After each `return`, and at the end of the body if it has one, `this` is of the promised class."""
    c.reads.add((method.owner.superclass, method.name))
    promiser = method.promiser()
    if not (promiser and promiser.promise):
        return
    exits = {**c.returns, n.Node(body.end - 1, body.end): c.this} if ends else c.returns
    for node, this in exits.items():
        if this and not this.is_unsure and not subclass(c, this.cls, promiser.promise):
            assert method.decl
            c.fail(failed.BrokenPromise(method.decl.name, method, promiser, node, this))
            return


def learn_promise(c: Context, node: n.Call | n.SuperCall, method: Method) -> None:
    """C is learnt of `super`, of `this`, or of a variable that the arguments do not assign."""
    promiser = method.promiser()
    if not (promiser and promiser.promise):
        return
    receiver = node.receiver if isinstance(node, n.Call) else None
    local = variable_in(c, receiver)
    if is_this(receiver) or (local and local.name not in assignments_in(*node.arguments)):
        if c.proof:
            c.proof.note(p.Promised(method, promiser.promise))
        learn(c, local, promiser.promise, Change.PROMISE, node, method)
