"""The messages for failures of the rules for values, control and `this`."""

from __future__ import annotations

from itertools import product

from ...source.codes import Code
from ...source.diagnostic import Related
from ...source.text import decode
from ...source.wording import a, quoted
from ...syntax import nodes as n
from ..classes.resolver import Resolver
from ..failures import expressions as failed
from ..failures.expressions import Need
from ..model.arithmetic import INT_MAX, INT_MIN
from ..model.proof import Role
from ..model.remedies import AddThrows, CallRun, Decrement, GrowEffect
from ..model.symbols import Class, Field, Method, State
from ..model.tags import twins, twins_above
from ..model.types import NULL, VALUE_TYPES, VOID
from ..rules.context import Context
from .constructs import construct_of
from .message import Message, cannot_become, explain, is_a, title
from .tags import can_write, twins_message, why_unwritable
from .ways import advice_to_grow_effect, gravest_roots

_ROLES = {
    Role.CONDITION: "a condition",
    Role.ASSERTED: "what is asserted",
    Role.OPERAND: "the operand of `{}`",
    Role.SIDE: "each side of `{}`",
    Role.INDEX: "an index",
    Role.SIZE: "the size of an array",
    Role.THROWN: "what is thrown",
    Role.RESULT: "the result of `{}`",
    Role.INITIAL: "a value for `{}`",
    Role.UPDATED: "the target of `{}`",
    Role.INCREMENT: "the right side of `{}`",
}
_NEEDS = {
    Need.PRINTABLE: "`print` takes a value or an object",
    Need.JOINABLE: "`+` joins a `String` with a value or an object",
    Need.COMPARABLE: "`{}` compares values and class names",
    Need.VALUE: "`{}` compares two values",
    Need.OBJECT: "`{}` needs an object before the dot",
    Need.ARRAY: "only an array can be indexed",
    Need.TESTABLE: "`instanceof` tests an object of a class",
    Need.RUNNABLE: "`spawn` takes an object with a method `run()`",
}


@explain.register
def _mismatch(f: failed.TypeMismatch, c: Context) -> Message:
    """Say which type a value must have and which it has, with a note on the likely cause."""
    found, wanted = f.found, f.wanted
    text = f"{_what_the_value_is(f)} must be {a(wanted)}, but this {is_a(found)}"
    if pair := twins_above(found, wanted):
        return twins_message(c, text, pair)
    notes = _why_no_value(c, f.at) if found is VOID else ()
    if found is NULL and wanted in VALUE_TYPES:
        notes = (f"`{wanted}` is a value type, so it is never `null`.",)
    elif isinstance(found, Class) and isinstance(wanted, Class) and wanted.is_subclass_of(found):
        test = "" if c.is_statej or c.is_mcl else f" Test a local with `instanceof {wanted.name}` first."
        notes = (f"Not every `{found}` is {a(wanted)}, and there are no casts.{test}",)
    related = _declared_result(c) if f.role is Role.RESULT else ()
    label = f"expected `{wanted}`, found `{found}`"
    return Message(Code.TYPE_MISMATCH, text, label=label, related=related, notes=notes)


def _what_the_value_is(f: failed.TypeMismatch) -> str:
    """Name the mismatched value by its use, as in "a condition" or "the argument `x` of `m`"."""
    if f.role is Role.ARGUMENT and isinstance(f.of, Method):
        return f"the argument `{f.name}` of {title(f.of)}"
    if isinstance(f.of, State):
        return f"the attribute `{f.name}` of `{f.of.name}`"
    if f.role is Role.ASSIGNED:
        name = f.of.name if isinstance(f.of, n.FieldAccess) else f.of
        return f"a value for `{name.text}`" if isinstance(name, n.Name) else "a value for this element"
    return _ROLES[f.role].format(f.name)


def _declared_result(c: Context) -> tuple[Related, ...]:
    """Point at the result type of the method being checked, if one is written."""
    written = c.method and c.method.decl and c.method.decl.result
    return (Related(c.anchor.place(written), "the result type is declared here"),) if written else ()


@explain.register
def _wrong_kind(f: failed.WrongKind, c: Context) -> Message:
    """Say that a value is not of the kind that its place needs, such as an array or an object."""
    notes = _why_no_value(c, f.at) if f.found is VOID else ()
    text = f"{_NEEDS[f.need].format(f.name)}, but this {is_a(f.found)}"
    return Message(Code.TYPE_MISMATCH, text, label=f"found `{f.found}`", notes=notes)


def _why_no_value(c: Context, node: n.Node) -> tuple[str, ...]:
    """Give a note on why `node`, or the last statement in it, is `void`, if there is a known reason."""
    while isinstance(node, n.Sequence) and node.statements:
        node = node.statements[-1]
    if node in c.branch_types:
        one, other = c.branch_types[node]
        if VOID in (one, other):
            return ("One of its branches ends without a value.",)
        return (f"Its branches give `{one}` and `{other}`, which have no common type.",)
    note = construct_of(node).why_void(node)
    return (note,) if note else ()


