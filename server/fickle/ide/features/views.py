"""Solmi's three views of a class, and what a change of class or state does to each member."""

from __future__ import annotations

from ...check.model.symbols import Class, Field, Method, State
from ...check.program import Program
from ...check.statej.selection import select, states_of
from ...project.analysis import Analysis
from ...source.limits import deep_recursion
from ..records import Views
from ..support.cursor import cursors
from ..support.describe import class_header, class_kind, method_header
from ..support.view_page import Row, Subject, three_views


@deep_recursion()
def views_at(analysis: Analysis, path: str, offset: int) -> Views | None:
    """Of the class that is named at the offset, or else the one around it."""
    for cursor in cursors(analysis, path, offset)[:1]:
        if isinstance(symbol := cursor.symbol(), Class) and symbol.decl:
            return three_views(_subject(cursor.view.program, symbol))
        for decl in cursor.view.file.classes:
            if decl.base <= offset <= decl.base + len(decl.text):
                return views_named(analysis, path, decl.name.text)
    return None


@deep_recursion()
def views_named(analysis: Analysis, path: str, name: str) -> Views | None:
    """Of the class that a name means in a file."""
    for program, scope, file in analysis.views(path)[:1]:
        own = [cls for cls in program.table.classes_in(scope, file) if cls.name == name]
        if isinstance(cls := own[0] if own else scope.resolve(name), Class):
            return three_views(_subject(program, cls))
    return None


def _subject(program: Program, cls: Class) -> Subject:
    chain = [above for above in cls.ancestors() if above.superclass]
    states, rows = states_of(cls), []
    for above in chain:
        members = above.members
        rows += [_field(field, cls) for field in members.fields.values() if not field.is_attribute]
        for name, state in members.states.items():
            nearer = None if states[name] is state else str(states[name].owner)
            rows += [row._replace(overridden_by=nearer) for row in _attributes(state)]
        for method in members.written()[1:]:
            running = [
                select(cls, state, method.name) for state in ([method.state] if method.state else states)
            ]
            running = running or [cls.find_method(method.name)]
            winner = None if method in running else next((str(one.owner) for one in running if one), None)
            rows.append(_method(program, method, cls)._replace(overridden_by=winner))
    fields = [row for row in rows if not row.is_shared and not row.state]
    by_state = {}
    for name, state in states.items():
        available = [select(cls, name, method) for method in cls.all_methods()]
        methods = [_method(program, one, cls) for one in available if one and one.owner.superclass]
        by_state[name] = [*fields, *_attributes(state), *methods]
    kind = class_kind(cls, cls.decl.source) if cls.decl else []
    summary = " ".join([f"`{class_header(cls)}`.", *kind])
    return Subject(cls.name, str(cls), summary, [str(above) for above in chain], rows, by_state)


def _field(field: Field, cls: Class) -> Row:
    note = ""
    if states_of(cls):
        note = "kept by every transition"
    elif cls.root:
        note = "lost at every `⇓`" if field.owner.is_state else "survives `⇓`"
    member = f"{'private ' * field.is_private}{field.type} {field.name}"
    return Row(member, str(field.owner), False, note, span=field.span if field.owner.decl else None)


def _attributes(state: State) -> list[Row]:
    note = "replaced by every transition"
    return [
        Row(f"{of} {name}", str(state.owner), False, note, state=state.name, span=state.span)
        for name, of in state.attributes
    ]


def _method(program: Program, method: Method, cls: Class) -> Row:
    above = method.overridden()
    notes = [f"overrides that of `{above.owner}`"] if above else []
    if cls.root and not method.is_static and not cls.root.find_method(method.name):
        notes.append(f"not in `{cls.root}`, so `⇓` may take it away")
    header, span = method_header(program, method), method.span if method.decl else None
    return Row(header, str(method.owner), True, "; ".join(notes), state=method.state, span=span)
