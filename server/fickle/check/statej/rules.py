"""The two expressions that StateJ types in its own way. All other rules are Fickle's."""

from __future__ import annotations

from ...source.codes import Code
from ...source.diagnostic import Related
from ...source.wording import closest, count, quoted
from ...syntax import nodes as n
from ..model.dependencies import STATES
from ..model.symbols import Class
from ..model.types import ERROR, NEVER, VOID, Type
from ..rules.context import Context
from ..rules.missing import check_access
from ..rules.values import mismatch, wrong_kind
from .selection import states_of


def transition(c: Context, node: n.Reclassify) -> Type:
    """`this!!S(args)` gives each attribute of S a value, and has the type of `this`."""
    this = c.type_of(node.this)
    written = node.arguments or []
    arguments = [c.type_of(argument) for argument in written]
    if node.operator != "!!":
        notes = (f"A transition is written `this!!{node.target.text}`.",)
        c.report(Code.WRONG_DIALECT, node, f"`{node.operator}` belongs to Fickle", notes=notes)
    if not isinstance(this, Class):
        return ERROR
    c.reads.add((this, STATES))
    states, name = states_of(this), node.target.text
    state = states.get(name)
    if state is None:
        if node.operator == "!!" and name and not (this.may_have(name) or (this.kind and not states)):
            notes = (f"Its states: {quoted(states)}." if states else "Only a `state class` has states.",)
            message = f"`{this}` has no state `{name}`"
            c.report_misspelt(Code.UNKNOWN_STATE, node.target, message, closest(name, states), notes)
        return this
    c.targets[node.target] = state
    if state.decl.broken_at is not None:
        return this
    if len(arguments) != len(state.attributes):
        wanted_count = count(len(state.attributes), "attribute")
        message = f"`{name}` has {wanted_count}, but is given {len(arguments) or 'none'}"
        declared = (Related(state, "declared here"),)
        c.report(Code.ARGUMENT_COUNT, node.target, message, f"expected `{state.header()}`", declared)
        return this
    for argument, given, (attribute, wanted) in zip(written, arguments, state.attributes, strict=True):
        if not c.fits(given, wanted):
            mismatch(c, argument, given, wanted, f"the attribute `{attribute}` of `{name}`")
    return this


def spawn(c: Context, node: n.Spawn) -> Type:
    """`spawn(e)` starts `e.run()`, and has the value and type of e."""
    found, statements = c.type_of(node.body), node.body.statements
    if len(statements) != 1:
        notes = ("Put the statements in a method `run()`, and spawn an object of its class.",)
        c.report(Code.WRONG_DIALECT, node, "in StateJ `spawn` takes one expression", notes=notes)
        return ERROR
    if found is VOID:
        wrong_kind(c, statements[0], found, "`spawn` takes an object with a method `run()`")
        return ERROR
    run = c.find_method(found, "run") if isinstance(found, Class) else None
    if run and not run.is_static and (not run.parameters or run.is_guessed):
        c.targets[node] = run
        check_access(c, statements[0], run)
    elif found not in (ERROR, NEVER) and not (isinstance(found, Class) and found.may_have("run")):
        notes = ("The new thread calls `run()` on the object: an instance method without parameters.",)
        c.report(Code.UNKNOWN_MEMBER, statements[0], f"`{found}` has no method `run()`", notes=notes)
    return found
