"""What the panel that follows the cursor says: classes and their causes, the judgement, the effect so far."""

from __future__ import annotations

from ...check.messages.causes import steps_to
from ...check.model.effects import Effect, reclassifying, root_set, union
from ...check.model.result import Contribution, Details, KnownClass
from ...check.model.symbols import Class, Method
from ...check.model.types import ERROR, NEVER
from ...project.analysis import Analysis
from ...source.dialect import Dialect
from ...source.limits import deep_recursion
from ...source.place import Place
from ...syntax import nodes as n
from ...syntax.declarations import MainDecl
from ..records import Remark, Section
from ..support.class_changes import after, before, class_text, differences, known_class
from ..support.cursor import Cursor, cursors, declaration_at, whole
from ..support.describe import loading
from ..support.info_page import excerpt
from ..support.occurrences import body_of
from ..support.this_at import way_at

_MOST_CONTRIBUTIONS = 8


@deep_recursion()
def sections(analysis: Analysis, path: str, offset: int) -> list[Section]:
    """Where loaders see the file differently, a section comes once for each."""
    file = analysis.file(path)
    if file and file.main and offset > (end := whole(file.main).end) and not declaration_at(file, offset):
        # Below the main program is where its next statement is written.
        return [section for section in sections(analysis, path, end) if section.kind != "expression"]
    found = {
        cursor.view.scope.tag: _sections(cursor, cursor.details)
        for cursor in cursors(analysis, path, offset)
        if cursor.details
    }
    views = list(found.values())
    if all(view == views[0] for view in views):
        return views[0] if views else []
    return [
        section._replace(title=f"{section.title}, under the loader `{tag}`")
        for tag, view in found.items()
        for section in view
    ]


def _sections(cursor: Cursor, details: Details) -> list[Section]:
    dialect = cursor.view.file.dialect
    found = [
        Section("classes", "States" if dialect is Dialect.STATEJ else "Classes", _classes(cursor, details)),
        Section("expression", "At the cursor", _expression(cursor, details)),
        Section("effect", "Effect", _effect(cursor) if dialect is Dialect.FICKLE else []),
    ]
    return [section for section in found if section.remarks]


def _classes(cursor: Cursor, details: Details) -> list[Remark]:
    way = way_at(cursor)
    if way is None:
        return []
    followed = [
        local
        for local in details.locals
        if local.start <= cursor.offset <= local.end
        and (local in way[1] or (isinstance(local.type, Class) and local.type.root))
    ]
    states = [way[0], *[known_class(way, local) for local in followed]]
    return [_class(cursor, state) for state in states if state]


def _class(cursor: Cursor, state: KnownClass) -> Remark:
    steps = [(Place(cursor.decl, step.start, step.end).span, step.text) for step in steps_to(state)]
    reasons = [Remark(excerpt(span), text, span) for span, text in steps]
    unchanged = "as declared" if state.variable else "as at the start of the body"
    reasons += [Remark("", text) for text in loading(cursor.view.scope, state.cls)]
    declared = state.variable.span if state.variable else state.cls.span
    return Remark(class_text([state]), "" if steps else unchanged, declared, tuple(reasons))


def _expression(cursor: Cursor, details: Details) -> list[Remark]:
    body = cursor.decl.body if isinstance(cursor.decl, MainDecl) else None
    node: n.Node | None = next((node for node in reversed(cursor.path) if node in details.facts), body)
    if isinstance(node, n.Sequence) and not isinstance(node, n.Parens):
        # Just after a statement's semicolon, where typing leaves the cursor, it still counts.
        last = next((one for one in reversed(n.children(node)) if one.end <= cursor.offset), None)
        node = last if last and not cursor.decl.text[last.end : cursor.offset].strip(b" \t;") else None
    if node is None or node not in details.facts:
        return []
    fact, span = details.facts[node], cursor.span(node)
    typed = "" if fact.type is ERROR or fact.type is NEVER else f" : {fact.type}"
    remark = "an error leaves its type open" if fact.type is ERROR else ""
    reasons = [Remark("", f"has the effect `{fact.effect}`")] * (cursor.view.file.dialect is Dialect.FICKLE)
    if fact.type is NEVER:
        reasons.append(Remark("", "does not go on to what follows it"))
    else:
        changed = differences(after(fact), [before(fact)])
        reasons += [Remark("", f"leaves `{class_text([state])}`") for state in changed]
    reasons += [Remark("", text) for text in loading(cursor.view.scope, fact.type)]
    return [Remark(excerpt(span) + typed, remark, span, tuple(reasons))]


def _effect(cursor: Cursor) -> list[Remark]:
    """A `⇓` or a call counts once the cursor is past it."""
    program, body = cursor.view.program, body_of(cursor.view, cursor.decl)
    result = body and program.result(body)
    if not result:
        return []
    method = body if isinstance(body, Method) else None
    so_far = union([method.own_effect] if method else [])
    reasons = [Remark("", f"a method of a state class starts with `{so_far}`")] * bool(so_far.roots)
    for part in result.contributions:
        is_past = part.node.end <= cursor.offset and part.node not in cursor.path
        if is_past and not part.effect.within(so_far):
            reasons.append(_contribution(cursor, part, so_far))
            so_far = so_far.union(part.effect)
    if len(reasons) > _MOST_CONTRIBUTIONS:
        reasons[_MOST_CONTRIBUTIONS:] = [Remark("", f"and {len(reasons) - _MOST_CONTRIBUTIONS} more")]
    first = Remark(str(so_far), "so far", None, tuple(reasons))
    if method is None:
        return [first, Remark(str(result.effect), "in all")]
    if method.declared_phi is None:
        return [first, Remark(str(program.effect_of(method)), "inferred for the method", method.span)]
    if method.declared:
        written, excess = str(method.declared), so_far.beyond(method.declared)
    else:
        written, excess = root_set(method.declared_phi), reclassifying(so_far.phi - method.declared_phi)
    declared = "declared" if method.declared else "declared as φ"
    if excess.roots:
        return [first, Remark(written, f"{declared}, and exceeded by `{excess}`", method.span, tone="error")]
    return [first, Remark(written, f"{declared}, and kept to so far", method.span, tone="ok")]


def _contribution(cursor: Cursor, part: Contribution, so_far: Effect) -> Remark:
    span = cursor.span(part.node)
    return Remark(excerpt(span), f"adds `{part.effect.beyond(so_far)}`", span)
