"""The two ways out for a class that lacks a body for an abstract method."""

from __future__ import annotations

from ....check.model.remedies import AddMethods
from ....source.place import Place
from ....source.wording import quoted
from ...records import Action, Edit
from ...support.stubs import override_body, override_header
from .members import append_members


def add_methods(remedy: AddMethods) -> Action:
    cls, missing = remedy
    assert cls.decl
    stubs = [[override_header(method) + " {", "\t" + override_body(method), "}"] for method in missing]
    title = f"Add the missing method{'s' * (len(missing) > 1)} {quoted(method.name for method in missing)}"
    return Action(title, append_members(cls.decl, stubs))


def make_abstract(remedy: AddMethods) -> Action:
    decl = remedy.cls.decl
    assert decl
    return Action(f"Declare `{remedy.cls.name}` abstract", [Edit(Place(decl, 0, 0).span, "abstract ")])
