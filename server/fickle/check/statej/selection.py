"""The lookup functions of StateJ: Figure 3 of Damiani, Giachino, Giannini and Cazzola."""

from __future__ import annotations

from itertools import takewhile

from ..model.symbols import Class, Method, State


def family_of(cls: Class) -> Class | None:
    """The topmost state class above a state class."""
    family = None
    above: Class | None = cls
    while above:
        family, above = above if above.kind == "state" else family, above.superclass
    return family


def states_of(cls: Class) -> dict[str, State]:
    """Own and inherited, in order of first declaration; of each, the nearest declaration."""
    unknown = list(takewhile(lambda above: above.known_states is None, cls.ancestors()))
    for below in reversed(unknown):
        inherited = below.superclass.known_states if below.superclass else None
        below.known_states = (inherited or {}) | below.members.states
    return cls.known_states or {}


def select(cls: Class, state: str | None, name: str) -> Method | None:
    """mDef: the body of a method in a state. Before one is set, only ordinary classes' real bodies count."""
    for above in cls.ancestors():
        if state is not None or above.kind != "state":
            members = above.members
            found = members.in_states.get((state or "", name)) or members.methods.get(name)
            if found and found.state in (state, None):
                return None if state is None and found.is_abstract else found
    return None


def has_body_somewhere(cls: Class, name: str) -> bool:
    """Whether a method is concrete in some state of a class, or in one that a subclass may add."""
    return any(not body.is_abstract for state in [*states_of(cls), ""] if (body := select(cls, state, name)))


def bodies_by_state(cls: Class, name: str) -> dict[str, Method]:
    """The states of a class in which a method is available, each with its body."""
    return {state: method for state in states_of(cls) if (method := select(cls, state, name))}


def initial_state(constructor: Method) -> State | None:
    """The state that the default constructor of a topmost state class sets."""
    cls = constructor.owner
    is_implicit = constructor.decl is None and cls.kind == "state" and family_of(cls) is cls
    return next(iter(cls.members.states.values()), None) if is_implicit else None
