"""Writes the Java for StateJ's state classes.

A *family* is a topmost state class with its subclasses. Each of its objects has a lock, which also holds the
number of the present state. A method may have a body in each state, but all those of one name become one Java
method, the *dispatcher*. It takes the lock, waits for a state that has a body, and runs that body. If only
the state `SHUT` has `void open() { this!!OPEN }`, the dispatcher is:

    synchronized void open() {
        this.$lock.await("open", $SHUT);
        this.$toOPEN();
    }
"""

from __future__ import annotations

from ...check.model.subtyping import is_reference
from ...check.model.symbols import Class, Method, State
from ...check.statej.selection import family_of, select, states_of
from . import limits
from .body import Body
from .methods import begin_method, finish_method, loop_for_tail_calls, plain_method, translate_body
from .names import method_name, state_constant, transition_name
from .text import Block, braced, literal, try_finally
from .unit import Unit


def lock_class(unit: Unit) -> str:
    """Give the name of the runtime's lock class for the chosen way of waking threads."""
    return "FifoLock" if unit.is_fifo else "MonitorLock"


def _possible_states(unit: Unit, cls: Class) -> list[str]:
    """List the states that an object of this class, or of a subclass, can be in."""
    added = [name for below in unit.descendants(cls) for name in below.members.states]
    return [*dict.fromkeys([*states_of(cls), *added])]


def lock_and_states(unit: Unit, family: Class) -> Block:
    """Declare the lock, and a numbered constant for each state, in the topmost class of a family."""
    states = _possible_states(unit, family)
    block = Block(*[f"static final int {state_constant(name)} = {i};" for i, name in enumerate(states, 1)])
    names = ", ".join(literal(name).text for name in ["no state yet", *states])
    block.add(f"private static final String[] $stateNames = {{{names}}};")
    block.add(f"final {lock_class(unit)} $lock = new {lock_class(unit)}(this, $stateNames);")
    limits.check_fields(block, unit, family)
    return block


def methods(unit: Unit, cls: Class) -> list[Block]:
    """Write a state class's Java methods: its constructor, static methods, dispatchers and transitions."""
    assert cls.superclass
    constructor = cls.members.constructor
    b = begin_method(unit, cls, constructor)
    found = [_locked_method(b, constructor, translate_body(b, constructor), awaited=[])]
    declared = dict(cls.members.methods)
    if family_of(cls) is cls:
        # What is inherited from ordinary classes takes the lock too.
        for name, inherited in cls.superclass.all_methods().items():
            if not (inherited.is_static or inherited.is_abstract):
                declared.setdefault(name, inherited)
    found += [plain_method(unit, m) if m.is_static else _dispatcher(unit, cls, m) for m in declared.values()]
    inherited_states = states_of(cls.superclass)
    found += [
        _transition_method(unit, s) for s in cls.members.states.values() if s.name not in inherited_states
    ]
    return [*found, *_forget_method(unit, cls)]


def _dispatcher(unit: Unit, cls: Class, method: Method) -> Block:
    """Write the Java method of `cls` that waits for a state in which `method` has a body, and runs it."""
    family = family_of(cls)
    assert family
    # Only the constructor of an ordinary superclass can call an object that has no state yet.
    states = [*_possible_states(unit, cls), *([None] if family.depth > 1 else [])]
    selected = {s: body for s in states if (body := select(cls, s, method.name)) and not body.is_abstract}
    b = begin_method(unit, cls, method)
    blocks = {body: _inlined_body(b, body, method.owner is cls) for body in dict.fromkeys(selected.values())}
    inherited = unit.pass_on(method, f"super.{method_name(method.name)}")
    arms: dict[Block, list[str]] = {}
    for state, body in selected.items():
        arms.setdefault(blocks[body] or inherited, []).append(state_constant(state) if state else "0")
    awaited = [] if len(selected) == len(states) else [label for labels in arms.values() for label in labels]
    return _locked_method(b, method, _switch_on_state(arms), awaited)


