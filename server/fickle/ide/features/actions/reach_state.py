"""Guessing fixes for an object that may not be in the state that a member, a parameter or a result needs.

Each is only a guess until `trial` has tried it. A *followed* receiver is `this` or a local variable, since
the checker follows the classes of only those.
"""

from __future__ import annotations

from itertools import pairwise

from ....check.model.promises import RECEIVER
from ....check.model.remedies import CheckState
from ....check.model.symbols import Class, Field, Local, Method
from ....source.diagnostic import Diagnostic
from ....syntax import nodes as n
from ...records import Action, Edit
from ...support.cursor import Cursor, receiver_of
from ...support.occurrences import body_of
from .extract import copy_lost_member
from .header_states import add_promise, kept_promise, plain_promise, require_state
from .members import indent_unit, margin
from .move_up import move_up
from .moving import trailing_end
from .statements import from_body, statement_around

_MOST_STATES = 3
_MOST_PROMISES = 3
_THIS = "this"


def reach_state(cursor: Cursor, diagnostic: Diagnostic) -> list[Action]:
    """Guess fixes for the member that is named at the cursor, with those that change least first.

    They declare the variable with `var`, let a header promise or require the state, copy the value while it
    is there, test or assert a state that the receiver can be in, or move the member up to the root.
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
    receiver = _followed(cursor, receiver_of(use))
    return [
        *_tell_the_checker(cursor, diagnostic, receiver, states, use),
        *copy_lost_member(cursor),
        *_guards(cursor, diagnostic, receiver),
        *move_up(cursor, member, root),
    ]


def reach_required_state(cursor: Cursor, diagnostic: Diagnostic) -> list[Action]:
    """Guess fixes for the argument or result at the cursor, which may not be in the state that it must have.

    They are those for a member, except the two that move the member or its value.
    """
    value = next((node for node in cursor.path if cursor.span(node) == diagnostic.span), None)
    wanted = required_state(cursor, cursor.path[: cursor.path.index(value) + 1]) if value else None
    if not (value and wanted):
        return []
    holder = _followed(cursor, value)
    return _tell_the_checker(cursor, diagnostic, holder, [wanted], value) + _guards(
        cursor, diagnostic, holder
    )


def required_state(cursor: Cursor, path: list[n.Node]) -> Class | None:
    """Give the state of the parameter or result that the last node of `path` is passed or returned as.

    Give None if that has no state, or if the node's value is used in any other way.
    """
    for parent, node in reversed([*pairwise(path)]):
        if isinstance(parent, n.Return):
            break
        if isinstance(parent, n.Call | n.SuperCall | n.NewObject):
            callee = cursor.targets.get(parent) or cursor.targets.get(parent.name or parent)
            position = next((at for at, one in enumerate(parent.arguments) if one is node), None)
            if isinstance(callee, Method) and position is not None and position < len(callee.parameters):
                return callee.state_of(position)
            return None
        if not _gives_value_of(parent, node):
            return None
    method = body_of(cursor.view, cursor.decl)
    return method.result_state if isinstance(method, Method) else None


def _gives_value_of(parent: n.Node, part: n.Node) -> bool:
    """Whether the value of `part` becomes that of `parent`, as that of a block's last statement does."""
    if isinstance(parent, n.Sequence):
        return part is parent.statements[-1]
    if isinstance(parent, n.If):
        return part is not parent.condition
    if isinstance(parent, n.Assign):
        return part is parent.value
    return isinstance(parent, n.Try | n.Catch)


def _tell_the_checker(
    cursor: Cursor, diagnostic: Diagnostic, holder: Local | str | None, states: list[Class], use: n.Node
) -> list[Action]:
    """Guess the fixes that change no run, but let the checker see that `holder` is in one of `states`."""
    actions = _declare_with_var(cursor, holder) if isinstance(holder, Local) else []
    if holder:
        actions += _add_promises(cursor, holder, states, use)
    remedy = diagnostic.remedy
    if isinstance(remedy, CheckState) and remedy.require:
        actions += [require_state(remedy.require, state) for state in remedy.states[:_MOST_STATES]]
    return actions


def _guards(cursor: Cursor, diagnostic: Diagnostic, holder: Local | str | None) -> list[Action]:
    """Offer to test or assert each state that would do, and that `holder` can be in."""
    if not (holder and isinstance(diagnostic.remedy, CheckState)):
        return []
    written = holder.name if isinstance(holder, Local) else _THIS
    tests = [f"{written} instanceof {state}" for state in diagnostic.remedy.states[:_MOST_STATES]]
    return [action for test in tests for action in _guard_statement(cursor, test)]


def _introduces(state: Class, like: Field | Method) -> bool:
    """Whether `state` itself declares a member of the same kind and name as `like` that is no override."""
    if isinstance(like, Field):
        return like.name in state.members.fields
    method = state.members.methods.get(like.name)
    return method is not None and method.overridden() is None


def _followed(cursor: Cursor, written: n.Node | None) -> Local | str | None:
    """Give the variable that an expression is, the string "this" for a written or implied `this`, or None."""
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


def _add_promises(cursor: Cursor, holder: Local | str, states: list[Class], use: n.Node) -> list[Action]:
    """Offer to let a method that is given `holder` promise one of `states`, for the nearest calls first.

    The promise is the one that the method keeps already. If none is known to, as in a recursive method, each
    state is guessed for the nearest call that may re-classify `holder`.
    """
    program, kept = cursor.view.program, []
    guessed: list[Action] = []
    for method, subject in _given_to(cursor, holder, use):
        assert method.decl
        promise = kept_promise(program, method, subject)
        classes = (promise.if_true, promise.if_false) if promise else ()
        if promise and any(cls.is_subclass_of(state) for cls in classes for state in states):
            if promise != method.promise_about(subject):
                kept.append(add_promise(method, method.decl, promise))
        elif not guessed and states[0].root in program.effect_of(method).phi:
            guessed = [add_promise(method, method.decl, plain_promise(subject, state)) for state in states]
    return kept[:_MOST_PROMISES] + guessed


def _given_to(cursor: Cursor, holder: Local | str, use: n.Node) -> list[tuple[Method, int]]:
    """List the methods with source that may get `holder` before `use` runs, each with how it gets it.

    That is `RECEIVER`, or the position of the parameter. The nearest earlier call comes first, and the later
    calls in a loop around `use` come last.
    """
    horizon = max([use.start, *[node.end for node in cursor.path if isinstance(node, n.Loop)]])
    calls = [
        one for one in cursor.decl.nodes() if isinstance(one, n.Call | n.SuperCall) and one.end <= horizon
    ]
    found = []
    for call in sorted(calls, key=lambda call: (call.end > use.start, -call.end)):
        method = cursor.targets.get(call.name) if call.name else None
        if isinstance(method, Method) and method.decl:
            given = [receiver_of(call), *call.arguments[: len(method.parameters)]]
            for subject, written in enumerate(given, RECEIVER):
                if _followed(cursor, written) == holder and not (subject == RECEIVER and method.is_static):
                    found.append((method, subject))
    return list(dict.fromkeys(found))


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
