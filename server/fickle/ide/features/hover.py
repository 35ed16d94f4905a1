"""Hover: what a name means, the type and effect of an expression, and the class of `this` or a variable.

The private functions each give a list of Markdown paragraphs, which is empty if there is nothing to say.
"""

from __future__ import annotations

from ...check.messages.aliases import why_the_same
from ...check.messages.causes import changes_behind
from ...check.model.result import Change, Fact, KnownClass
from ...check.model.symbols import Class, Field, Local, Method, with_state
from ...check.model.types import CNAME, ERROR
from ...project.analysis import Analysis
from ...source.dialect import Dialect
from ...source.limits import deep_recursion
from ...source.place import Place
from ...syntax import nodes as n
from ..records import Hover
from ..support.cursor import Cursor, cursors, receiver_of
from ..support.describe import (
    JOIN,
    PRINT,
    describe,
    documentation,
    loading_note,
    method_header,
    place_text,
    summary,
    type_of,
)
from ..support.known_classes import KnownClasses, after, before, class_text, decisions, differences
from ..support.markdown import code_block
from ..support.occurrences import body_of

_BUILT_IN = {
    "print": (PRINT.label, PRINT.documentation),
    "join": (JOIN.label, JOIN.documentation),
    "length": ("int length", "The number of elements of the array."),
}


@deep_recursion()
def hover(analysis: Analysis, path: str, offset: int) -> Hover | None:
    """Describe the innermost node at `offset`. If loaders see it differently, each gets a section."""
    found = {
        cursor.view.scope.tag: Hover("\n\n".join(paragraphs), cursor.span(cursor.node))
        for cursor in cursors(analysis, path, offset)
        if cursor.node and (paragraphs := _describe_node(cursor, cursor.node))
    }
    first = next(iter(found.values()), None)
    if first is None or all(one == first for one in found.values()):
        return first
    sections = [f"Under the loader `{tag}`:\n\n{one.markdown}" for tag, one in found.items()]
    return Hover("\n\n---\n\n".join(sections), first.span)


def _describe_node(cursor: Cursor, node: n.Node) -> list[str]:
    """Describe a name, `this`, or any other expression, for which that means its type and effect.

    A block or a declaration gets nothing, or every blank in a body would have a hover.
    """
    if isinstance(node, n.Name):
        return _describe_name(cursor, node)
    fact = cursor.facts.get(node)
    if fact is None or isinstance(node, n.Block | n.Declaration):
        return []
    if isinstance(node, n.This):
        this = fact.before
        return [*_describe_this(cursor, this), *loading_note(cursor.view.scope, this.cls)] if this else []
    typed = [code_block(str(fact.type)), *_effect_note(cursor, fact), *_changes_note(fact)]
    constructor = cursor.constructor()
    called = describe(cursor.view.program, constructor, cursor.view.file) if constructor else []
    return called if fact.type is ERROR else typed + called


def _describe_name(cursor: Cursor, name: n.Name) -> list[str]:
    """Give the summary of what a name means, then what holds at this use of it, and last its doc comment.

    What holds at a use includes the loaders of its type, the class of an unwritten `this`, and the classes
    that the use changes.
    """
    program, scope, file = cursor.view
    symbol, use = cursor.symbol(), cursor.member_use or name
    fact = cursor.facts.get(use)
    if symbol is None:
        return _describe_name_without_symbol(cursor, name, fact)
    paragraphs = summary(program, symbol, file)
    if isinstance(symbol, Local) and file.dialect is Dialect.FICKLE:
        paragraphs = _describe_variable(cursor, symbol) or paragraphs
    # The names in a member's signature are resolved by the loader of its class.
    signature_scope = symbol.owner.scope if isinstance(symbol, Field | Method) else None
    paragraphs += loading_note(signature_scope or scope, type_of(symbol))
    needs_object = isinstance(symbol, Field) or (isinstance(symbol, Method) and not symbol.is_static)
    if needs_object and receiver_of(use) is None and fact and fact.before:
        paragraphs += _describe_this(cursor, fact.before)
    if isinstance(cursor.parent, n.Reclassify | n.NewObject) and name not in cursor.facts:
        fact = cursor.facts.get(cursor.parent)
    if (constructor := cursor.constructor()) and constructor.decl:
        paragraphs.append(code_block(method_header(program, constructor, file)))
    if fact and isinstance(symbol, Field | Local):
        paragraphs += _effect_note(cursor, fact)
    return [*paragraphs, *(_changes_note(fact) if fact else []), *documentation(symbol)]


