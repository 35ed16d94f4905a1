"""What the rules for values, control and `this` say."""

from __future__ import annotations

from ...source.codes import Code
from ...source.diagnostic import Related
from ...source.wording import a, quoted
from ...syntax import nodes as n
from ..classes.resolver import Resolver
from ..failures import expressions as failed
from ..failures.expressions import Need
from ..model.arithmetic import INT_MAX, INT_MIN
from ..model.effects import by_name
from ..model.proof import Role
from ..model.remedies import AddThrows, GrowEffect
from ..model.symbols import Class, Field, Method, State
from ..model.tags import twins, twins_above
from ..model.types import NULL, VALUE_TYPES, VOID
from ..rules.context import Context
from .message import Message, cannot_become, explain, is_a, title
from .tags import can_write, two_loaders, unwritable
from .ways import grow_effect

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
def _mismatch(f: failed.Mismatch, c: Context) -> Message:
    found, wanted = f.found, f.wanted
    text = f"{_role(f)} must be {a(wanted)}, but this {is_a(found)}"
    if pair := twins_above(found, wanted):
        return two_loaders(c, text, pair)
    notes = _why_no_value(c, f.at) if found is VOID else ()
    if found is NULL and wanted in VALUE_TYPES:
        notes = (f"`{wanted}` is a value type, so it is never `null`.",)
    elif isinstance(found, Class) and isinstance(wanted, Class) and wanted.is_subclass_of(found):
        test = "" if c.is_statej or c.is_mcl else f" Test a local with `instanceof {wanted.name}` first."
        notes = (f"Not every `{found}` is {a(wanted)}, and there are no casts.{test}",)
    related = _result_type(c) if f.role is Role.RESULT else ()
    return Message(Code.TYPE_MISMATCH, text, f"expected `{wanted}`, found `{found}`", related, notes)


def _role(f: failed.Mismatch) -> str:
    if f.role is Role.ARGUMENT and isinstance(f.of, Method):
        return f"the argument `{f.name}` of {title(f.of)}"
    if isinstance(f.of, State):
        return f"the attribute `{f.name}` of `{f.of.name}`"
    if f.role is Role.ASSIGNED:
        name = f.of.name if isinstance(f.of, n.FieldAccess) else f.of
        return f"a value for `{name.text}`" if isinstance(name, n.Name) else "a value for this element"
    return _ROLES[f.role].format(f.name)


def _result_type(c: Context) -> tuple[Related, ...]:
    written = c.method and c.method.decl and c.method.decl.result
    return (Related(c.anchor.place(written), "the result type is declared here"),) if written else ()


@explain.register
def _wrong_kind(f: failed.WrongKind, c: Context) -> Message:
    notes = _why_no_value(c, f.at) if f.found is VOID else ()
    text = f"{_NEEDS[f.need].format(f.name)}, but this {is_a(f.found)}"
    return Message(Code.TYPE_MISMATCH, text, f"found `{f.found}`", notes=notes)


def _why_no_value(c: Context, node: n.Node) -> tuple[str, ...]:
    while isinstance(node, n.Sequence) and node.statements:
        node = node.statements[-1]
    if node in c.branch_types:
        one, other = c.branch_types[node]
        if VOID in (one, other):
            return ("One of its branches ends without a value.",)
        return (f"Its branches give `{one}` and `{other}`, which have no common type.",)
    if isinstance(node, n.If) and node.otherwise is None:
        return ("An `if` has a value only if it has an `else`.",)
    if isinstance(node, n.Loop):
        return ("A loop has no value: put the result after it.",)
    if isinstance(node, n.Declaration):
        return ("A declaration has no value: put the result after it.",)
    return ()


@explain.register
def _number_too_large(f: failed.NumberTooLarge, c: Resolver) -> Message:
    notes = (f"An `int` runs from {INT_MIN} to {INT_MAX}.",)
    return Message(Code.TYPE_MISMATCH, "this number does not fit in an `int`", notes=notes)


@explain.register
def _double_negation(f: failed.DoubleNegation, c: Context) -> Message:
    notes = ("To decrement, write `i--`, or `(i -= 1)` for the new value.",)
    return Message(Code.DOUBLE_NEGATION, "`--` in front negates twice and changes nothing", notes=notes)


@explain.register
def _no_identity(f: failed.NoIdentity, c: Context) -> Message:
    return Message(Code.WRONG_DIALECT, f"MCL objects have no identity, so `{f.operator}` cannot compare them")


@explain.register
def _incomparable(f: failed.Incomparable, c: Context) -> Message:
    one, other = ["`null`" if side is NULL else a(side) for side in (f.left, f.right)]
    notes = (f"`{f.operator}` takes two values of one type, or two references.",)
    return Message(Code.TYPE_MISMATCH, f"{one} cannot be compared with {other}", notes=notes)


@explain.register
def _branches_differ(f: failed.BranchesDiffer, c: Context) -> Message:
    text = f"the branches of this `if` give `{f.one}` and `{f.other}`, which have no common type"
    return Message(Code.TYPE_MISMATCH, text, notes=("In MCL every `if` has a value, and so one type.",))


