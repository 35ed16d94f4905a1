"""Solmi's three views of a class, with notes on what a change of class or state does to each member.

This module gathers the members, and `support/view_page.py` lays them out.
"""

from __future__ import annotations

from ...check.model.symbols import Class, Field, Method, State
from ...check.program import Program
from ...check.statej.selection import select, states_of
from ...project.analysis import Analysis
from ...source.limits import deep_recursion
from ..records import MemberRow, ThreeViews
from ..support.cursor import cursors
from ..support.describe import class_header, class_role, field_header, method_header
from ..support.view_page import Subject, three_views


@deep_recursion()
def views_at(analysis: Analysis, path: str, offset: int) -> ThreeViews | None:
    """Give the three views of the class that is named at the offset, or else of the class around it."""
    for cursor in cursors(analysis, path, offset)[:1]:
        if isinstance(symbol := cursor.symbol(), Class) and symbol.decl:
            return three_views(_subject(cursor.view.program, symbol))
        for decl in cursor.view.file.classes:
            if decl.base <= offset <= decl.base + len(decl.text):
                return views_named(analysis, path, decl.name.text)
    return None


@deep_recursion()
def views_named(analysis: Analysis, path: str, name: str) -> ThreeViews | None:
    """Give the three views of the class that `name` means in a file, or None if it means none."""
    for program, scope, file in analysis.views(path)[:1]:
        own = [cls for cls in program.table.classes_in(scope, file) if cls.name == name]
        if isinstance(cls := own[0] if own else scope.resolve(name), Class):
            return three_views(_subject(program, cls))
    return None


def _subject(program: Program, cls: Class) -> Subject:
    """Gather the members of a class and its ancestors but `Object`, and in StateJ those of each state."""
    chain = [above for above in cls.ancestors() if above.superclass]
    states, rows = states_of(cls), []
    for above in chain:
        members = above.members
        rows += [_field_row(field, cls) for field in members.fields.values() if not field.is_attribute]
        for name, state in members.states.items():
            nearer = None if states[name] is state else str(states[name].owner)
            rows += [row._replace(overridden_by=nearer) for row in _attribute_rows(state)]
        methods = [method for method in members.without_duplicates() if method is not members.constructor]
        rows += [
            _method_row(program, one, cls)._replace(overridden_by=_overrider(one, cls)) for one in methods
        ]
    fields = [row for row in rows if not row.is_shared and not row.state]
    by_state = {}
    for name, state in states.items():
        available = [select(cls, name, method) for method in cls.all_methods()]
        bodies = [_method_row(program, one, cls) for one in available if one and one.owner.superclass]
        by_state[name] = [*fields, *_attribute_rows(state), *bodies]
    role = class_role(cls, cls.decl.source) if cls.decl else []
    summary, names = " ".join([f"`{class_header(cls)}`.", *role]), [str(above) for above in chain]
    return Subject(
        name=cls.name, tagged_name=str(cls), summary=summary, chain=names, rows=rows, states=by_state
    )


def _overrider(method: Method, cls: Class) -> str | None:
    """Name the class whose method an object of `cls` runs instead of `method`.

    The result is None if the object runs `method` itself, which in StateJ it need do in only one state.
    """
    states = [method.state] if method.state else list(states_of(cls))
    running = [select(cls, state, method.name) for state in states] or [cls.find_method(method.name)]
    return None if method in running else next((str(one.owner) for one in running if one), None)


def _field_row(field: Field, cls: Class) -> MemberRow:
    """Make the row for a field, with a note on whether an object of `cls` keeps it when its state changes."""
    note = ""
    if states_of(cls):
        note = "kept by every transition"
    elif cls.root:
        note = "lost at every `⇓`" if field.owner.is_state else "survives `⇓`"
    span = field.span if field.owner.decl else None
    return MemberRow(
        member=field_header(field), owner=str(field.owner), is_shared=False, note=note, span=span
    )


def _attribute_rows(state: State) -> list[MemberRow]:
    """Make a row for each attribute of a StateJ state."""
    owner, note = str(state.owner), "replaced by every transition"
    return [
        MemberRow(
            member=f"{of} {name}", owner=owner, is_shared=False, note=note, span=state.span, state=state.name
        )
        for name, of in state.attributes
    ]


def _method_row(program: Program, method: Method, cls: Class) -> MemberRow:
    """Make the row for a method, noting what it overrides and whether `⇓` may take it from a `cls`."""
    above = method.overridden()
    notes = [f"overrides that of `{above.owner}`"] if above else []
    if cls.root and not method.is_static and not cls.root.find_method(method.name):
        notes.append(f"not in `{cls.root}`, so `⇓` may take it away")
    header, span = method_header(program, method), method.span if method.decl else None
    owner, note = str(method.owner), "; ".join(notes)
    return MemberRow(member=header, owner=owner, is_shared=True, note=note, span=span, state=method.state)
