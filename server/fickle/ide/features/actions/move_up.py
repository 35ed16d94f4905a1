"""Moving a member up to a superclass, or out of its StateJ state.

The action's title says what will run differently. `goal` is the class that the member moves to.
"""

from __future__ import annotations

from ....check.model.symbols import Class, Field, Method
from ....source.dialect import Dialect
from ....source.wording import quoted
from ....syntax import nodes as n
from ....syntax.declarations import Decl, FieldDecl, MethodDecl
from ...records import Action, Edit
from ...support.cursor import Cursor, span_of
from ...support.families import linked_symbols
from .consequences import waiting_clause
from .members import append_members
from .moving import cut_member, merged_copies, words

Member = Field | Method


def move_up_at(cursor: Cursor) -> list[Action]:
    """Offer to move the member whose declared name is at the cursor to its superclass or out of its state."""
    member = cursor.symbol()
    if not isinstance(member, Member) or member.decl is not cursor.decl or cursor.node is None:
        return []
    if member.span != cursor.span(cursor.node):
        return []
    if isinstance(member, Method) and member.state:
        return _move_out_of_state(member)
    return move_up(cursor, member, member.owner.superclass) if member.owner.superclass else []


def move_up(cursor: Cursor, member: Member, goal: Class) -> list[Action]:
    """Offer to move a member to `goal`, with the members that it needs, if each keeps its meaning there.

    Equal fields of other classes below `goal` are removed, and their comments are kept.
    """
    moved = _with_dependencies(cursor, member, goal)
    if goal.decl is None or not all(_keeps_its_meaning(one, goal) for one in moved):
        return []
    # Fields that are declared together move together.
    decls = list(dict.fromkeys(one.decl for one in moved if one.decl))
    removals: list[Edit] = []
    blocks, reset_fields = [], []
    state_decls = {cls.decl for cls in goal.descendants() if cls.is_state}
    for decl in decls:
        equals = [decl, *_equal_fields(decl, goal)]
        copies = [_cut(one) for one in equals]
        removals += [edit for edit, _ in copies]
        blocks.append(merged_copies([lines for _, lines in copies]))
        if not goal.is_state and any(one.owner in state_decls for one in equals):
            reset_fields += _field_names(decl)
    fields = [name for decl in decls for name in _field_names(decl)]
    added = append_members(goal.decl, blocks, is_verbatim=True)
    title = f"Move {quoted(dict.fromkeys([*(one.name for one in moved), *fields]))} up to `{goal.name}`"
    if reset_fields:
        title += f", where `⇓` no longer resets {quoted(reset_fields)}"
    title += waiting_clause(goal, [one.name for one in moved if isinstance(one, Method)])
    return [Action(title, [*removals, *added])] if added else []


def _move_out_of_state(method: Method) -> list[Action]:
    """Offer to make a method of one StateJ state a method of its class, unless it has other bodies."""
    if len(linked_symbols(method)) > 1 or not (method.decl and method.owner.decl):
        return []
    removal, lines = _cut(method.decl)
    added = append_members(method.owner.decl, [lines], is_verbatim=True)
    title = f"Move `{method.name}` up to `{method.owner.name}`, where it no longer waits for `{method.state}`"
    return [Action(title, [removal, *added])] if added else []


def _with_dependencies(cursor: Cursor, member: Member, goal: Class) -> list[Member]:
    """List a member and all that must move with it.

    Those are the members of its class and that class's ancestors that it uses, directly or not, and that
    `goal` lacks.
    """
    found = [member]
    for one in found:
        details = cursor.view.program.details(one) if isinstance(one, Method) and one.decl else None
        for used in details.targets.values() if details else ():
            if isinstance(used, Member) and used not in found and member.owner.is_subclass_of(used.owner):
                found += [] if _is_reached_from(goal, used) else [used]
    return found


def _is_reached_from(goal: Class, used: Member) -> bool:
    """Whether code in `goal` that names a member would still get that member.

    A namesake in `goal` will do only if the member overrides it. A static or private one would run instead.
    """
    if isinstance(used, Field):
        return goal.find_field(used.name) is not None
    found = goal.find_method(used.name)
    if used.is_constructor or found is used:
        return True
    return found is not None and not (found.is_static or found.is_private)


def _field_names(decl: Decl) -> list[str]:
    return [one.name.text for one in decl.declarators] if isinstance(decl, FieldDecl) else []


def _keeps_its_meaning(member: Member, goal: Class) -> bool:
    """Whether a member can move to `goal` without changing what any name or call means.

    It cannot if its class has a syntax error, if its name would hide `print` or a class, or if a class name
    in it means something else there. Nor can a constructor, or a method that is private, overrides another,
    calls `super`, belongs to a StateJ state or would lose its lock.
    """
    decl, here, there = member.decl, member.owner.scope, goal.scope
    if not isinstance(decl, FieldDecl | MethodDecl) or not (here and there and member.owner.decl):
        return False
    would_hide_a_name = member.name == "print" or isinstance(there.resolve(member.name), Class)
    if would_hide_a_name or member.owner.decl.syntax_errors():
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


def _equal_fields(decl: Decl, goal: Class) -> list[Decl]:
    """List the other field declarations below `goal` with the same words as `decl`, which would clash with
    it.
    """
    if not isinstance(decl, FieldDecl):
        return []
    others = [one for cls in goal.descendants() if cls.decl for one in cls.decl.members if one is not decl]
    same = words(span_of(decl))
    return [
        one for one in dict.fromkeys(others) if isinstance(one, FieldDecl) and words(span_of(one)) == same
    ]


def _cut(decl: Decl) -> tuple[Edit, list[str]]:
    """Give the edit that removes a member with its comments, and the lines that were removed."""
    return cut_member(span_of(decl), decl.owner.base)
