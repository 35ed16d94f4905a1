"""StateJ's state classes: one Java method for each name, which takes the lock, waits, and picks a body."""

from __future__ import annotations

from ...check.model.subtyping import is_reference
from ...check.model.symbols import Class, Method, State
from ...check.statej.selection import family_of, select, states_of
from . import limits
from .body import Body
from .methods import begin, finish, plain_method, repeated, statements
from .names import method_name, state_constant, transition_name
from .text import Block, braced, literal, try_finally
from .unit import Unit


def lock_class(unit: Unit) -> str:
    return "FifoLock" if unit.is_fifo else "MonitorLock"


def _states_from(unit: Unit, cls: Class) -> list[str]:
    """Those that an object of this class or a subclass can be in."""
    added = [name for below in unit.descendants(cls) for name in below.members.states]
    return [*dict.fromkeys([*states_of(cls), *added])]


def lock_and_states(unit: Unit, family: Class) -> Block:
    states = _states_from(unit, family)
    block = Block(*[f"static final int {state_constant(name)} = {i};" for i, name in enumerate(states, 1)])
    names = ", ".join(literal(name).text for name in ["no state yet", *states])
    block.add(f"private static final String[] $stateNames = {{{names}}};")
    block.add(f"final {lock_class(unit)} $lock = new {lock_class(unit)}(this, $stateNames);")
    limits.check_fields(block, unit, family)
    return block


def methods(unit: Unit, cls: Class) -> list[Block]:
    assert cls.superclass
    constructor = cls.members.constructor
    b = begin(unit, cls, constructor)
    found = [_locked(b, constructor, statements(b, constructor), [cls.name])]
    declared = dict(cls.members.methods)
    if family_of(cls) is cls:
        # What is inherited from ordinary classes takes the lock too.
        inherited = cls.superclass.all_methods().items()
        declared |= {
            name: m for name, m in inherited if not (name in declared or m.is_static or m.is_abstract)
        }
    found += [plain_method(unit, m) if m.is_static else _dispatcher(unit, cls, m) for m in declared.values()]
    inherited_states = states_of(cls.superclass)
    found += [_transition(unit, s) for s in cls.members.states.values() if s.name not in inherited_states]
    return [*found, *_forgetting(unit, cls)]


def _dispatcher(unit: Unit, cls: Class, method: Method) -> Block:
    family = family_of(cls)
    assert family
    # Only the constructor of an ordinary superclass can call an object that has no state yet.
    states = [*_states_from(unit, cls), *([None] if family.depth > 1 else [])]
    selected = {s: body for s in states if (body := select(cls, s, method.name)) and not body.is_abstract}
    b = begin(unit, cls, method)
    blocks = {body: _arm(b, body, method.owner is cls) for body in dict.fromkeys(selected.values())}
    inherited = unit.pass_on(method, f"super.{method_name(method.name)}")
    arms: dict[Block, list[str]] = {}
    for state, body in selected.items():
        arms.setdefault(blocks[body] or inherited, []).append(state_constant(state) if state else "0")
    awaited = [] if len(selected) == len(states) else [label for labels in arms.values() for label in labels]
    return _locked(b, method, _switch(arms), [method.name, *awaited])


def _arm(b: Body, body: Method, overrides: bool) -> Block | None:
    """None if `super` can run it. A body with a self tail call is copied, so that it loops here."""
    if body.owner is b.host:
        return statements(b, body)
    before = b.restart.continues
    copy = statements(b, body) if overrides else None
    return copy if b.restart.continues > before else None


def _switch(arms: dict[Block, list[str]]) -> Block:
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


def _locked(b: Body, method: Method, block: Block, wanted: list[str]) -> Block:
    """`wanted` is the method's name, then the states that it waits for, if it ever does."""
    arguments = ", ".join([literal(wanted[0]).text, *wanted[1:]])
    must_await = len(wanted) > 1 and (b.restart.continues or not b.unit.is_fifo)
    turn = Block(f"this.$lock.await({arguments});") if must_await else Block()
    turn.extend(block)
    if not b.unit.is_fifo:
        return finish(b, method, repeated(b, turn), "synchronized ")
    whole = Block(f"this.$lock.enter({arguments});")
    whole.extend(try_finally(repeated(b, turn), "this.$lock.leave();"))
    return finish(b, method, whole)


def _transition(unit: Unit, state: State) -> Block:
    limits.check_parameters(len(state.attributes), f"`{state.name}` has", "attributes", state.span)
    attributes = {unit.names.field(name): unit.type(of) for name, of in state.attributes}
    family = family_of(state.owner)
    body = Block("this.$forget();") if family and _holds_references(unit, family) else Block()
    for name in attributes:
        body.add(f"this.{name} = {name};")
    body.add(f"this.$lock.moveTo({state_constant(state.name)});")
    parameters = ", ".join(f"{of} {name}" for name, of in attributes.items())
    return braced(f"final void {transition_name(state.name)}({parameters})", body)


def _references(cls: Class) -> list[str]:
    return [f.name for f in cls.members.fields.values() if f.is_attribute and is_reference(f.type)]


def _holds_references(unit: Unit, family: Class) -> bool:
    return any(_references(cls) for cls in [family, *unit.descendants(family)])


def _forgetting(unit: Unit, cls: Class) -> list[Block]:
    is_family = family_of(cls) is cls
    if not (_holds_references(unit, cls) if is_family else _references(cls)):
        return []
    lines = [f"this.{unit.names.field(name)} = null;" for name in _references(cls)]
    body = Block(*lines) if is_family else Block("super.$forget();", *lines)
    return [braced("void $forget()", body, "Lets go of the attributes of the state that is being left.")]
