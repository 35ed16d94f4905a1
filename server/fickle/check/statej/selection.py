"""The lookup functions of StateJ, from Figure 3 of Damiani, Giachino, Giannini and Cazzola."""

from __future__ import annotations

from itertools import takewhile

from ..model.symbols import Class, Method, State


def family_of(cls: Class) -> Class | None:
    """Give the topmost state class that a class is or descends from, which is called its *family*."""
    family = None
    above: Class | None = cls
    while above:
        if above.kind == "state":
            family = above
        above = above.superclass
    return family


def states_of(cls: Class) -> dict[str, State]:
    """Give a class's own and inherited states by name, in the order in which they were first declared.

    For a state that is declared again, it gives the nearest declaration.
    """
    unknown = list(takewhile(lambda above: above.cached_states is None, cls.ancestors()))
    for below in reversed(unknown):
        inherited = below.superclass.cached_states if below.superclass else None
        below.cached_states = (inherited or {}) | below.members.states
    return cls.cached_states or {}


def select(cls: Class, state: str | None, name: str) -> Method | None:
    """Give the body that a class runs for the method `name` in a state, or None if the call must wait.

    This is the paper's mDef. The nearest class that declares the method, in that state or outside any,
    decides, and there the state's wins. `state` is None before one is set, and then only the concrete methods
    of ordinary classes count.
    """
    for above in cls.ancestors():
        if state is not None or above.kind != "state":
            members = above.members
            found = members.in_states.get((state or "", name)) or members.methods.get(name)
            if found and found.state in (state, None):
                return None if state is None and found.is_abstract else found
    return None


def has_body_somewhere(cls: Class, name: str) -> bool:
    """Tell whether a method is concrete in some state of a class, or in one that a subclass may add."""
    # No state is called "", so it selects what a new state would.
    return any(not body.is_abstract for state in [*states_of(cls), ""] if (body := select(cls, state, name)))


def bodies_by_state(cls: Class, name: str) -> dict[str, Method]:
    """Give the states of a class in which a method is available, each with the body that runs."""
    return {state: method for state in states_of(cls) if (method := select(cls, state, name))}


def initial_state(constructor: Method) -> State | None:
    """Give the state that a constructor sets without saying so, if any.

    Only the default constructor of a topmost state class does that, and it sets the class's first state.
    """
    cls = constructor.owner
    is_implicit = constructor.decl is None and cls.kind == "state" and family_of(cls) is cls
    return next(iter(cls.members.states.values()), None) if is_implicit else None
