"""The fixes that write a state into a method's header: in a parameter's or result's type, or as a promise.

None of them changes what a run does, since a header's states only tell the checker more.
"""

from __future__ import annotations

from functools import reduce

from ....check.model.promises import RECEIVER, Promise
from ....check.model.remedies import RequireState, UseRoot
from ....check.model.subtyping import common_superclass
from ....check.model.symbols import Class, Method
from ....check.program import Program
from ....check.rules.promises import subject_of
from ....source.place import Span
from ....syntax.declarations import MethodDecl
from ...records import Action, Edit
from ...support.families import all_overriders, linked_symbols
from ...support.notation import preferred_arrow, promise_text


def use_root_with_state(remedy: UseRoot, span: Span) -> list[Action]:
    """Offer to write the state class at `span` as `Root⇓State`, if it is a parameter's or result's type."""
    if remedy.state is None:
        return []
    prefix = remedy.root.name + preferred_arrow(span.source)
    return [Action(f"Replace `{span.text}` by `{prefix}{span.text}`", [Edit(span, prefix + span.text)])]


def require_state(remedy: RequireState, state: str) -> Action:
    """Make the action that writes a parameter as `T⇓C`, also in the methods that are linked by overriding."""
    method, position = remedy
    edits = []
    for linked in linked_symbols(method):
        if isinstance(linked, Method) and (decl := linked.decl) and position < len(decl.parameters):
            written = decl.parameters[position].type
            if written.state:
                edits.append(Edit(decl.place(written.state).span, state))
            else:
                edits.append(Edit.insertion(decl, written.end, preferred_arrow(decl.source) + state))
    name, root = method.parameters[position]
    return Action(f"Let `{method}` require `{root.name}⇓{state} {name}` of its callers", edits)


def kept_promise(program: Program, method: Method, subject: int) -> Promise | None:
    """Give the strongest promise that covers what a method and its overriders keep, or None.

    `subject` is `RECEIVER` or a parameter's position. A body that keeps none is passed over, since it may
    never return. Trying the fix tells whether it objects.
    """
    bodies = [program.details(one) for one in (method, *all_overriders(method)) if not one.is_abstract]
    kept = [one for details in bodies if details for one in details.keepable if one.subject == subject]
    if not kept:
        return None
    if_true = reduce(common_superclass, [one.if_true for one in kept])
    if_false = reduce(common_superclass, [one.if_false for one in kept])
    return Promise(subject, if_true, if_false, decides=if_true is not if_false)


def plain_promise(subject: int, state: Class) -> Promise:
    """Make the promise `⇓state`, without an `else`, about `RECEIVER` or the parameter at a position."""
    return Promise(subject, state, state, decides=False)


def add_promise(method: Method, decl: MethodDecl, promise: Promise) -> Action:
    """Make the action that writes a promise, in place of any that the method has about the same subject."""
    own = next((one for one in decl.promises if subject_of(method, one) == promise.subject), None)
    if own and own.otherwise:
        promise = promise._replace(decides=True)
        edits = [
            Edit(decl.place(own.target).span, promise.if_true.name),
            Edit(decl.place(own.otherwise).span, promise.if_false.name),
        ]
    elif own:
        classes = promise_text(method, promise._replace(subject=RECEIVER), arrow="")
        edits = [Edit(decl.place(own.target).span, classes)]
    else:
        last = decl.promises[-1] if decl.promises else decl.annotation
        text = f"{',' * bool(decl.promises)} {promise_text(method, promise, preferred_arrow(decl.source))}"
        edits = [Edit.insertion(decl, last.end if last else decl.parameters_end, text)]
    return Action(f"Let `{method}` promise `{promise_text(method, promise)}`", edits)
