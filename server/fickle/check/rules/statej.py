"""The rules for the expressions that StateJ types in its own way. All its other rules are Fickle's."""

from __future__ import annotations

from ...syntax import nodes as n
from ..failures import statej as failed
from ..failures.expressions import Need, WrongKind
from ..failures.typestate import OnlyInFickle
from ..model import proof as p
from ..model.dependencies import STATES
from ..model.proof import Role
from ..model.symbols import Class, State
from ..model.types import BOOL, ERROR, NEVER, VOID, Type
from ..statej.selection import states_of
from .context import Context
from .premises import accessible, subtype


def trans(c: Context, node: n.Reclassify) -> Type:
    """(trans) types the transition `this!!S(args)`, which has the type C of `this`.

    S must be a state of C, and the arguments must fit attributes(C, S) one by one.
    """
    if c.proof:
        c.proof.rule = "trans"
    this = c.type_of(node.this)
    arguments = [(argument, c.type_of(argument)) for argument in node.arguments or ()]
    if node.operator != "!!":
        c.fail(failed.ReclassificationInStateJ(node))
    if not isinstance(this, Class):
        return ERROR
    state = _state_of(c, node, this)
    if state is None or state.decl.broken_at is not None:
        return this
    if len(arguments) != len(state.attributes):
        c.fail(failed.AttributeCount(node.target, state, len(arguments)))
        return this
    for (argument, given), (attribute, wanted) in zip(arguments, state.attributes, strict=True):
        subtype(c, argument, given, wanted, Role.ATTRIBUTE, attribute, state)
    return this


def _state_of(c: Context, node: n.Reclassify, cls: Class) -> State | None:
    """Give the state of `cls` that a transition names. If there is none, report that and give None."""
    c.reads.add((cls, STATES))
    states, name = states_of(cls), node.target.text
    state = states.get(name)
    if state:
        c.targets[node.target] = state
        if c.proof:
            c.proof.note(p.StateLookup(cls, state))
    elif node.operator == "!!" and name and not (cls.may_have(name) or (cls.kind and not states)):
        c.fail(failed.UnknownState(node.target, cls))
    return state


def instance_of(c: Context, node: n.InstanceOf) -> Type:
    """Report `e instanceof C`, which StateJ lacks, and go on with the type `bool`."""
    c.type_of(node.operand)
    c.fail(OnlyInFickle(node))
    return BOOL


def spawn(c: Context, node: n.Spawn) -> Type:
    """(spawn) types `spawn(e)`, which starts `e.run()` and has the type of e.

    There must be one expression, and its class must have an accessible instance method `run()`.
    """
    found, statements = c.type_of(node.body), node.body.statements
    if len(statements) != 1:
        c.fail(failed.SpawnOfSequence(node))
        return ERROR
    if found is VOID:
        c.fail(WrongKind(statements[0], found, Need.RUNNABLE))
        return ERROR
    run = c.method_of(found, "run") if isinstance(found, Class) else None
    if run and not run.is_static and (not run.parameters or run.is_guessed):
        c.targets[node] = run
        accessible(c, statements[0], run)
    elif found not in (ERROR, NEVER) and not (isinstance(found, Class) and found.may_have("run")):
        c.fail(failed.NoRunMethod(statements[0], found))
    return found
