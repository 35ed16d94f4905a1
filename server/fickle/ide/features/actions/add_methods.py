"""The two quick fixes for a class that lacks a body for an abstract method."""

from __future__ import annotations

from ....check.model.remedies import AddMethods
from ....check.model.symbols import Class, Method
from ....check.statej.selection import select, states_of
from ....source.wording import quoted
from ...records import Action, Edit
from ...support.stubs import abstract_stub
from .members import append_members, block


def add_methods(remedy: AddMethods) -> Action:
    """Make the action that adds a stub for each missing method.

    It has no edits if the class itself declares one of them abstract, since the stub would clash with that.
    """
    cls, missing = remedy
    names = quoted(method.name for method in missing)
    title = f"Add the missing method {names}, with a body that only throws"
    if len(missing) > 1:
        title = f"Add the missing methods {names}, with bodies that only throw"
    return Action(title, [] if any(method.owner is cls for method in missing) else _stub_edits(cls, missing))


def _stub_edits(cls: Class, missing: tuple[Method, ...]) -> list[Edit]:
    """Give the edits that put the stubs at the end of a class, or of the StateJ states that need them."""
    assert cls.decl
    members = [abstract_stub(method) for method in missing if _is_missing_everywhere(cls, method.name)]
    partly_missing = [method.name for method in missing if not _is_missing_everywhere(cls, method.name)]
    edits: list[Edit] = []
    for state in states_of(cls).values():
        selected = [select(cls, state.name, name) for name in partly_missing]
        stubs = [abstract_stub(method) for method in selected if method and method.is_abstract]
        if stubs and state.owner is cls:
            edits += append_members(state.decl, stubs)
        elif stubs:
            members.append(block(f"state {state.header()}", stubs))
    return edits + append_members(cls.decl, members) if members else edits


def _is_missing_everywhere(cls: Class, name: str) -> bool:
    """Whether a stub outside any StateJ state would replace only abstract methods.

    Otherwise it would hide a body that some state inherits, or answer a call that ought to wait.
    """
    # No state is called "", so it stands for those that subclasses may add.
    selected = [select(cls, state, name) for state in (*states_of(cls), "")]
    return all(method and (method.is_abstract or method.owner is cls) for method in selected)


def make_abstract(remedy: AddMethods) -> Action:
    """Make the action that declares the class abstract, so that it needs no bodies."""
    decl = remedy.cls.decl
    assert decl
    return Action(f"Declare `{remedy.cls.name}` abstract", [Edit.insertion(decl, 0, "abstract ")])
