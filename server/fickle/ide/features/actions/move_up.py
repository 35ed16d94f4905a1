"""Move a member up to a superclass, or out of its StateJ state. The title says what that changes."""

from __future__ import annotations

from ....check.model.symbols import Class, Field, Method
from ....source.dialect import Dialect
from ....source.wording import quoted
from ....syntax import nodes as n
from ....syntax.declarations import Decl, FieldDecl, MethodDecl
from ...records import Action, Edit
from ...support.cursor import Cursor, whole
from ...support.families import kin
from .members import append_members
from .moving import cut, merged, words

Member = Field | Method


def move_up_at(cursor: Cursor) -> list[Action]:
    """For the member whose declared name is at the cursor."""
    member = cursor.symbol()
    if not isinstance(member, Member) or member.decl is not cursor.decl or cursor.node is None:
        return []
    if member.span != cursor.span(cursor.node):
        return []
    if isinstance(member, Method) and member.state:
        return _out_of_state(member)
    return move_up(cursor, member, member.owner.superclass) if member.owner.superclass else []


def move_up(cursor: Cursor, member: Member, goal: Class) -> list[Action]:
    """With the members on the way up that it uses."""
    moved = _with_needs(cursor, member, goal)
    if goal.decl is None or not all(_keeps_its_meaning(one, goal) for one in moved):
        return []
    # Fields that are declared together move together.
    decls = list(dict.fromkeys(one.decl for one in moved if one.decl))
    removals: list[Edit] = []
    blocks, fields = [], []
    for decl in decls:
        copies = [_cut(one) for one in (decl, *_repeats(decl, goal))]
        removals += [edit for edit, _ in copies]
        blocks.append(merged([lines for _, lines in copies]))
        fields += [one.name.text for one in decl.declarators] if isinstance(decl, FieldDecl) else []
    added = append_members(goal.decl, blocks, is_verbatim=True)
    title = f"Move {quoted(dict.fromkeys([*(one.name for one in moved), *fields]))} up to `{goal.name}`"
    if fields and member.owner.is_state and not goal.is_state:
        title += f", where `⇓` no longer resets {quoted(fields)}"
    return [Action(title, [*removals, *added])] if added else []


def _out_of_state(method: Method) -> list[Action]:
    if len(kin(method)) > 1 or not (method.decl and method.owner.decl):
        return []
    removal, lines = _cut(method.decl)
    added = append_members(method.owner.decl, [lines], is_verbatim=True)
    title = f"Move `{method.name}` up to `{method.owner.name}`, where it no longer waits for `{method.state}`"
    return [Action(title, [removal, *added])] if added else []


def _with_needs(cursor: Cursor, member: Member, goal: Class) -> list[Member]:
    found = [member]
    for one in found:
        details = cursor.view.program.details(one) if isinstance(one, Method) and one.decl else None
        for used in details.targets.values() if details else ():
            if isinstance(used, Member) and used not in found and member.owner.is_subclass_of(used.owner):
                is_there = (
                    goal.find_field(used.name) if isinstance(used, Field) else goal.find_method(used.name)
                )
                if not is_there and not (isinstance(used, Method) and used.is_constructor):
                    found.append(used)
    return found


def _keeps_its_meaning(member: Member, goal: Class) -> bool:
    decl, here, there = member.decl, member.owner.scope, goal.scope
    if not isinstance(decl, FieldDecl | MethodDecl) or not (here and there and member.owner.decl):
        return False
    if (
        member.owner.decl.syntax_errors()
        or member.name == "print"
        or isinstance(there.resolve(member.name), Class)
    ):
        return False
    if isinstance(member, Method):
        if member.is_constructor or member.state or member.overridden():
            return False
        if decl.source.dialect is Dialect.STATEJ and goal.kind != member.owner.kind:
            return False  # It would no longer take the lock.
        if member.is_private or any(isinstance(node, n.SuperCall) for node in decl.nodes()):
            return False
    names = {node.text for node in decl.nodes() if isinstance(node, n.Name)}
    return all(there.resolve(name) is cls for name in names if isinstance(cls := here.resolve(name), Class))


def _repeats(decl: Decl, goal: Class) -> list[Decl]:
    """The same fields in other classes below, which would clash."""
    if not isinstance(decl, FieldDecl):
        return []
    others = [one for cls in goal.descendants() if cls.decl for one in cls.decl.members if one is not decl]
    same = words(whole(decl))
    return [one for one in dict.fromkeys(others) if isinstance(one, FieldDecl) and words(whole(one)) == same]


def _cut(decl: Decl) -> tuple[Edit, list[str]]:
    return cut(whole(decl), decl.owner.base)
