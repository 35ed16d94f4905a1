"""The actions that add a member to an entity: moving one up from its children, and creating a missing one."""

from __future__ import annotations

from collections import Counter
from typing import assert_never

from ....sharing import tree as t
from ....sharing.cores import Core
from ....sharing.entities import Entity, Field, Member
from ....sharing.file import SharingFile
from ....sharing.program import Program
from ....sharing.rules import holder_type
from ....source.codes import Code
from ....source.place import Span
from ....source.wording import quoted
from ....syntax.tokens import scan
from ...records import Action, Edit
from ...support.draft import edited
from ..actions.members import indent_unit, margin
from ..actions.moving import cut_member, merged_copies, words


def move_up(program: Program, offset: int) -> list[Action]:
    """Offer to move the member whose declared name is at `offset` to the parent, with its siblings' copies.

    Nothing is offered if the file has or would have errors, if the parent has that name already, or if the
    member calls an overridden method.
    """
    members = (one for entity in program.entities.written for one in entity.declared)
    member = next((one for one in members if one.decl.name.start <= offset <= one.decl.name.end), None)
    goal = member.owner.parent if member else None
    if not (member and goal) or program.errors or program.file.errors or member.name in goal.members:
        return []
    if any(isinstance(one, t.OverriddenCall) for one in getattr(member.decl, "statements", ())):
        return []
    same = words(member.decl.span)
    copies = [one for child in goal.children for one in child.declared if words(one.decl.span) == same]
    cuts = [cut_member(one.decl.span, one.owner.decl.body.start) for one in copies]
    edits = [*(edit for edit, _ in cuts), *_append_member(goal, merged_copies([lines for _, lines in cuts]))]
    title = f"Move `{member.name}` up from {quoted(one.owner for one in copies)} to `{goal}`"
    title += _consequence(program, member, copies, goal)
    return [Action(title, edits)] if not _errors_after(program, edits) else []


def _consequence(program: Program, member: Member, copies: list[Member], goal: Entity) -> str:
    """Give the end of the title for moving a field: whether its values merge, and which entities gain it."""
    if not isinstance(member, Field):
        return ""
    owners = {one.owner for one in copies}
    gaining = [one for one in (goal, *goal.children) if one not in owners]
    is_merged = program.core is Core.DELEGATION or (member.decl.marker is not None and len(copies) > 1)
    return ", where all share one value" * is_merged + f"; {quoted(gaining)} will have it too"


def creations(program: Program, start: int, end: int) -> list[Action]:
    """Offer to create the member for the first error about an unknown name or member that touches a range."""
    errors = [one.settled() for one in program.errors if one.span.start <= end and start <= one.span.end]
    unknown = [one for one in errors if one.code in (Code.UNKNOWN_MEMBER, Code.UNKNOWN_NAME)][:1]
    return [action._replace(fixes=one) for one in unknown for action in _create_member(program, one.span)]


def _create_member(program: Program, name: Span) -> list[Action]:
    """Offer to declare the member that is used at `name`, if that mends errors and makes none.

    A call gets an empty method. A side of an assignment gets a field, with the type of the other side.
    """
    statements = [(entity, one) for entity in program.entities.written for one in entity.statements()]
    statements += [(program.first, one) for one in program.file.main] if program.first else []
    for receiver, statement in statements:
        sides = _sides(statement)
        for path, other in zip(sides, reversed(sides), strict=True):
            if isinstance(path, t.Path) and path.name.span == name and (goal := holder_type(path, receiver)):
                field_type = _value_type(program, other, receiver)
                field = f"{field_type} {name.text}" if field_type else None
                new = f"{name.text}() {{ }}" if isinstance(statement, t.MethodCall) else field
                edits = _append_member(goal, [new]) if new else []
                if edits and _errors_after(program, edits) < _errors(program):
                    return [Action(f"Create `{new}` in `{goal}`", edits)]
    return []


def _sides(statement: t.Statement) -> list[t.Path | t.Create | t.Receiver | None]:
    """List the parts of a statement that may name a missing member: a call's path, or both sides of `=`."""
    match statement:
        case t.MethodCall():
            return [statement.path]
        case t.Assign():
            return [statement.target, statement.value]
        case t.OverriddenCall():
            return []
    assert_never(statement)


def _value_type(
    program: Program, value: t.Path | t.Create | t.Receiver | None, receiver: Entity
) -> Entity | None:
    """Give the type of one side of an assignment that runs on `receiver`, or None if it is unknown."""
    match value:
        case t.Path():
            holder = holder_type(value, receiver)
            field = holder.field(value.name.text) if holder else None
            return field.type if field else None
        case t.Create():
            return program.entities.named.get(value.entity.text)
        case t.Receiver() | None:
            return receiver
    assert_never(value)


def _append_member(entity: Entity, lines: list[str]) -> list[Edit]:
    """Give the edits that add a member's lines at the end of an entity, or none if the entity is broken.

    A `;` is added after the member before it if that needs one.
    """
    body = entity.decl.body.span
    source, text = body.source, body.source.text
    tokens = [token for token in scan(text.data, body.start, body.end) if not token.is_comment]
    if entity.decl.is_broken or len(tokens) < 2:
        return []
    last, brace = tokens[-2], body.end - 1
    edits = [] if last.text in "{};" else [Edit.insertion(source, last.end, ";")]
    outer = margin(text, entity.decl.start)
    new = "".join(f"{text.newline}{outer}{indent_unit(text)}{line}".rstrip(" \t") for line in lines)
    start = len(text.data[:brace].rstrip())
    if edits and start == last.end:
        edits, new = [], ";" + new
    return [*edits, Edit(Span(source, start, brace), new + text.newline + outer)]


def _errors_after(program: Program, edits: list[Edit]) -> Counter[tuple[Code, str]]:
    """Give the errors that the file would have after some edits, by checking a copy of it."""
    return _errors(Program(SharingFile(program.file.path, edited(program.file.text, edits))))


def _errors(program: Program) -> Counter[tuple[Code, str]]:
    """Count a file's errors by their code and the text that they mark, which stay the same when it moves."""
    return Counter((error.code, error.span.text) for error in (*program.file.errors, *program.errors))
