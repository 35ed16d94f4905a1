"""The ways to a member that the receiver may not have. Each is only a guess until it has been tried."""

from __future__ import annotations

import re

from ....check.model.symbols import Class, Field, Local, Method
from ....source.dialect import Dialect
from ....source.place import Span
from ....syntax import nodes as n
from ....syntax.declarations import MainDecl
from ....syntax.tokens import scan
from ...records import Action, Edit
from ...support.cursor import Cursor
from .annotations import insertion
from .members import indent_unit, margin
from .move_up import move_up
from .moving import trailing_end

_MOST_STATES = 3
_THIS = "this"


def reach_state(cursor: Cursor) -> list[Action]:
    """Those that change least come first."""
    name, parent, details = cursor.node, cursor.parent, cursor.details
    if not (isinstance(name, n.Name) and details) or cursor.view.file.dialect is not Dialect.FICKLE:
        return []
    use = parent if isinstance(parent, n.Call | n.FieldAccess | n.SuperCall) and parent.name is name else name
    meant = details.targets.get(name) or details.targets.get(use)
    root = meant.owner.root if isinstance(meant, Field | Method) else None
    if not (isinstance(meant, Field | Method) and root):
        return []
    states = [
        state for state in dict.fromkeys([meant.owner, *root.descendants()]) if _introduces(state, meant)
    ]
    states = states[:_MOST_STATES] or [meant.owner]
    subject = _subject(cursor, use)
    actions = _declare_with_var(cursor, subject) if isinstance(subject, Local) else []
    if subject:
        actions += [action for state in states for action in _promise(cursor, subject, state, use)]
        # A test for a state that the receiver is known not to be in would only hide the mistake.
        known = _known_class(cursor, use)
        states = [state for state in states if known is None or state.is_subclass_of(known)]
        written = subject.name if isinstance(subject, Local) else _THIS
        actions += [
            action for state in states for action in _test(cursor, f"{written} instanceof {state.name}")
        ]
    return actions + move_up(cursor, meant, root)


def _introduces(state: Class, like: Field | Method) -> bool:
    if isinstance(like, Field):
        return like.name in state.members.fields
    method = state.members.methods.get(like.name)
    return method is not None and method.overridden() is None


def _subject(cursor: Cursor, use: n.Node) -> Local | str | None:
    """The receiver, if it is one whose class the checker follows."""
    written = use.receiver if isinstance(use, n.Call | n.FieldAccess) else None
    if written is None or isinstance(receiver := n.without_parens(written), n.This):
        return _THIS
    local = cursor.details.targets.get(receiver) if cursor.details else None
    return local if isinstance(local, Local) else None


def _known_class(cursor: Cursor, use: n.Node) -> Class | None:
    assert cursor.details
    receiver = use.receiver if isinstance(use, n.Call | n.FieldAccess) else None
    fact = cursor.details.facts.get(receiver or use)
    found = fact and (fact.type if receiver else fact.before and fact.before.cls)
    return found if isinstance(found, Class) else None


def _declare_with_var(cursor: Cursor, local: Local) -> list[Action]:
    return [
        Action(f"Declare `{local.name}` with `var`", [Edit(cursor.span(node.type.name), "var")])
        for node in cursor.decl.nodes()
        if isinstance(node, n.Declaration) and not node.has_var_form
        if [one.name for one in node.declarators if one.value] == [local.node]
    ]


def _promise(cursor: Cursor, subject: Local | str, state: Class, use: n.Node) -> list[Action]:
    """For the latest call on the same receiver that may have re-classified it."""
    assert cursor.details
    calls = [
        node
        for node in cursor.decl.nodes()
        if isinstance(node, n.Call | n.SuperCall) and node.end <= use.start
    ]
    for call in sorted(calls, key=lambda call: -call.end):
        method = cursor.details.targets.get(call.name) if call.name else None
        if isinstance(method, Method) and method.decl and _subject(cursor, call) == subject:
            decl = method.decl
            if state.root not in cursor.view.program.effect_of(method).phi:
                continue
            if decl.promise:
                edit = Edit(decl.place(decl.promise.target).span, state.name)
            else:
                end = decl.annotation.end if decl.annotation else decl.parameters_end
                edit = insertion(decl, end, f" {_arrow(decl.source.text.data)}{state.name}")
            return [Action(f"Let `{method}` promise `⇓{state.name}`", [edit])]
    return []


def _arrow(data: bytes) -> str:
    return "!!" if re.search(rb"this\s*!!", data) and "⇓".encode() not in data else "⇓"


def _test(cursor: Cursor, test: str) -> list[Action]:
    found = _statement(cursor)
    if found is None:
        return []
    statement, is_in_block = found
    source, start, end = cursor.span(statement)
    text = source.text
    following = next((one for one in scan(text.data, end) if not one.is_comment), None)
    end = following.end if following and following.text == ";" else end
    indent, newline = margin(text, start), text.newline

    def around(before: str, after: str, stop: int = end) -> list[Edit]:
        before, after = (before, after) if is_in_block else ("{ " + before, after + " }")
        edits = [Edit(Span(source, start, start), before), Edit(Span(source, stop, stop), after)]
        return [edit for edit in edits if edit.text]

    stop = trailing_end(Span(source, start, end))
    line_start, line_end = text.line_span(text.line_of(start))[0], text.line_span(text.line_of(stop))[1]
    if is_in_block and not (text.slice(line_start, start) + text.slice(stop, line_end)).strip():
        unit = indent_unit(text)
        guarded = around(f"if ({test}) {{{newline}{indent}{unit}", f"{newline}{indent}}}", stop)
        inner = text.line_starts[text.line_of(start) + 1 : text.line_of(end) + 1]
        guarded += [Edit(Span(source, at, at), unit) for at in inner]
        asserted = around(f"assert {test};{newline}{indent}", "")
    else:
        guarded, asserted = around(f"if ({test}) {{ ", " }"), around(f"assert {test}; ", "")
    actions = [Action(f"Run this statement only if `{test}`", guarded)]
    actions = [] if isinstance(statement, n.Declaration) else actions
    return [*actions, Action(f"Assert `{test}` first, which fails the run otherwise", asserted)]


def _statement(cursor: Cursor) -> tuple[n.Node, bool] | None:
    """The innermost one around the cursor, and whether another can stand before it."""
    path = cursor.path
    for index in reversed(range(1, len(path))):
        parent, node = path[index - 1 : index + 1]
        is_spawned = index > 1 and isinstance(path[index - 2], n.Spawn)
        if isinstance(parent, n.Sequence) and (
            isinstance(parent, n.Block) or parent.statements[1:] or is_spawned
        ):
            return node, True
        if (isinstance(parent, n.If) and node is not parent.condition) or (
            isinstance(parent, n.Loop) and node is parent.body
        ):
            return node, False
    return (path[0], True) if isinstance(cursor.decl, MainDecl) else None