@explain.register
def _number_too_large(f: failed.NumberTooLarge, c: Resolver) -> Message:
    notes = (f"An `int` runs from {INT_MIN} to {INT_MAX}.",)
    return Message(Code.TYPE_MISMATCH, "this number does not fit in an `int`", notes=notes)


@explain.register
def _double_negation(f: failed.DoubleNegation, c: Context) -> Message:
    remedy = _decrement(f.at, c)
    name = remedy.target if remedy else "i"
    notes = (f"To decrement, write `{name}--`, or `({name} -= 1)` for the new value.",)
    text = "`--` in front negates twice and changes nothing"
    return Message(Code.DOUBLE_NEGATION, text, notes=notes, remedy=remedy)


def _decrement(twice: n.Node, c: Context) -> Decrement | None:
    """Give the remedy for `--x`, unless x is nothing that can be assigned."""
    once = twice.operand if isinstance(twice, n.Unary) else None
    if isinstance(once, n.Unary) and isinstance(once.operand, n.Name | n.FieldAccess | n.Index):
        return Decrement(decode(c.anchor.text[once.start + 1 : once.end]).lstrip())
    return None


@explain.register
def _idle_spawn(f: failed.IdleSpawn, c: Context) -> Message:
    """Say that a `spawn` does not call `run()` by itself."""
    text = f"this thread never calls `run()` on the `{f.cls}`"
    notes = ("`spawn` runs only what stands between its parentheses. Add `.run()` there.",)
    lacks_arguments = isinstance(f.at, n.NewObject) and f.at.end == f.at.name.end
    return Message(Code.IDLE_SPAWN, text, notes=notes, remedy=CallRun(lacks_arguments))


@explain.register
def _no_identity(f: failed.NoIdentity, c: Context) -> Message:
    """Say that MCL cannot compare objects."""
    return Message(Code.WRONG_DIALECT, f"MCL objects have no identity, so `{f.operator}` cannot compare them")


@explain.register
def _incomparable(f: failed.Incomparable, c: Context) -> Message:
    one, other = ["`null`" if side is NULL else a(side) for side in (f.left, f.right)]
    notes = (f"`{f.operator}` takes two values of one type, or two references.",)
    return Message(Code.TYPE_MISMATCH, f"{one} cannot be compared with {other}", notes=notes)


@explain.register
def _branches_differ(f: failed.BranchesDiffer, c: Context) -> Message:
    """Say that the branches of an MCL `if` have no common type."""
    text = f"the branches of this `if` give `{f.one}` and `{f.other}`, which have no common type"
    return Message(Code.TYPE_MISMATCH, text, notes=("In MCL every `if` has a value, and so one type.",))


@explain.register
def _branches_of_two_loaders(f: failed.BranchesOfTwoLoaders, c: Context) -> Message:
    one, other = f.pair
    return twins_message(c, f"one branch gives {a(one)} and the other {a(other)}", f.pair)


@explain.register
def _jump_outside_loop(f: failed.JumpOutsideLoop, c: Context) -> Message:
    word = "break" if isinstance(f.at, n.Break) else "continue"
    where = "a loop of the same `spawn`" if c.in_spawn else "a loop"
    return Message(Code.MISPLACED_STATEMENT, f"`{word}` can only stand inside {where}")


@explain.register
def _return_outside_method(f: failed.ReturnOutsideMethod, c: Context) -> Message:
    text = "`return` cannot leave a `spawn`" if c.in_spawn else "`return` can only stand in a method"
    return Message(Code.MISPLACED_STATEMENT, text)


@explain.register
def _return_without_value(f: failed.ReturnWithoutValue, c: Context) -> Message:
    text = f"`{f.method.name}` must return {a(f.method.result)}, but this `return` gives nothing"
    return Message(Code.TYPE_MISMATCH, text, related=_declared_result(c))


@explain.register
def _return_with_value(f: failed.ReturnWithValue, c: Context) -> Message:
    text = f"`{f.method.name}` is `void`, so it takes nothing after `return`"
    if f.method.is_constructor:
        text = "a constructor takes nothing after `return`"
    label = "put this before the `return`, or leave it out"
    return Message(Code.TYPE_MISMATCH, text, label=label, related=_declared_result(c))


@explain.register
def _unhandled(f: failed.UnhandledException, c: Context) -> Message:
    """Say that exceptions are neither caught nor declared, and offer to declare them.

    If what is handled is a class of the same name from another loader, the message is about the loaders.
    """
    subject = title(f.callee) if f.callee else "this"
    for escaping, cover in product(f.escaping, f.covers):
        if pair := twins_above(escaping, cover):
            thrown, handled = pair
            text = f"{subject} may throw {a(thrown)}, but what is handled is `{handled}`"
            return twins_message(c, text, pair)
    throws = f"`throws {', '.join(cls.name for cls in f.escaping)}`"
    advice = f"Catch it, or declare it with {throws}."
    if f.callee and f.callee.is_constructor and not isinstance(f.at, n.NewObject):
        advice = (
            f"Nothing can catch it in `super(…)`, so `{f.method.owner}` needs a constructor with {throws}."
        )
    if why := why_unwritable(c, f.escaping):
        advice = f"{why} Catch `Exception`, or declare `throws Exception`."
    return Message(
        Code.UNHANDLED_EXCEPTION,
        f"{subject} may throw {quoted(f.escaping)}, which is neither caught nor declared",
        notes=(advice,),
        remedy=AddThrows(f.method, f.escaping),
    )


