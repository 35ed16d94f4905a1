"""The rules for writing promises, and for what a call learns from them. They are ours.

A method `m(…) ⇓C` *promises* that its receiver is a C when it returns, and `m(T p) p⇓C` promises that of the
parameter p. The receiver or parameter is the promise's *subject*. `⇓C else D` *decides*: the subject is a C
if the method returns `true`, and a D if it returns `false`. So a call of it is a test, like `instanceof`:

    bool more() ⇓Ready else Spent { … }

    while (rows.more()) rows.take();    in the body K(rows) is `Ready`, and after the loop it is `Spent`
    rows.more(); rows.take()            the result is not used, so K(rows) is the join of the two

`kept_promises.py` holds a body to its promises.
"""

from __future__ import annotations

from ...syntax import nodes as n
from ...syntax.declarations import MethodDecl
from ..classes.resolver import Resolver
from ..failures import protocols as failed
from ..failures.typestate import OnlyInFickle
from ..model import proof as p
from ..model.effects import reclassifying
from ..model.origins import OF_THIS, Target
from ..model.promises import RECEIVER, Promise
from ..model.result import Change
from ..model.symbols import Class, Local, Method
from ..model.types import BOOL, ERROR
from .context import Context, Outcomes
from .flow import contribute, meet
from .known import assignments_in, is_this, learn, variable_in
from .origins import origins_in
from .outcomes import are_related


def written_promises(method: Method, written: list[n.Promise], r: Resolver) -> tuple[Promise, ...]:
    """Give the promises in a method's header. One that is not allowed is reported and left out.

    StateJ allows none.
    """
    if r.is_statej:
        r.fail(OnlyInFickle(written[0]))
        return ()
    found: list[Promise] = []
    firsts: dict[int | None, n.Promise] = {}
    for node in written:
        subject = subject_of(method, node)
        if promise := _written_promise(method, node, subject, firsts.setdefault(subject, node), r):
            found.append(promise)
    return tuple(found)


def subject_of(method: Method, node: n.Promise) -> int | None:
    """Give `RECEIVER` or the position of the parameter that a promise names, or None if there is none."""
    if node.subject is None:
        return RECEIVER
    return next((at for at, (name, _) in enumerate(method.parameters) if name == node.subject.text), None)


def node_of(method: Method, decl: MethodDecl, promise: Promise) -> n.Promise:
    """Give the place in its header at which a method writes one of its own promises."""
    return next(node for node in decl.promises if subject_of(method, node) == promise.subject)


def _written_promise(
    method: Method, node: n.Promise, subject: int | None, first: n.Promise, r: Resolver
) -> Promise | None:
    """Check one promise, given the `first` that has its subject, and give it if it is allowed.

    The subject must have a root, with the promised classes under it. One that decides needs a `bool` result.
    """
    names = [node.target, node.otherwise] if node.otherwise else [node.target]
    classes = [r.class_named(name) for name in names]
    if subject is None:
        assert node.subject
        r.fail(failed.PromiseOfNoParameter(node, method, node.subject))
        return None
    name, of = ("this", method.owner) if subject == RECEIVER else method.parameters[subject]
    if of is ERROR or (isinstance(of, Class) and of.has_doubtful_root and not of.root):
        return None
    if not isinstance(of, Class) or (subject != RECEIVER and of.root is not of):
        r.fail(failed.PromiseOfNoRoot(node, name, of))
    elif first is not node:
        r.fail(failed.SecondPromise(node, first))
    elif node.otherwise and method.result is not BOOL and method.result is not ERROR:
        r.fail(failed.DecidesWithoutBool(node, method))
    else:
        has = None if subject == RECEIVER and method.is_static else of
        allowed = [
            cls
            for at, cls in zip(names, classes, strict=True)
            if cls and _can_become(method, has, at, cls, r)
        ]
        if len(allowed) == len(names):
            return Promise(subject, allowed[0], allowed[-1], decides=node.otherwise is not None)
    return None


def _can_become(method: Method, subject: Class | None, at: n.Name, cls: Class, r: Resolver) -> bool:
    """Tell whether a promised class is under the root of the subject's class, and report it if not."""
    if subject and subject.root and cls.root is subject.root:
        return True
    if not ((subject and subject.has_doubtful_root) or cls.has_doubtful_root):
        r.fail(failed.PromiseOutsideRoot(at, method, subject, cls))
    return False


def weakened_promise(method: Method, above: Method, r: Resolver) -> tuple[Promise, Promise] | None:
    """Find a promise of `method` that is weaker than the one it overrides in `above`, and give the two.

    It is weaker if, for either result, its class is no subclass of the other's. Give None if none is.
    """
    for ours in method.promises:
        theirs = above.promise_about(ours.subject)
        if theirs and not (r.fits(ours.if_true, theirs.if_true) and r.fits(ours.if_false, theirs.if_false)):
            return ours, theirs
    return None


def parameter_at(c: Context, decl: MethodDecl, subject: int) -> Local | None:
    """Give the variable that is the subject of a promise of the method being checked, or None for `this`."""
    return None if subject == RECEIVER else c.all_locals[decl.parameters[subject].name]


def add_promised_effects(c: Context, method: Method, decl: MethodDecl) -> None:
    """Add R(C) to φ, with the subject as its target, for each promised class C that is not related to the
    subject's class at entry. Only a re-classification can keep such a promise.
    """
    for node in decl.promises:
        if node.subject and node.subject.text in c.locals:
            c.targets[node.subject] = c.locals[node.subject.text]
    for promise in method.promises:
        subject, root = promise.subject, promise.if_true.root
        assert root
        local = parameter_at(c, decl, subject)
        entry = method.state_of(subject) or root if local else method.owner
        if not (are_related(c, promise.if_true, entry) and are_related(c, promise.if_false, entry)):
            origins = origins_in(c.held, local) if local else OF_THIS
            targets = tuple(Target(root, origin, subject, None) for origin in origins)
            contribute(c, node_of(method, decl, promise), reclassifying([root]), targets=targets)


def learn_promises(c: Context, node: n.Call | n.SuperCall, method: Method) -> None:
    """Learn what a method promises, after a call of it. If its result is a `bool`, the call is a test."""
    binding = method.binding_promises()
    if not binding:
        return
    learnt = [found for promise, _ in binding if (found := _learner(c, node, promise))]
    before = c.way
    for promise, local in learnt:
        if c.proof:
            c.proof.note(p.Promised(method, promise))
        learn(c, local, promise.if_true, Change.PROMISE, node, method)
    true = false = c.way
    if any(promise.decides for promise, _ in learnt):
        c.way = before
        for promise, local in learnt:
            learn(c, local, promise.if_false, Change.PROMISE, node, method)
        false = c.way
        c.way = meet(c, [true, false], Change.JOIN, node)
    if method.result is BOOL:
        c.last_test = Outcomes(node, true=true, false=false)


def _learner(c: Context, node: n.Call | n.SuperCall, promise: Promise) -> tuple[Promise, Local | None] | None:
    """Give a promise with the variable of which a call learns it, where None stands for `this`.

    Nothing is given unless the subject is `super`, `this`, or a variable that no later argument assigns.
    """
    if promise.subject == RECEIVER:
        subject, later = node.receiver if isinstance(node, n.Call) else None, node.arguments
    elif promise.subject < len(node.arguments):
        subject, later = node.arguments[promise.subject], node.arguments[promise.subject + 1 :]
    else:
        return None
    if is_this(subject):
        return (promise, None) if c.this and c.this.cls.root is promise.if_true.root else None
    local = variable_in(c, subject)
    return (promise, local) if local and local.name not in assignments_in(*later) else None
