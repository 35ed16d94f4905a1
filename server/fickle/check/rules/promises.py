"""The rules for promises. A method `m(…) ⇓C` *promises* that its receiver is a C when it returns."""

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
    """Give the class C of a method's `⇓C`, or report the promise and give None if it is not allowed.

    The method must be an instance method of a root or state class, and C must be under the same root.
    """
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
    """Add R(C) to φ if a method promises a class C that is not related to its own class.

    Only a re-classification can keep such a promise.
    """
    cls = method.promise
    if cls and cls.root and not are_related(c, cls, method.owner):
        contribute(c, promise, reclassifying([cls.root]))


def keeps_promise(c: Context, method: Method, body: n.Block, ends: bool) -> None:
    """Check that `this` has the promised class at each `return` of a body that has just been typed.

    If the body `ends` normally, that counts too. Only the first exit that fails is reported.
    """
    c.reads.add((method.owner.superclass, method.name))
    promiser = method.promiser()
    if not (promiser and promiser.promise):
        return
    exits = {**c.this_at_returns, n.Node(body.end - 1, body.end): c.this} if ends else c.this_at_returns
    for node, this in exits.items():
        if this and not this.follows_error and not subclass(c, this.cls, promiser.promise):
            assert method.decl
            c.fail(
                failed.BrokenPromise(method.decl.name, method=method, promiser=promiser, exit=node, this=this)
            )
            return


def learn_promise(c: Context, node: n.Call | n.SuperCall, method: Method) -> None:
    """Learn the class that a method promises of its receiver, after a call of it.

    The receiver must be `super`, `this`, or a variable that the arguments do not assign.
    """
    promiser = method.promiser()
    if not (promiser and promiser.promise):
        return
    receiver = node.receiver if isinstance(node, n.Call) else None
    local = variable_in(c, receiver)
    if is_this(receiver) or (local and local.name not in assignments_in(*node.arguments)):
        if c.proof:
            c.proof.note(p.Promised(method, promiser.promise))
        learn(c, local, promiser.promise, Change.PROMISE, node, method)