@explain.register
def _duplicate_local(f: failed.DuplicateLocal, c: Context) -> Message:
    kind = "parameter" if f.earlier.is_parameter else "local"
    first = Related(c.anchor.place(f.earlier.node), "first declared here")
    text = f"there is already a {kind} called `{f.earlier.name}`"
    return Message(Code.DUPLICATE_DECLARATION, text, related=(first,))


@explain.register
def _no_this(f: failed.NoThis, c: Context) -> Message:
    """Say that `this`, `super` or an instance member is used where there is no `this`, and why."""
    if f.member:
        what = f"the {'field' if isinstance(f.member, Field) else 'instance method'} `{f.member.name}`"
    else:
        what = "`this`" if isinstance(f.at, n.This) else "`super`"
    if c.in_spawn and c.method and not c.method.is_static:
        where = "inside `spawn`"
        note = "The new thread gets only the locals. Write `var me := this` before it, and use `me`."
    elif c.method:
        where, note = "in a static method", "Pass the object as a parameter, or remove `static`."
    else:
        where, note = "at top level", "Top-level statements belong to no object."
    text = f"{what} cannot be used {where}"
    return Message(Code.THIS_UNAVAILABLE, text, label="there is no `this` here", notes=(note,))


@explain.register
def _transition_in_fickle(f: failed.TransitionInFickle, c: Context) -> Message:
    notes = ("`this⇓C` takes no arguments: assign the fields of the new class afterwards.",)
    return Message(Code.WRONG_DIALECT, "a transition with arguments belongs to StateJ", notes=notes)


@explain.register
def _bad_target(f: failed.BadReclassification, c: Context) -> Message:
    """Say why `this` cannot be re-classified to the class that a `⇓` names, and what it can become."""
    current, target, text = f.current, f.target, cannot_become(f.current, f.target)
    if current.root is None:
        notes = ("Only objects of a `root class` and of its `state class`es change class.",)
        return Message(Code.BAD_RECLASSIFICATION, text, notes=notes)
    if target.root and (pair := twins(current.root, target.root)):
        return twins_message(c, text, pair)
    return Message(Code.BAD_RECLASSIFICATION, text, notes=_note_on_legal_targets(c, current.root))


@explain.register
def _abstract_target(f: failed.ReclassificationToAbstract, c: Context) -> Message:
    """Say that a `⇓` names an abstract class, and what `this` can become instead."""
    text = f"`this` cannot become {a(f.target)}, which is abstract"
    return Message(Code.BAD_RECLASSIFICATION, text, notes=_note_on_legal_targets(c, f.root))


def _note_on_legal_targets(c: Context, root: Class) -> tuple[str, ...]:
    """Give a note that lists the classes under `root` that `⇓` can name here, if there are any."""
    legal = [cls.name for cls in c.root_and_states(root) if not cls.is_abstract and can_write(c, cls)]
    return (f"It can become {quoted(legal, 'or')}.",) if legal else ()


@explain.register
def _effect_exceeded(f: failed.EffectExceeded, c: Context) -> Message:
    """Say that an expression does more than its method's declared effect allows, and offer to widen that."""
    part, method, excess = f.part, f.method, f.excess
    assert method.decl and method.decl.annotation
    name, annotation = method.decl.name.text, c.anchor.place(method.decl.annotation)
    roots = gravest_roots(excess)
    trail = c.effects.trail(part.callee, excess) if part.callee and not excess.within(part.direct) else None
    if part.callee:
        subject = "this call may re-classify" if excess.phi else "this call may use"
    elif not excess.phi:
        subject = f"{construct_of(part.node).as_user} uses"
    elif isinstance(part.node, n.Promise):
        subject = "to keep this promise it must re-classify"
    else:
        subject = "this re-classifies"
    advice = f"{advice_to_grow_effect(method, excess)}, or remove the annotation"
    if why := why_unwritable(c, roots):
        advice = f"{why} Remove the annotation"
    return Message(
        Code.EFFECT_EXCEEDED,
        f"{subject} objects of {quoted(roots)}, which the effect of `{name}` does not allow",
        label=f"has the effect {part.effect}",
        related=(Related(annotation, f"the effect of `{name}` is declared here"),),
        notes=(f"{advice} to have the effect inferred.",),
        trail=trail,
        remedy=GrowEffect(method, excess),
    )


@explain.register
def _operand_reclassifies(f: failed.OperandReclassifies, c: Context) -> Message:
    """Warn that an operand may re-classify `this`, which Fickle_MT leaves to whole statements."""
    text = "this operand may re-classify `this`"
    note = "This is safe. But where the effect is a pair, only whole statements should re-classify `this`."
    return Message(Code.STATEMENT_POSITION, text, label=f"may re-classify {a(f.root)}", notes=(note,))
