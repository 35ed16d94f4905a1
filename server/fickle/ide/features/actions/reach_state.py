"""Guessing fixes for the use of a member that the receiver may not have in its present state.

Each is only a guess until `trial` has tried it. A *followed* receiver is `this` or a local variable, since
the checker follows the classes of only those.
"""

from __future__ import annotations

import re
from typing import assert_never

from ....check.model.symbols import Class, Field, Local, Method
from ....source.dialect import Dialect
from ....source.place import Span
from ....syntax import nodes as n
from ....syntax.declarations import MainDecl
from ....syntax.tokens import scan
from ...records import Action, Edit
from ...support.cursor import Cursor, receiver_of
from .members import indent_unit, margin
from .move_up import move_up
from .moving import trailing_end

_MOST_STATES = 3
_THIS = "this"


def reach_state(cursor: Cursor) -> list[Action]:
    """Guess fixes for the member that is named at the cursor, with those that change least first.

    They declare the variable with `var`, let an earlier call promise the state, test or assert the state, or
    move the member up to the root.
    """
    name = cursor.node
    if not isinstance(name, n.Name) or cursor.view.file.dialect is not Dialect.FICKLE:
        return []
    use = cursor.member_use or name
    member = cursor.targets.get(name) or cursor.targets.get(use)
    if not (isinstance(member, Field | Method) and (root := member.owner.root)):
        return []
    states = [one for one in dict.fromkeys([member.owner, *root.descendants()]) if _introduces(one, member)]
    states = states[:_MOST_STATES] or [member.owner]
    receiver = _followed_receiver(cursor, use)
    actions = _declare_with_var(cursor, receiver) if isinstance(receiver, Local) else []
    if receiver:
        actions += [action for state in states for action in _add_promise(cursor, receiver, state, use)]
        known = cursor.receiver_class(use)
        written = receiver.name if isinstance(receiver, Local) else _THIS
        for state in states:
            # A test for a state that the receiver is known not to be in would only hide the mistake.
            if known is None or state.is_subclass_of(known):
                actions += _guard_statement(cursor, f"{written} instanceof {state.name}")
    return actions + move_up(cursor, member, root)


def _introduces(state: Class, like: Field | Method) -> bool:
    """Whether `state` itself declares a member of the same kind and name as `like` that is no override."""
    if isinstance(like, Field):
        return like.name in state.members.fields
    method = state.members.methods.get(like.name)
    return method is not None and method.overridden() is None


def _followed_receiver(cursor: Cursor, use: n.Node) -> Local | str | None:
    """Give the variable whose member `use` names, the string "this" for `this`, or else None."""
    written = receiver_of(use)
    if written is None or isinstance(receiver := n.without_parens(written), n.This):
        return _THIS
    local = cursor.targets.get(receiver)
    return local if isinstance(local, Local) else None


def _declare_with_var(cursor: Cursor, local: Local) -> list[Action]:
    """Offer to replace a variable's declared type by `var`, if its declaration initialises only it."""
    return [
        Action(f"Declare `{local.name}` with `var`", [Edit(cursor.span(node.type.name), "var")])
        for node in cursor.decl.nodes()
        if isinstance(node, n.Declaration) and not node.has_var_form
        if [one.name for one in node.declarators if one.value] == [local.node]
    ]


def _add_promise(cursor: Cursor, receiver: Local | str, state: Class, use: n.Node) -> list[Action]:
    """Offer to let a method promise `state`, in place of any promise that it has.

    The method is that of the last call on `receiver` before `use` that may re-classify the receiver.
    """
    calls = [node for node in cursor.decl.nodes() if isinstance(node, n.Call | n.SuperCall)]
    for call in sorted(calls, key=lambda call: -call.end):
        method = cursor.targets.get(call.name) if call.name and call.end <= use.start else None
        if isinstance(method, Method) and method.decl and _followed_receiver(cursor, call) == receiver:
            decl = method.decl
            if state.root not in cursor.view.program.effect_of(method).phi:
                continue
            if decl.promise:
                edit = Edit(decl.place(decl.promise.target).span, state.name)
            else:
                end = decl.annotation.end if decl.annotation else decl.parameters_end
                edit = Edit.insertion(decl, end, f" {_preferred_arrow(decl.source.text.data)}{state.name}")
            return [Action(f"Let `{method}` promise `⇓{state.name}`", [edit])]
    return []


