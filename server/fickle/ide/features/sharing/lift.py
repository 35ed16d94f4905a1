"""Move a member up to the parent, with the copies that its siblings repeat; and create a missing one."""

from __future__ import annotations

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
from ..actions.moving import cut, merged, words


def move_up(program: Program, offset: int) -> list[Action]:
    """For the member whose declared name is at the offset."""
    members = (one for entity in program.entities.written for one in entity.declared)
    member = next((one for one in members if one.decl.name.start <= offset <= one.decl.name.end), None)
    goal = member.owner.parent if member else None
    if not (member and goal) or program.errors or program.file.errors or member.name in goal.members:
        return []
    if any(isinstance(one, t.OverriddenCall) for one in getattr(member.decl, "statements", ())):
        return []
    same = words(member.decl.span)
    copies = [one for child in goal.children for one in child.declared if words(one.decl.span) == same]
    cuts = [cut(one.decl.span, one.owner.decl.body.start) for one in copies]
    edits = [*(edit for edit, _ in cuts), *_append(goal, merged([lines for _, lines in cuts]))]
    title = f"Move `{member.name}` up from {quoted(one.owner for one in copies)} to `{goal}`"
    title += _consequence(program, member, copies, goal)
    return [Action(title, edits)] if _error_count(program, edits) == 0 else []


def _consequence(program: Program, member: Member, copies: list[Member], goal: Entity) -> str:
    if not isinstance(member, Field):
        return ""
    owners = {one.owner for one in copies}
    gaining = [one for one in (goal, *goal.children) if one not in owners]
    is_merged = program.core is Core.DELEGATION or (member.decl.marker is not None and len(copies) > 1)
    return ", where all share one value" * is_merged + f"; {quoted(gaining)} will have it too"


def creations(program: Program, start: int, end: int) -> list[Action]:
    """For the first name in a range that its holder lacks."""
    errors = [one.settled() for one in program.errors if one.span.start <= end and start <= one.span.end]
    unknown = [one for one in errors if one.code in (Code.UNKNOWN_MEMBER, Code.UNKNOWN_NAME)][:1]
    return [action._replace(fixes=one) for one in unknown for action in _create(program, one.span)]


def _create(program: Program, name: Span) -> list[Action]:
    owned = [(entity, one) for entity in program.entities.written for one in entity.statements()]
    owned += [(program.first, one) for one in program.file.main] if program.first else []
    for receiver, statement in owned:
        if not isinstance(statement, t.Call | t.Assign):
            continue
        paths = [statement.path] if isinstance(statement, t.Call) else [statement.target, statement.value]
        for path, other in zip(paths, reversed(paths), strict=True):
            if isinstance(path, t.Path) and path.name.span == name and (goal := holder_type(path, receiver)):
                of = _type(program, other, receiver)
                new = f"{name.text}() {{ }}" if isinstance(statement, t.Call) else of and f"{of} {name.text}"
                edits = _append(goal, [new]) if new else []
                if edits and _error_count(program, edits) < len(program.errors):
                    return [Action(f"Create `{new}` in `{goal}`", edits)]
    return []


def _type(program: Program, value: t.Node | None, receiver: Entity) -> Entity | None:
    if isinstance(value, t.Path):
        holder = holder_type(value, receiver)
        field = holder.field(value.name.text) if holder else None
        return field.type if field else None
    return program.entities.named.get(value.entity.text) if isinstance(value, t.Create) else receiver


def _append(entity: Entity, lines: list[str]) -> list[Edit]:
    body = entity.decl.body.span
    source, text = body.source, body.source.text
    tokens = [token for token in scan(text.data, body.start, body.end) if not token.is_comment]
    if entity.decl.is_broken or len(tokens) < 2:
        return []
    last, brace = tokens[-2], body.end - 1
    edits = [] if last.text in "{};" else [Edit(Span(source, last.end, last.end), ";")]
    outer = margin(text, entity.decl.start)
    new = "".join(f"{text.newline}{outer}{indent_unit(text)}{line}".rstrip(" \t") for line in lines)
    start = len(text.data[:brace].rstrip())
    if edits and start == last.end:
        edits, new = [], ";" + new
    return [*edits, Edit(Span(source, start, brace), new + text.newline + outer)]


def _error_count(program: Program, edits: list[Edit]) -> int:
    file = SharingFile(program.file.path, edited(program.file.text, edits))
    return len(file.errors) + len(Program(file).errors)
