"""The two quick fixes for a class that lacks a body for an abstract method."""

from __future__ import annotations

from ....check.model.remedies import AddMethods
from ....source.wording import quoted
from ...records import Action, Edit
from ...support.stubs import override_body, override_header
from .members import append_members


def add_methods(remedy: AddMethods) -> Action:
    """Make the action that adds a stub for each missing method at the end of the class."""
    cls, missing = remedy
    assert cls.decl
    stubs = [[override_header(method) + " {", "\t" + override_body(method), "}"] for method in missing]
    title = f"Add the missing method{'s' * (len(missing) > 1)} {quoted(method.name for method in missing)}"
    return Action(title, append_members(cls.decl, stubs))


def make_abstract(remedy: AddMethods) -> Action:
    """Make the action that declares the class abstract, so that it needs no bodies."""
    decl = remedy.cls.decl
    assert decl
    return Action(f"Declare `{remedy.cls.name}` abstract", [Edit.insertion(decl, 0, "abstract ")])