def _preferred_arrow(data: bytes) -> str:
    """Give `!!` if a file's text has `this!!` and no `⇓`, and otherwise give `⇓`."""
    return "!!" if re.search(rb"this\s*!!", data) and "⇓".encode() not in data else "⇓"


def _guard_statement(cursor: Cursor, test: str) -> list[Action]:
    """Offer to put the statement at the cursor inside `if (test)`, or to put `assert test` before it.

    A declaration gets only the assertion, since an `if` would end its scope. A statement on lines of its own
    gets new lines, and any other is guarded within its line.
    """
    found = _statement_around(cursor)
    if found is None:
        return []
    statement, is_in_block = found
    source, start, end = cursor.span(statement)
    text = source.text
    following = next((one for one in scan(text.data, end) if not one.is_comment), None)
    end = following.end if following and following.text == ";" else end
    indent, newline = margin(text, start), text.newline

    def around(before: str, after: str, stop: int = end) -> list[Edit]:
        """Insert text before the statement and at `stop`, with braces if it is a lone branch or body."""
        before, after = (before, after) if is_in_block else ("{ " + before, after + " }")
        edits = [Edit.insertion(source, start, before), Edit.insertion(source, stop, after)]
        return [edit for edit in edits if edit.text]

    stop = trailing_end(Span(source, start, end))
    line_start, _ = text.line_span(text.line_of(start))
    _, line_end = text.line_span(text.line_of(stop))
    if is_in_block and not (text.slice(line_start, start) + text.slice(stop, line_end)).strip():
        unit = indent_unit(text)
        guarded = around(f"if ({test}) {{{newline}{indent}{unit}", f"{newline}{indent}}}", stop)
        later_lines = text.line_starts[text.line_of(start) + 1 : text.line_of(end) + 1]
        guarded += [Edit.insertion(source, at, unit) for at in later_lines]
        asserted = around(f"assert {test};{newline}{indent}", "")
    else:
        guarded, asserted = around(f"if ({test}) {{ ", " }"), around(f"assert {test}; ", "")
    actions = [Action(f"Run this statement only if `{test}`", guarded)]
    actions = [] if isinstance(statement, n.Declaration) else actions
    return [*actions, Action(f"Assert `{test}` first, which fails the run otherwise", asserted)]


def _statement_around(cursor: Cursor) -> tuple[n.Node, bool] | None:
    """Give the innermost statement around the cursor, and whether another can be put before it.

    A branch or a loop's body without braces has no room for another.
    """
    path = cursor.path
    for index in reversed(range(1, len(path))):
        parent, node = path[index - 1], path[index]
        is_spawned = index > 1 and isinstance(path[index - 2], n.Spawn)
        if isinstance(parent, n.Expression) and _is_statement(node, parent, is_spawned):
            return node, isinstance(parent, n.Sequence)
    return (path[0], True) if isinstance(cursor.decl, MainDecl) else None


def _is_statement(node: n.Node, parent: n.Expression, is_spawned: bool) -> bool:
    """Whether `node` is one of the statements, branches or bodies of `parent`, as opposed to an operand.

    Parentheses hold statements if they hold several, or if they are those of a `spawn` (`is_spawned`).
    """
    match parent:
        case n.Block():
            return True
        case n.Parens():
            return len(parent.statements) > 1 or is_spawned
        case n.If():
            return node is not parent.condition
        case n.Loop():
            return node is parent.body
        case (
            n.Literal() | n.Name() | n.This() | n.Unary() | n.Binary() | n.InstanceOf() | n.Update()
            | n.Assign() | n.FieldAccess() | n.Index() | n.Call() | n.SuperCall() | n.Reclassify()
            | n.NewObject() | n.NewArray() | n.Spawn() | n.Declaration()
            | n.Break() | n.Continue() | n.Return() | n.Assert() | n.Throw() | n.Try()
        ):  # fmt: skip
            return False
    assert_never(parent)
