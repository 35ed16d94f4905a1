"""Finds the writes that only delegation can express, and which therefore stop a translation.

Take `object P { P f }` and `object Q delegates P { }`, where both are cloned. Each clone of `P` has its own
`f`, while all clones of `Q` share the prototype's. No other core has a field that is shared for some objects
and not for others, and the difference shows once `f` is written through a `Q`.

To see which objects a write can go through, the entities that each field may hold are worked out first. That
ignores the order of the statements, so it may find a write that never happens.
"""

from __future__ import annotations

from collections import defaultdict
from typing import assert_never

from ..source.codes import Code
from ..source.diagnostic import Diagnostic, Related
from . import tree as t
from .cores import Core
from .entities import Entity, Field
from .program import Program

_Holdings = defaultdict[Field | None, set[Entity]]
"""The entities whose objects each field may hold."""


def delegated_writes(program: Program, code: Code) -> list[Diagnostic]:
    """Report under `code` each assignment that may write a cloned object's field through a descendant."""
    created = program.created
    if program.core is not Core.DELEGATION:
        return []
    cloned = {one for one in created if one.children and one.own_fields()}
    if not any(above in cloned for one in created if one.parent for above in one.parent.chain()):
        return []
    assignments = [(one, receiver) for receiver in created for one in _assignments(program, receiver)]
    holdings = _holdings(program, assignments)
    found: dict[t.Path, Diagnostic] = {}
    for assignment, receiver in sorted(assignments, key=lambda pair: (pair[0].start, pair[1].name)):
        path = assignment.target
        for through in sorted(_holders(path, receiver, holdings), key=str):
            field = through.field(path.name.text)
            if field and field.owner is not through and field.owner in cloned and path not in found:
                found[path] = _diagnostic(program, code, path, field, through)
    return list(found.values())


def _assignments(program: Program, receiver: Entity) -> list[t.Assign]:
    """List the assignments that can run on an object of `receiver`, the top-level ones if it is the first."""
    statements = [one for entity in receiver.chain() for one in entity.statements()]
    main = program.file.main if receiver is program.first else []
    return [one for one in (*statements, *main) if isinstance(one, t.Assign)]


def _holders(path: t.Path, receiver: Entity, holdings: _Holdings) -> set[Entity]:
    """Give the entities whose objects may be the holder of a path's last name, when it runs on `receiver`."""
    return set(holdings[receiver.field(path.holder.text)]) if path.holder else {receiver}


def _holdings(program: Program, assignments: list[tuple[t.Assign, Entity]]) -> _Holdings:
    """Work out which entities each field may hold, by going over the assignments until nothing is added.

    Each assignment comes with the entity of the receiver on which it runs.
    """
    holdings: _Holdings = defaultdict(set)

    def fields(path: t.Path, receiver: Entity) -> list[Field]:
        """List the fields that a path may denote, by what is known so far."""
        found = [one.field(path.name.text) for one in _holders(path, receiver, holdings)]
        return [field for field in found if field]

    has_grown = True
    while has_grown:
        has_grown = False
        for assignment, receiver in assignments:
            value = assignment.value
            if isinstance(value, t.Path):
                given = {one for field in fields(value, receiver) for one in holdings[field]}
            elif isinstance(value, t.Create):
                named = program.entities.named.get(value.entity.text)
                given = {named} if named else set()
            else:
                given = {receiver} if value is None or isinstance(value, t.Receiver) else assert_never(value)
            for field in fields(assignment.target, receiver):
                has_grown |= not given <= holdings[field]
                holdings[field] |= given
    return holdings


def _diagnostic(program: Program, code: Code, path: t.Path, field: Field, through: Entity) -> Diagnostic:
    """Make the report that `path` may write `field` through an object of the entity `through`."""
    owner, name = field.owner, field.name
    write = f"this may write the `{name}` of `{owner}` through `{through}`"
    message = f"{write}, which only delegation can express"
    notes = (
        f"Each clone of `{owner}` has its own `{name}`, while all that delegate to it share the prototype's.",
        f"If all are to share `{name}`, move it into an object that is never cloned.",
    )
    related = (program.first_creation(owner), program.first_creation(through))
    declared = Related(field.decl.name.span, f"`{name}` is declared here")
    return Diagnostic(code, path.span, message, related=(declared, *related), notes=notes)
