"""The quick fixes that only replace one name or insert a few marks. `span` is that of the diagnostic."""

from __future__ import annotations

from itertools import pairwise

from ....check.model.remedies import CallRun, CreateInstead, Decrement, Respell, UseRoot
from ....check.model.symbols import Class
from ....source.place import Span
from ....source.wording import a
from ....syntax import nodes as n
from ....syntax.declarations import MainDecl
from ....syntax.recovery.fault import Insert, Parenthesise
from ...records import Action, Edit
from ...support.cursor import Cursor


def respell(remedy: Respell, span: Span) -> Action:
    """Make the action that replaces a misspelt name by the one that was probably meant."""
    return Action(f"Change `{span.text}` to `{remedy.name}`", [Edit(span, remedy.name)])


def use_root(remedy: UseRoot, span: Span) -> Action:
    """Make the action that replaces a state class by its root, where a state is not allowed."""
    return Action(f"Replace `{span.text}` by its root, `{remedy.root.name}`", [Edit(span, remedy.root.name)])


def use_var(cursor: Cursor) -> list[Action]:
    """Offer to replace the state class at the cursor by `var`, if it is the type of one initialised local.

    Unlike the root, `var` lets the later code go on using the members of the state.
    """
    return [
        Action(f"Declare `{only.name.text}` with `var`", [Edit(cursor.span(node.type), "var")])
        for node in cursor.path
        if isinstance(node, n.Declaration) and node.type.name is cursor.node
        if len(node.declarators) == 1 and (only := node.declarators[0]).value
        if not node.type.dimensions and _has_same_root(cursor, only.value, node.type.name)
    ]


def _has_same_root(cursor: Cursor, value: n.Node, state_name: n.Name) -> bool:
    """Whether a value is an object under the named state's root. For any other, `var` hides a mismatch."""
    fact, state = cursor.facts.get(value), cursor.targets.get(state_name)
    given = fact.type if fact else None
    return isinstance(given, Class) and isinstance(state, Class) and given.root is state.root


def create_instead(remedy: CreateInstead, span: Span) -> list[Action]:
    """Make one action for each class that `new` can name in place of an abstract one."""
    return [Action(f"Create {a(name)} instead", [Edit(span, name)]) for name in remedy.classes]


def call_run(remedy: CallRun, span: Span) -> Action:
    """Make the action that calls `run()` on the object that a `spawn` only creates or names."""
    edit = Edit.insertion(span.source, span.end, "().run()" if remedy.lacks_arguments else ".run()")
    return Action("Add `.run()`, so that the thread calls it", [edit])


def decrement(remedy: Decrement, span: Span) -> Action:
    """Make the action that gives `--x` the meaning that it has in Java."""
    written = f"({remedy.target} -= 1)"
    return Action(f"Write `{written}`, which subtracts one", [Edit(span, written)])


def insert_missing(remedy: Insert, span: Span) -> Action:
    """Make the action that inserts what a syntax error says is missing, such as a `;` or a bracket."""
    edit = Edit.insertion(span.source, span.end - remedy.before, remedy.text)
    return Action(f"Insert `{remedy.text.strip()}`", [edit])


def parenthesise(remedy: Parenthesise, span: Span) -> Action:
    """Make the action that puts the remedy's two brackets around `span`."""
    places = zip((span.start, span.end), remedy.brackets, strict=True)
    return Action("Add parentheses", [Edit.insertion(span.source, at, mark) for at, mark in places])


def parenthesise_if(cursor: Cursor) -> list[Action]:
    """Offer to put parentheses around an `if`, when the cursor is on a `-` that directly follows it.

    In `if (c) { 1 } else { 2 } - 3`, the `-` begins a second statement, which MCL does not have.
    The parentheses make it a subtraction.
    """
    top = [cursor.decl.body] if isinstance(cursor.decl, MainDecl) else []
    return [
        parenthesise(Parenthesise(), cursor.span(first))
        for around in (*top, *cursor.path)
        if isinstance(around, n.Sequence)
        for first, second in pairwise(around.statements)
        if isinstance(first, n.If) and second.start == cursor.offset and cursor.span(second).text[0] == "-"
    ]