def _describe_name_without_symbol(cursor: Cursor, name: n.Name, fact: Fact | None) -> list[str]:
    """Describe the type that `var` stands for, a built-in such as `print`, or a class constant."""
    program, _, file = cursor.view
    if local := _local_of_var(cursor):
        inferred = local.type
        return (
            describe(program, inferred, file) if isinstance(inferred, Class) else [code_block(str(inferred))]
        )
    if cursor.member_use and name.text in _BUILT_IN and fact and fact.type is not ERROR:
        header, text = _BUILT_IN[name.text]
        has_effect = name.text != "length" and file.dialect is Dialect.FICKLE
        return [code_block(header + " ⟨{}, {}⟩" * has_effect), text]
    return [code_block(f"cname {name.text}"), "A class name."] if fact and fact.type is CNAME else []


def _local_of_var(cursor: Cursor) -> Local | None:
    """Give the variable that is declared, if the cursor is on the word `var` and a type was inferred."""
    node = cursor.path[-3] if len(cursor.path) > 2 else None
    if not (isinstance(node, n.Declaration) and node.type is cursor.parent and node.has_var_form):
        return None
    local = cursor.targets.get(node.declarators[0].name)
    return local if isinstance(local, Local) and local.is_var and local.type is not ERROR else None


def _describe_variable(cursor: Cursor, local: Local) -> list[str]:
    """Give a variable's known class, the causes of that, and its declaration, if its type is a class.

    At a use this is the class before the use, and at the declaration it is the class afterwards.
    """
    classes = KnownClasses(None, {})
    if node := cursor.expression:
        classes = before(cursor.facts[node]) if node is cursor.node else after(cursor.facts[node])
    known, state = classes.of(local), _required_state(cursor, local)
    if state and not node:
        known = KnownClass(state, state, variable=local)
    if known is None:
        return []
    declared = with_state(local.type, state)
    role = f"{'Parameter' if local.is_parameter else 'Local'} `{declared} {local.name}`"
    role += ", declared with `var`." if local.is_var else "."
    return [code_block(class_text(known)), *_list_causes(cursor, known), *why_the_same(known), role]


def _required_state(cursor: Cursor, local: Local) -> Class | None:
    """Give the C of a parameter that is declared as `T⇓C`, or None for any other variable."""
    method = body_of(cursor.view, cursor.decl)
    if not (isinstance(method, Method) and method.decl):
        return None
    names = [one.name for one in method.decl.parameters]
    return next((method.state_of(at) for at, name in enumerate(names) if name is local.node), None)


def _describe_this(cursor: Cursor, this: KnownClass) -> list[str]:
    """Give the known class of `this`, and say what made it so or that nothing has changed it."""
    unchanged = "As at the start of the body." if this.cls.kind else "The class that declares this method."
    return [code_block(class_text(this)), *(_list_causes(cursor, this) or [unchanged])]


def _list_causes(cursor: Cursor, known: KnownClass) -> list[str]:
    """Give a bulleted list of the steps that led to a known class, each with its line."""
    file = cursor.view.file
    bullets = [
        f"- {place_text(Place(cursor.decl, step.start, step.end).span, file)}: "
        + _cause_text(step.known, step.text, file.dialect)
        for step in changes_behind(known)
    ]
    return ["\n".join(bullets)] if bullets else []


def _cause_text(known: KnownClass, label: str, dialect: Dialect | None) -> str:
    """Word the step that produced `known` so that it can be read away from the code.

    The checker's `label` is written to stand under a `⇓` or a call, so this names that `⇓` or call.
    """
    if known.change is Change.RECLASSIFICATION and isinstance(known.changed_at, n.Reclassify):
        if dialect is Dialect.STATEJ:
            return f"the transition `this!!{known.changed_at.target.text}`"
        written = f"`this⇓{known.changed_at.target.text}`"
        return f"{written} {label}" if known.variable else f"re-classified by {written}"
    is_about_a_call = known.callee and known.change is not Change.PROMISE
    return f"the call of `{known.callee}` {label}" if is_about_a_call else label


def _effect_note(cursor: Cursor, fact: Fact) -> list[str]:
    """State an expression's effect, if the file is Fickle. The other dialects have no effects."""
    return [f"Effect: `{fact.effect}`"] if cursor.view.file.dialect is Dialect.FICKLE else []


def _changes_note(fact: Fact) -> list[str]:
    """State the known classes after an expression that differ from those before it."""
    changed = ", ".join(f"`{class_text(known)}`" for known in differences(after(fact), before(fact)))
    decided = [f"{text[0].upper()}{text[1:]}." for text in decisions(fact)]
    afterwards = "Whatever the result, afterwards" if decided else "Afterwards"
    return [*decided, f"{afterwards} {changed}."] if changed else decided
