"""Hover: types, effects, and the class that `this` or a variable has."""

from __future__ import annotations

from ...check.messages.causes import steps_to
from ...check.model.result import Change, Fact, KnownClass
from ...check.model.symbols import Class, Field, Local, Method
from ...check.model.types import CNAME, ERROR
from ...project.analysis import Analysis
from ...source.dialect import Dialect
from ...source.limits import deep_recursion
from ...source.place import Place
from ...syntax import nodes as n
from ..records import Hover
from ..support.class_changes import after, before, class_text, differences, known_class
from ..support.cursor import Cursor, cursors
from ..support.describe import PRINT, describe, loading, type_of, where
from ..support.markdown import code_block

_BUILT_IN = {
    "print": (PRINT.label, PRINT.documentation),
    "length": ("int length", "The number of elements of the array."),
}
_HAS_NO_HOVER = (n.Block, n.Declaration, n.Declarator, n.TypeName, n.Catch)


@deep_recursion()
def hover(analysis: Analysis, path: str, offset: int) -> Hover | None:
    found = [
        (cursor, paragraphs) for cursor in cursors(analysis, path, offset) if (paragraphs := _at(cursor))
    ]
    if not found:
        return None
    cursor = found[0][0]
    assert cursor.node
    sections = ["\n\n".join(paragraphs) for _, paragraphs in found]
    if len(set(sections)) > 1:
        tags = [one.view.scope.tag for one, _ in found]
        sections = [f"Under the loader `{tag}`:\n\n{text}" for tag, text in zip(tags, sections, strict=True)]
    return Hover("\n\n---\n\n".join(dict.fromkeys(sections)), cursor.span(cursor.node))


def _at(cursor: Cursor) -> list[str]:
    node, facts = cursor.node, cursor.details.facts if cursor.details else {}
    if isinstance(node, n.Name):
        return _name(cursor, node, facts)
    fact = facts.get(node) if node and not isinstance(node, _HAS_NO_HOVER) else None
    if fact is None:
        return []
    if isinstance(node, n.This):
        this = fact.before
        return [*_this(cursor, this), *loading(cursor.view.scope, this.cls)] if this else []
    constructor = cursor.constructor()
    described = describe(cursor.view.program, constructor, cursor.view.file) if constructor else []
    return [*_judgement(cursor, fact), *described]


def _name(cursor: Cursor, name: n.Name, facts: dict[n.Node, Fact]) -> list[str]:
    symbol, parent = cursor.symbol(), cursor.parent
    is_member_name = isinstance(parent, n.Call | n.FieldAccess | n.SuperCall) and parent.name is name
    fact = facts.get(parent if is_member_name and parent else name)
    if symbol is None:
        return _undeclared(cursor, name, fact, is_member_name)
    paragraphs = describe(cursor.view.program, symbol, cursor.view.file)
    if isinstance(symbol, Local) and cursor.view.file.dialect is Dialect.FICKLE:
        paragraphs = _variable(cursor, symbol, facts) or paragraphs
    signed_in = symbol.owner.scope if isinstance(symbol, Field | Method) else None
    extra = loading(signed_in or cursor.view.scope, type_of(symbol))
    if fact and fact.before and isinstance(symbol, Field | Method):
        is_static = isinstance(symbol, Method) and symbol.is_static
        if not is_static and (not is_member_name or getattr(parent, "receiver", None) is None):
            extra += _this(cursor, fact.before)
    if isinstance(parent, n.Reclassify | n.NewObject) and name not in facts:
        fact = facts.get(parent)
    constructor = cursor.constructor()
    if constructor and constructor.decl:
        extra += describe(cursor.view.program, constructor, cursor.view.file)[:1]
    if fact and isinstance(symbol, Field | Local):
        extra += _effect(cursor, fact)
    if fact:
        extra += _afterwards(fact)
    end = paragraphs.index("---") if "---" in paragraphs else len(paragraphs)
    return [*paragraphs[:end], *extra, *paragraphs[end:]]


def _undeclared(cursor: Cursor, name: n.Name, fact: Fact | None, is_member_name: bool) -> list[str]:
    """The word `var`, a built-in member, or a class name as a value."""
    program, _, file = cursor.view
    if local := _declared_with_var(cursor):
        of = local.type
        return describe(program, of, file) if isinstance(of, Class) else [code_block(str(of))]
    if is_member_name and name.text in _BUILT_IN and fact and fact.type is not ERROR:
        header, text = _BUILT_IN[name.text]
        has_effect = name.text == "print" and file.dialect is Dialect.FICKLE
        return [code_block(header + " ⟨{}, {}⟩" * has_effect), text]
    return [code_block(f"cname {name.text}"), "A class name."] if fact and fact.type is CNAME else []


def _declared_with_var(cursor: Cursor) -> Local | None:
    """If the cursor is on that word."""
    node = cursor.path[-3] if len(cursor.path) > 2 else None
    if not (isinstance(node, n.Declaration) and node.type is cursor.parent and node.has_var_form):
        return None
    local = cursor.details.targets.get(node.declarators[0].name) if cursor.details else None
    return local if isinstance(local, Local) and local.is_var and local.type is not ERROR else None


def _variable(cursor: Cursor, local: Local, facts: dict[n.Node, Fact]) -> list[str]:
    """Its known class: before a use, and after its declaration. Nothing if it holds no objects."""
    node = next((node for node in reversed(cursor.path) if node in facts), None)
    way = (before if node is cursor.node else after)(facts[node]) if node else (None, {})
    state = known_class(way, local)
    if state is None:
        return []
    role = f"{'Parameter' if local.is_parameter else 'Local'} `{local.type} {local.name}`"
    role += ", declared with `var`." if local.is_var else "."
    return [code_block(class_text([state])), *_causes(cursor, state), role]


def _this(cursor: Cursor, this: KnownClass) -> list[str]:
    unchanged = (
        "The class that declares this method." if this.cls.kind is None else "As at the start of the body."
    )
    return [code_block(class_text([this])), *(_causes(cursor, this) or [unchanged])]


def _causes(cursor: Cursor, state: KnownClass) -> list[str]:
    file = cursor.view.file
    steps = [
        f"- {where(Place(cursor.decl, step.start, step.end).span, file)}: "
        + _cause(step.state, step.text, file.dialect)
        for step in steps_to(state)
    ]
    return ["\n".join(steps)] if steps else []


def _cause(state: KnownClass, text: str, dialect: Dialect | None) -> str:
    if state.change is Change.RECLASSIFICATION and isinstance(state.node, n.Reclassify):
        if dialect is Dialect.STATEJ:
            return f"the transition `this!!{state.node.target.text}`"
        written = f"`this⇓{state.node.target.text}`"
        return f"{written} {text}" if state.variable else f"re-classified by {written}"
    is_about_a_call = state.callee and state.change is not Change.PROMISE
    return f"the call of `{state.callee}` {text}" if is_about_a_call else text


def _judgement(cursor: Cursor, fact: Fact) -> list[str]:
    if fact.type is ERROR:
        return []
    return [code_block(str(fact.type)), *_effect(cursor, fact), *_afterwards(fact)]


def _effect(cursor: Cursor, fact: Fact) -> list[str]:
    return [f"Effect: `{fact.effect}`"] if cursor.view.file.dialect is Dialect.FICKLE else []


def _afterwards(fact: Fact) -> list[str]:
    changed = ", ".join(f"`{class_text([state])}`" for state in differences(after(fact), [before(fact)]))
    return [f"Afterwards {changed}."] if changed else []
