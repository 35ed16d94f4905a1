"""Guessing fixes for the use of a member that the receiver may not have in its present state.

Each is only a guess until `trial` has tried it. A *followed* receiver is `this` or a local variable, since
the checker follows the classes of only those.
"""

from __future__ import annotations

import re

from ....check.model.remedies import CheckState
from ....check.model.symbols import Class, Field, Local, Method
from ....source.diagnostic import Diagnostic
from ....syntax import nodes as n
from ...records import Action, Edit
from ...support.cursor import Cursor, receiver_of
from .extract import copy_lost_member
from .members import indent_unit, margin
from .move_up import move_up
from .moving import trailing_end
from .statements import from_body, statement_around

_MOST_STATES = 3
_THIS = "this"


def reach_state(cursor: Cursor, diagnostic: Diagnostic) -> list[Action]:
    """Guess fixes for the member that is named at the cursor, with those that change least first.

    They declare the variable with `var`, let an earlier call promise the state, copy the value while it is
    there, test or assert a state that the receiver can be in, or move the member up to the root.
    """
    name = cursor.node
    if not isinstance(name, n.Name):
        return []
    use = cursor.member_use or name
    member = cursor.targets.get(name) or cursor.targets.get(use)
    if not (isinstance(member, Field | Method) and (root := member.owner.root)):
        return copy_lost_member(cursor)
    states = [one for one in dict.fromkeys([member.owner, *root.descendants()]) if _introduces(one, member)]
    states = states[:_MOST_STATES] or [member.owner]
    receiver = _followed_receiver(cursor, use)
    actions = _declare_with_var(cursor, receiver) if isinstance(receiver, Local) else []
    if receiver:
        actions += [action for state in states for action in _add_promise(cursor, receiver, state, use)]
    actions += copy_lost_member(cursor)
    if receiver and isinstance(diagnostic.remedy, CheckState):
        written = receiver.name if isinstance(receiver, Local) else _THIS
        for state_name in diagnostic.remedy.states[:_MOST_STATES]:
            actions += _guard_statement(cursor, f"{written} instanceof {state_name}")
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
            if own := next((one for one in decl.promises if one.subject is None), None):
                edit = Edit(decl.place(own.target).span, state.name)
            elif decl.promises:
                edit = Edit.insertion(
                    decl, decl.promises[0].start, f"{_preferred_arrow(decl.source.text.data)}{state.name}, "
                )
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
    statement = statement_around(cursor.decl, from_body(cursor.decl, cursor.path))
    if statement is None:
        return []
    source, start, end = statement.span
    text, stop = source.text, trailing_end(statement.span)
    line_start, _ = text.line_span(text.line_of(start))
    _, line_end = text.line_span(text.line_of(stop))
    if statement.is_in_block and not (text.slice(line_start, start) + text.slice(stop, line_end)).strip():
        new_line, unit = text.newline + margin(text, start), indent_unit(text)
        guarded = statement.surround(f"if ({test}) {{{new_line}{unit}", f"{new_line}}}", stop)
        later_lines = text.line_starts[text.line_of(start) + 1 : text.line_of(end) + 1]
        guarded += [Edit.insertion(source, at, unit) for at in later_lines]
    else:
        guarded = statement.surround(f"if ({test}) {{ ", " }")
    asserted = Action(
        f"Assert `{test}` first, which fails the run otherwise", statement.precede(f"assert {test}")
    )
    if isinstance(statement.node, n.Declaration):
        return [asserted]
    return [Action(f"Run this statement only if `{test}`", guarded), asserted]