def _inlined_body(b: Body, body: Method, overrides: bool) -> Block | None:
    """Translate `body` for the dispatcher that `b` stands for, or give None if a call of `super` can run it.

    A class's own bodies are always translated. An inherited one is copied only if the class `overrides` the
    method somewhere and the body has a self tail call, which must loop in this dispatcher.
    """
    if body.owner is b.host:
        return translate_body(b, body)
    before = b.restart.continues
    copy = translate_body(b, body) if overrides else None
    return copy if b.restart.continues > before else None


def _switch_on_state(arms: dict[Block, list[str]]) -> Block:
    """Give code that runs the block for the present state.

    `arms` has the constants of each block's states.
    """
    if len(arms) == 1:
        return next(iter(arms))
    block, cases = Block(), Block()
    if not arms:
        block.close('throw new IllegalStateException("the method is abstract in every state");')
    for index, (arm, labels) in enumerate(arms.items(), 1):
        is_last = index == len(arms)
        if is_last:
            cases.add(f"// {', '.join(labels)}")
        cases.nest(("default ->" if is_last else f"case {', '.join(labels)} ->", arm))
    block.nest(("switch (this.$lock.state)", cases), completes=any(arm.is_open for arm in arms))
    return block


def _locked_method(b: Body, method: Method, block: Block, awaited: list[str]) -> Block:
    """Give the Java method that runs `block` while it holds the object's lock.

    It first waits for one of the states whose constants are in `awaited`. If that is empty, any state will
    do.
    """
    name = method.owner.name if method.is_constructor else method.name
    arguments = ", ".join([literal(name).text, *awaited])
    # A FIFO lock waits for the state as it is entered, so only a self tail call has to wait again.
    must_await = b.restart.continues or (awaited and not b.unit.is_fifo)
    turn = Block(f"this.$lock.await({arguments});") if must_await else Block()
    turn.extend(block)
    if not b.unit.is_fifo:
        return finish_method(b, method, loop_for_tail_calls(b, turn), "synchronized ")
    whole = Block(f"this.$lock.enter({arguments});")
    whole.extend(try_finally(loop_for_tail_calls(b, turn), "this.$lock.leave();"))
    return finish_method(b, method, whole)


def _transition_method(unit: Unit, state: State) -> Block:
    """Write the Java method that moves an object to `state`, and takes the values of its attributes."""
    limits.check_parameters(len(state.attributes), f"`{state.name}` has", "attributes", state.span)
    attributes = {unit.names.field(name): unit.type(of) for name, of in state.attributes}
    family = family_of(state.owner)
    body = Block("this.$forget();") if family and _holds_references(unit, family) else Block()
    for name in attributes:
        body.add(f"this.{name} = {name};")
    body.add(f"this.$lock.moveTo({state_constant(state.name)});")
    parameters = ", ".join(f"{of} {name}" for name, of in attributes.items())
    return braced(f"final void {transition_name(state.name)}({parameters})", body)


def _reference_attributes(cls: Class) -> list[str]:
    """List the names of the class's attributes that hold an object or an array."""
    return [f.name for f in cls.members.fields.values() if f.is_attribute and is_reference(f.type)]


def _holds_references(unit: Unit, family: Class) -> bool:
    """Tell whether any class of the family has an attribute that holds an object or an array."""
    return any(_reference_attributes(cls) for cls in [family, *unit.descendants(family)])


def _forget_method(unit: Unit, cls: Class) -> list[Block]:
    """Write `$forget`, which sets attributes to `null` so that a state that was left keeps no garbage alive.

    The list holds that one method, or nothing if the class needs none.
    """
    is_family = family_of(cls) is cls
    if not (_holds_references(unit, cls) if is_family else _reference_attributes(cls)):
        return []
    lines = [f"this.{unit.names.field(name)} = null;" for name in _reference_attributes(cls)]
    body = Block(*lines) if is_family else Block("super.$forget();", *lines)
    return [braced("void $forget()", body, "Lets go of the attributes of the state that is being left.")]