@explain.register
def _branches_of_two_loaders(f: failed.BranchesOfTwoLoaders, c: Context) -> Message:
    return two_loaders(c, f"one branch gives {a(f.pair[0])} and the other {a(f.pair[1])}", f.pair)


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
    return Message(Code.TYPE_MISMATCH, text, related=_result_type(c))


@explain.register
def _return_with_value(f: failed.ReturnWithValue, c: Context) -> Message:
    what = "a constructor" if f.method.is_constructor else f"`{f.method.name}` is `void`, so it"
    return Message(
        Code.TYPE_MISMATCH,
        f"{what} takes nothing after `return`",
        "put this before the `return`, or leave it out",
        _result_type(c),
    )


@explain.register
def _unhandled(f: failed.Unhandled, c: Context) -> Message:
    subject = title(f.callee) if f.callee else "this"
    pair = next((pair for t in f.escaping for cover in f.covers if (pair := twins_above(t, cover))), None)
    if pair:
        return two_loaders(c, f"{subject} may throw {a(pair[0])}, but what is handled is `{pair[1]}`", pair)
    throws = f"`throws {', '.join(cls.name for cls in f.escaping)}`"
    advice = f"Catch it, or declare it with {throws}."
    if f.callee and f.callee.is_constructor and not isinstance(f.at, n.NewObject):
        advice = (
            f"Nothing can catch it in `super(…)`, so `{f.method.owner}` needs a constructor with {throws}."
        )
    if why := unwritable(c, f.escaping):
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
    return Message(
        Code.DUPLICATE_DECLARATION, f"there is already a {kind} called `{f.earlier.name}`", related=(first,)
    )


@explain.register
def _no_this(f: failed.NoThis, c: Context) -> Message:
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
    return Message(
        Code.THIS_UNAVAILABLE, f"{what} cannot be used {where}", "there is no `this` here", notes=(note,)
    )


@explain.register
def _transition_in_fickle(f: failed.TransitionInFickle, c: Context) -> Message:
    notes = ("`this⇓C` takes no arguments: assign the fields of the new class afterwards.",)
    return Message(Code.WRONG_DIALECT, "a transition with arguments belongs to StateJ", notes=notes)


@explain.register
def _bad_target(f: failed.BadTarget, c: Context) -> Message:
    current, target, text = f.current, f.target, cannot_become(f.current, f.target)
    if current.root is None:
        notes = ("Only objects of a `root class` and of its `state class`es change class.",)
        return Message(Code.BAD_RECLASSIFICATION, text, notes=notes)
    if target.root and (pair := twins(current.root, target.root)):
        return two_loaders(c, text, pair)
    return Message(Code.BAD_RECLASSIFICATION, text, notes=_legal_targets(c, current.root))


@explain.register
def _abstract_target(f: failed.AbstractTarget, c: Context) -> Message:
    text = f"`this` cannot become {a(f.target)}, which is abstract"
    return Message(Code.BAD_RECLASSIFICATION, text, notes=_legal_targets(c, f.root))


def _legal_targets(c: Context, root: Class) -> tuple[str, ...]:
    legal = [cls.name for cls in c.family(root) if not cls.is_abstract and can_write(c, cls)]
    return (f"It can become {quoted(legal, 'or')}.",) if legal else ()


@explain.register
def _effect_exceeded(f: failed.EffectExceeded, c: Context) -> Message:
    part, method, excess = f.part, f.method, f.excess
    assert method.decl and method.decl.annotation
    roots = quoted(by_name(excess.phi or excess.roots))
    does = "re-classify" if excess.phi else "use"
    if part.callee:
        subject = f"this call may {does}"
    elif isinstance(part.node, n.Promise | n.InstanceOf):
        subject = "to keep this promise it must re-classify" if excess.phi else "this test uses"
    else:
        subject = "this re-classifies" if excess.phi else "this field access uses"
    name = method.decl.name.text
    message = f"{subject} objects of {roots}, which the effect of `{name}` does not allow"
    advice = f"{grow_effect(method, excess)}, or remove the annotation"
    if why := unwritable(c, by_name(excess.phi or excess.roots)):
        advice = f"{why} Remove the annotation"
    return Message(
        Code.EFFECT_EXCEEDED,
        message,
        f"has the effect {part.effect}",
        (Related(c.anchor.place(method.decl.annotation), f"the effect of `{name}` is declared here"),),
        (f"{advice} to have the effect inferred.",),
        c.effects.trail(part.callee, excess) if part.callee and not excess.within(part.direct) else None,
        GrowEffect(method, excess),
    )


@explain.register
def _operand_reclassifies(f: failed.OperandReclassifies, c: Context) -> Message:
    notes = (
        "This is safe. But where the effect is a pair, only whole statements should re-classify `this`.",
    )
    label = f"may re-classify {a(f.root)}"
    return Message(Code.STATEMENT_POSITION, "this operand may re-classify `this`", label, notes=notes)
