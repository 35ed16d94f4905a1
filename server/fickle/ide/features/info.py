"""The panel that follows the cursor: the known classes, the expression there, and the effect so far."""

from __future__ import annotations

from ...check.messages.aliases import why_the_same
from ...check.messages.causes import changes_behind
from ...check.model.effects import NO_EFFECT, Effect, reclassifying, root_set
from ...check.model.result import KnownClass
from ...check.model.symbols import Class, Method
from ...check.model.types import ERROR, NEVER
from ...check.program import Program
from ...project.analysis import Analysis
from ...source.dialect import Dialect
from ...source.limits import deep_recursion
from ...source.place import Place
from ...syntax import nodes as n
from ...syntax.declarations import MainDecl
from ..records import Remark, Section
from ..support.cursor import Cursor, cursors, declaration_at, span_of
from ..support.describe import loading_note
from ..support.info_page import excerpt
from ..support.known_classes import after, before, class_text, decisions, differences, known_at
from ..support.occurrences import body_of

_MOST_CONTRIBUTIONS = 8


@deep_recursion()
def sections(analysis: Analysis, path: str, offset: int) -> list[Section]:
    """Give the panel's sections for an offset. If loaders see the code differently, each has its own."""
    file = analysis.class_file(path)
    if file and file.main and offset > (end := span_of(file.main).end) and not declaration_at(file, offset):
        # Below the main program is where its next statement is written.
        return [section for section in sections(analysis, path, end) if section.kind != "expression"]
    in_bodies = [cursor for cursor in cursors(analysis, path, offset) if cursor.details]
    by_loader = {cursor.view.scope.tag: _sections_at(cursor) for cursor in in_bodies}
    first = next(iter(by_loader.values()), [])
    if all(found == first for found in by_loader.values()):
        return first
    return [
        section._replace(title=f"{section.title}, under the loader `{tag}`")
        for tag, found in by_loader.items()
        for section in found
    ]


def _sections_at(cursor: Cursor) -> list[Section]:
    """Give the sections about classes, the expression and the effect in one view, without the empty ones."""
    dialect = cursor.view.file.dialect
    found = [
        Section("classes", "States" if dialect is Dialect.STATEJ else "Classes", _class_remarks(cursor)),
        Section("expression", "At the cursor", _expression_remarks(cursor)),
        Section("effect", "Effect", _effect_remarks(cursor) if dialect is Dialect.FICKLE else []),
    ]
    return [section for section in found if section.remarks]


def _class_remarks(cursor: Cursor) -> list[Remark]:
    """Give the known class of `this`, and of each variable in scope whose class the checker follows."""
    classes = known_at(cursor)
    if classes is None:
        return []
    followed = [
        local
        for local in cursor.locals_in_scope()
        if local in classes.variables or (isinstance(local.type, Class) and local.type.root)
    ]
    return [_class_remark(cursor, known) for known in (classes.this, *map(classes.of, followed)) if known]


def _class_remark(cursor: Cursor, known: KnownClass) -> Remark:
    """State one known class. The reasons are the steps that led to it, and the loaders of the class."""
    steps = [(Place(cursor.decl, step.start, step.end).span, step.text) for step in changes_behind(known)]
    reasons = [Remark(excerpt(span), text, span=span) for span, text in steps]
    notes = [*why_the_same(known), *loading_note(cursor.view.scope, known.cls)]
    reasons += [Remark("", text) for text in notes]
    unchanged = "as declared" if known.variable else "as at the start of the body"
    declared = known.variable.span if known.variable else known.cls.span
    return Remark(class_text(known), "" if steps else unchanged, span=declared, reasons=tuple(reasons))


def _expression_remarks(cursor: Cursor) -> list[Remark]:
    """Give the type of the expression at the cursor, with its effect and the classes that it changes.

    Between statements there is no remark, except just after a statement and its `;`, where typing leaves
    the cursor.
    """
    node = cursor.expression or (cursor.decl.body if isinstance(cursor.decl, MainDecl) else None)
    if isinstance(node, n.Block):
        last = next((one for one in reversed(node.statements) if one.end <= cursor.offset), None)
        node = last if last and not cursor.decl.text[last.end : cursor.offset].strip(b" \t;") else None
    if node is None or node not in cursor.facts:
        return []
    fact, span = cursor.facts[node], cursor.span(node)
    typed = "" if fact.type is ERROR or fact.type is NEVER else f" : {fact.type}"
    text = "an error leaves its type open" if fact.type is ERROR else ""
    reasons = [f"has the effect `{fact.effect}`"] if cursor.view.file.dialect is Dialect.FICKLE else []
    if fact.type is NEVER:
        reasons.append("does not go on to what follows it")
    else:
        reasons += [f"leaves `{class_text(known)}`" for known in differences(after(fact), before(fact))]
        reasons += decisions(fact)
    reasons += loading_note(cursor.view.scope, fact.type)
    return [Remark(excerpt(span) + typed, text, span=span, reasons=tuple(Remark("", one) for one in reasons))]


def _effect_remarks(cursor: Cursor) -> list[Remark]:
    """Give the body's effect up to the cursor, with what added each root, and then the whole body's effect.

    A `⇓` or a call counts once the cursor is past it.
    """
    program, body = cursor.view.program, body_of(cursor.view, cursor.decl)
    result = body and program.result(body)
    if not result:
        return []
    so_far = body.own_effect if isinstance(body, Method) else NO_EFFECT
    reasons = [Remark("", f"a method of a state class starts with `{so_far}`")] if so_far.roots else []
    for part in result.contributions:
        is_past = part.node.end <= cursor.offset and part.node not in cursor.path
        if is_past and not part.effect.within(so_far):
            span = cursor.span(part.node)
            reasons.append(Remark(excerpt(span), f"adds `{part.effect.beyond(so_far)}`", span=span))
            so_far = so_far.union(part.effect)
    if len(reasons) > _MOST_CONTRIBUTIONS:
        reasons[_MOST_CONTRIBUTIONS:] = [Remark("", f"and {len(reasons) - _MOST_CONTRIBUTIONS} more")]
    first = Remark(str(so_far), "so far", reasons=tuple(reasons))
    if isinstance(body, Method):
        return [first, _method_effect_remark(program, body, so_far)]
    return [first, Remark(str(result.effect), "in all")]


def _method_effect_remark(program: Program, method: Method, so_far: Effect) -> Remark:
    """State a method's inferred effect, or its declared effect and whether `so_far` keeps within that."""
    if method.declared_phi is None:
        return Remark(str(program.effect_of(method)), "inferred for the method", span=method.span)
    if method.declared_effect:
        written, excess = str(method.declared_effect), so_far.beyond(method.declared_effect)
    else:
        written, excess = root_set(method.declared_phi), reclassifying(so_far.phi - method.declared_phi)
    declared = "declared" if method.declared_effect else "declared as φ"
    if excess.roots:
        return Remark(written, f"{declared}, and exceeded by `{excess}`", span=method.span, tone="error")
    return Remark(written, f"{declared}, and kept to so far", span=method.span, tone="ok")
