"""Extracts an expression to a new local, which is declared where the expression's members still exist.

That is before the expression's own statement or, if a `⇓` or a call has taken a member away, before the
nearest statement at which the member is there. The expression then runs ahead of the code in between, which
it is said to *cross*:

    this⇓B; print(n)    becomes    int oldN := n; this⇓B; print(oldN)

If crossing may change the value, or the order in which things happen, the title says so. Nothing is offered
where an expression that acts would run more or less often, where a loop would no longer see a change, or
where a variable that the expression reads is assigned or not yet declared.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from ....check.model.result import KnownClass, KnownVariables
from ....check.model.symbols import Class, Field, Local, Method
from ....check.model.types import ERROR, NEVER, NULL, VOID, Type
from ....check.statej.selection import states_of
from ....source.dialect import Dialect
from ....source.place import Span
from ....source.wording import shortened
from ....syntax import nodes as n
from ...records import Action, Edit
from ...support.cursor import Cursor, nodes_at, receiver_of
from .footprint import footprint
from .statements import Statement, from_body, statement_at

_LONGEST_QUOTE = 30


class _Place(NamedTuple):
    """A statement before which an expression could be evaluated, and what lies between the two."""

    statement: Statement
    crossed: list[n.Node]
    is_conditional: bool
    """The expression may be skipped, or has handlers around it that the place lacks."""
    is_repeated: bool


class _Move(NamedTuple):
    """A way to evaluate an expression earlier, and what that may change."""

    statement: Statement
    misses_changes: bool
    reorders: bool


class _Need(NamedTuple):
    """A member that must exist, of a variable or, if that is None, of `this`."""

    variable: Local | None
    member: Field | Method

    def is_met(self, this: KnownClass | None, variables: KnownVariables) -> bool:
        """Whether the member exists where this much is known of `this` and the variables."""
        member, known = self.member, variables.get(self.variable) if self.variable else this
        cls = known.cls if known else self.variable and self.variable.type
        if not isinstance(cls, Class):
            return False
        if isinstance(member, Field) and member.is_attribute and known and known.states is not None:
            states = [state for one in (cls, *cls.descendants()) for state in states_of(one).values()]
            return known.states <= {state.name for state in states if member.name in dict(state.attributes)}
        return (cls.find_field if isinstance(member, Field) else cls.find_method)(member.name) is not None


def copy_lost_member(cursor: Cursor) -> list[Action]:
    """Offer to copy the field or the call's result that is named at the cursor, before its member is lost.

    The other reads of a field that the same copy serves just as well use it too.
    """
    use = cursor.member_use or cursor.node
    move = _move(cursor, use) if use and _lost_members(cursor, use) else None
    if not (use and move):
        return []
    uses = [use]
    if not isinstance(use, n.Call):
        needs = _lost_members(cursor, use)
        reads = [one for one in cursor.facts if isinstance(one, n.Name | n.FieldAccess) and one is not use]
        uses += [one for one in reads if _lost_member(cursor, one) in needs and _move(cursor, one) == move]
    return [_extraction(cursor, uses, move)]


def extract_selection(cursor: Cursor, end: int) -> list[Action]:
    """Offer to extract the expression that starts at the cursor and ends at the offset `end` of the file."""
    selected = (cursor.offset, end - cursor.decl.base)
    found = [node for node in cursor.path if (node.start, node.end) == selected and node in cursor.facts]
    move = _move(cursor, found[-1]) if found else None
    return [_extraction(cursor, found[-1:], move)] if move else []


def _lost_member(cursor: Cursor, use: n.Node) -> _Need | None:
    """Give the member of `this` or of a variable that `use` names, if it may be missing there."""
    fact = cursor.facts.get(use)
    member = cursor.targets.get(use.name if isinstance(use, n.Call | n.FieldAccess) else use)
    if not (fact and isinstance(member, Field | Method)) or isinstance(
        use, n.NewObject | n.SuperCall | n.Spawn
    ):
        return None
    receiver = n.without_parens(written) if (written := receiver_of(use)) else None
    variable = cursor.targets.get(receiver) if receiver else None
    if isinstance(variable, Local):
        need = _Need(variable, member)
    elif fact.before and (receiver is None or isinstance(receiver, n.This)):
        need = _Need(None, member)
    else:
        return None
    return None if need.is_met(fact.before, fact.known_before) else need


def _lost_members(cursor: Cursor, expression: n.Node) -> list[_Need]:
    """List the members of `this` and of variables that an expression uses where they may be missing."""
    return [need for node in n.walk(expression) if (need := _lost_member(cursor, node))]


def _move(cursor: Cursor, expression: n.Node) -> _Move | None:
    """Find where to evaluate an expression, and what that changes. Give None if it must stay where it is."""
    details, fact = cursor.details, cursor.facts.get(expression)
    path = from_body(cursor.decl, nodes_at(cursor.decl, expression.start))
    if not (details and fact and expression in path[1:]) or fact.type in (VOID, NULL, NEVER, ERROR):
        return None
    path = path[: path.index(expression) + 1]
    if isinstance(path[-2], n.Assign | n.Update) and path[-2].target is expression:
        return None
    needs = _lost_members(cursor, expression)
    for place in _places(cursor, path):
        there = cursor.facts.get(place.statement.node)
        if there and all(need.is_met(there.before, there.known_before) for need in needs):
            break
    else:
        return None
    own, crossed = (
        footprint(cursor.view, details, [expression]),
        footprint(cursor.view, details, place.crossed),
    )
    variables = {one for one in own.reads if isinstance(one, Local)}
    if own.jumps or variables & crossed.writes:
        return None
    if any(place.statement.node.start <= one.node.start < expression.start for one in variables):
        return None
    misses_changes = bool(own.reads & crossed.writes) or (crossed.waits and bool(own.reads - variables))
    if (misses_changes and place.is_repeated) or (own.acts and (place.is_conditional or crossed.jumps)):
        return None
    reorders = own.acts and (crossed.acts or bool(own.writes & crossed.reads))
    return _Move(place.statement, misses_changes=misses_changes, reorders=reorders)


def _places(cursor: Cursor, path: list[n.Node]) -> Iterator[_Place]:
    """Yield the places in the same thread that every run passes on its way to the end of `path`.

    The nearest comes first. Each shares its list of crossed code with the next, which extends it.
    """
    crossed: list[n.Node] = []
    is_conditional = is_repeated = False
    for index in reversed(range(1, len(path))):
        parent, node = path[index - 1], path[index]
        statement = statement_at(cursor.decl, path, index)
        if statement:
            yield _Place(statement, crossed, is_conditional, is_repeated)
        siblings = n.children(parent)
        earlier = siblings[: siblings.index(node)]
        if isinstance(parent, n.Spawn):
            return
        if isinstance(parent, n.Loop) and node is not parent.initializer:
            crossed.append(parent)
            is_conditional = is_repeated = True
        elif isinstance(parent, n.If) and node is not parent.condition:
            crossed.append(parent.condition)
            is_conditional = True
        elif statement:
            for one in reversed(earlier):
                crossed.append(one)
                yield _Place(statement._replace(node=one), crossed, is_conditional, is_repeated)
        else:
            crossed += earlier
            is_lazy = (
                isinstance(parent, n.Binary) and parent.operator in ("&&", "||") and node is parent.right
            )
            is_conditional |= is_lazy or isinstance(parent, n.Try)


def _extraction(cursor: Cursor, uses: list[n.Node], move: _Move) -> Action:
    """Make the action that declares a local with the value of the first of `uses`, and puts it for each."""
    value, is_lost = n.without_parens(uses[0]), bool(_lost_members(cursor, uses[0]))
    name, written = _fresh_name(cursor, value, is_lost), cursor.span(value)
    declared = _type_text(cursor, cursor.facts[uses[0]].type)
    edits = move.statement.precede(f"{declared} {name} {_assignment_mark(written)} {written.text}")
    edits += [_replacement(cursor.span(use), name) for use in uses]
    title = f"Extract `{_quote(written)}` to a local"
    if is_lost:
        title = f"Copy `{_quote(written)}` to a local before `{_quote(cursor.span(move.statement.node))}`"
    if move.reorders:
        title += ", so that it runs earlier"
    if move.misses_changes:
        title += " and may miss later changes" if move.reorders else ", so that it may miss later changes"
    return Action(title, edits)


def _fresh_name(cursor: Cursor, value: n.Node, is_lost: bool) -> str:
    """Choose a name that the body does not use, so that the new local can hide or clash with nothing."""
    named = value.name if isinstance(value, n.Call | n.FieldAccess) else value
    stem = "value"
    if isinstance(named, n.Name) and named.text:
        stem = f"old{named.text[0].upper()}{named.text[1:]}" if is_lost else f"{named.text}Value"
    taken = {node.text for node in cursor.decl.nodes() if isinstance(node, n.Name)}
    return next(name for number in count(1) if (name := f"{stem}{number if number > 1 else ''}") not in taken)


def _type_text(cursor: Cursor, of: Type) -> str:
    """Write the type of the new local. A state class is no legal type in Fickle, but `var` remembers it."""
    is_state = isinstance(of, Class) and of.is_state and cursor.view.file.dialect is Dialect.FICKLE
    return "var" if is_state else of.name


def _assignment_mark(within: Span) -> str:
    """Give `=` if the file assigns only with that, and otherwise give `:=`."""
    data = within.source.text.data
    return "=" if b" = " in data and b":=" not in data else ":="


def _replacement(span: Span, name: str) -> Edit:
    """Put a name in the place of `span`, with a space where it would run into a word, as in `return(x)`."""
    data = span.source.text.data
    before, after = data[span.start - 1 : span.start].isalpha(), data[span.end : span.end + 1].isalpha()
    return Edit(span, " " * before + name + " " * after)


def _quote(span: Span) -> str:
    """Give code on one line for a title, cut short if it is long."""
    return shortened(re.sub(r"\s+", " ", span.text), _LONGEST_QUOTE)
