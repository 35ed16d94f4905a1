"""The rules for tests, which are ours: `instanceof`, and `!`, `&&`, `||` and parentheses around a test.

A call of a `bool` method with a promise is a test too, by a rule in `promises.py`.

A test has two *outcomes*: what is known where it is true, and where it is false. Typing a test leaves them in
`Context.last_test`, for a construct that branches on it. `Context.this` and `Context.known` get what holds
either way.
"""

from __future__ import annotations

from ...syntax import nodes as n
from ..failures import typestate as failed
from ..failures.expressions import Need, WrongKind
from ..model import proof as p
from ..model.result import Change
from ..model.symbols import Class, Local
from ..model.types import BOOL, ERROR, NEVER, Type
from .context import Context, Outcomes, Way
from .flow import contribute, meet
from .known import is_this, learn, variable_in


def outcomes(c: Context, node: n.Node) -> tuple[Way, Way]:
    """Give what is known where the expression just typed is true, and where it is false.

    The two are the same unless the expression is a test.
    """
    tested = c.last_test and _as_test(c, node)
    if tested:
        return tested.true, tested.false
    way = c.way
    return way, way


def _as_test(c: Context, node: n.Node) -> Outcomes | None:
    """Give the outcomes of the expression that was just typed, or None if it is no test."""
    return c.last_test if c.last_test and c.last_test.node is n.without_parens(node) else None


def are_related(c: Context, one: Class, other: Class) -> bool:
    """Tell whether one of two classes is a subclass of the other."""
    return c.fits(one, other) or c.fits(other, one)


def instance_of(c: Context, node: n.InstanceOf) -> Type:
    """(instanceof) types `e instanceof C` as `bool`.

    e must have a class type t, and C must be related to R(t). If C is a state class, the test adds R(C) to ψ.
    Where it is true, C is learnt of e if that is `this` or a variable, and of x if e is `(x := …)`.
    """
    found, cls = c.operand(node.operand), c.class_named(node.name)
    holds = cls is not None and _is_testable(c, node, found, cls)
    if cls and cls.is_state:
        contribute(c, node, cls.receive_effect, checked=holds)
    false = c.way
    # It is learnt even if the premise fails, since a later turn of a loop may widen t until it holds.
    if cls and (local := variable_in(c, node.operand)):
        learn(c, local, cls, Change.TEST, node)
    elif cls and (local := _assigned_variable(c, node.operand)):
        if may_learn(c, c.known[local].cls if local in c.known else local.type, cls):
            learn(c, local, cls, Change.TEST, node)
    elif cls and is_this(node.operand) and c.owner and are_related(c, cls, c.owner.root or c.owner):
        learn(c, None, cls, Change.TEST, node)
    c.last_test = Outcomes(node, true=c.way, false=false)
    c.way = false
    return BOOL


def _assigned_variable(c: Context, node: n.Node) -> Local | None:
    """Give the variable x if an expression is `x := e`, in parentheses or not."""
    node = n.without_parens(node)
    return variable_in(c, node.target) if isinstance(node, n.Assign) and node.operator == ":=" else None


def may_learn(c: Context, now: Type, cls: Class) -> bool:
    """Tell whether `(x := e) instanceof C` or `(…; test)` may teach `cls` of an object of the class `now`.

    A program that is right if these two forms teach nothing must stay right. So `now` must have a root, since
    otherwise a `var` that copies the object would get a narrower type. And if `now` is a state that rules out
    `cls`, the test is *impossible*, and learning from it loses the members of `now`. That is noted, and if
    the body then has errors, `body.py` types it once more without learning the impossible.
    """
    c.read_ancestry(now)
    if not (isinstance(now, Class) and now.root):
        return False
    if are_related(c, now, cls):
        return True
    c.met_the_impossible = True
    return c.learns_the_impossible


def sequence_as_test(c: Context, node: n.Parens) -> None:
    """Give `(e₁; …; eₙ)`, which has just been typed, the outcomes of eₙ if that is a test."""
    if len(node.statements) > 1 and (tested := _as_test(c, node.statements[-1])):
        c.last_test = Outcomes(node, true=_passed_on(c, tested.true), false=_passed_on(c, tested.false))


def _passed_on(c: Context, outcome: Way) -> Way:
    """Give what is known after a sequence, narrowed by one outcome of its last test.

    Only `this` and the variables that are still in scope are narrowed, and only as `may_learn` allows.
    """
    this, known, held = outcome
    if this and c.this and not may_learn(c, c.this.cls, this.cls):
        this = c.this
    learnt = {
        x: one
        for x, one in known.items()
        if one is not c.known.get(x) and c.locals.get(x.name) is x
        if may_learn(c, c.known[x].cls if x in c.known else x.type, one.cls)
    }
    return this, {**c.known, **learnt}, {x: held.get(x, one) for x, one in c.held.items()}


def _is_testable(c: Context, node: n.InstanceOf, found: Type, cls: Class) -> bool:
    """Tell whether a value of the type `found` could ever be a `cls`, and report it if not."""
    if not isinstance(found, Class):
        if found is not ERROR and found is not NEVER:
            c.fail(WrongKind(node.operand, found, Need.TESTABLE))
        return found is NEVER
    c.reads.add(found)
    if not are_related(c, cls, found.root or found):
        c.fail(failed.NeverAnInstance(node, found, cls))
        return False
    if c.proof:
        c.proof.note(p.Related(cls, found.root or found))
    return True


def negate(c: Context, node: n.Unary) -> None:
    """Record the outcomes of `!e` by swapping those of e, if that is a test. e has just been typed."""
    if tested := _as_test(c, node.operand):
        c.last_test = Outcomes(node, true=tested.false, false=tested.true)


def short_circuit(c: Context, node: n.Binary) -> tuple[Type, Type]:
    """Type both sides of `&&` or `||`, and give their types.

    A side *decides* the result where it is false for `&&`, or true for `||`. The right side starts where
    the left has not decided. If either side is a test, so is the whole.
    """
    is_and = node.operator == "&&"
    left = c.operand(node.left)
    is_test = _as_test(c, node.left)
    true, false = outcomes(c, node.left)
    c.way, decided = (true, false) if is_and else (false, true)
    right = c.operand(node.right)
    is_test = is_test or _as_test(c, node.right)
    if right is NEVER:
        c.way = undecided = decided
    elif is_test:
        true, false = outcomes(c, node.right)
        undecided, decided_by_right = (true, false) if is_and else (false, true)
        decided = meet(c, [decided, decided_by_right], Change.JOIN, node)
        c.way = meet(c, [decided, undecided], Change.JOIN, node)
    else:
        c.way = meet(c, [decided, c.way], Change.JOIN, node)
    if is_test:
        true, false = (undecided, decided) if is_and else (decided, undecided)
        c.last_test = Outcomes(node, true=true, false=false)
    return left, right
