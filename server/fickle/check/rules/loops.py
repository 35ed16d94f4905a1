"""Loops, their fixed points, and the jumps out of them."""

from __future__ import annotations

from dataclasses import replace

from ...syntax import nodes as n
from ..failures import expressions as failed
from ..model.proof import Role
from ..model.result import Change, Known, KnownClass
from ..model.subtyping import common_superclass
from ..model.types import BOOL, NEVER, VOID, Type
from .context import Context, Jumps, LastTurn, Way, rule
from .control import is_literal_true, scoped
from .flow import meet
from .known import joined_variable
from .outcomes import outcomes
from .premises import expect

_PLAIN_TURNS = 2
"""After so many turns, copies between variables are followed to their end at once."""


@rule("loop")
def loop(c: Context, node: n.Loop) -> Type:
    """The head has the least fixed point over the entry, the body's end and each `continue`."""
    outer_jumps, outer_end, c.scope_end = c.jumps, c.scope_end, node.end
    hidden = c.hidden_by(node.initializer)
    if node.initializer:
        c.type_of(node.initializer)
    # An outer loop may come here again. Going on from the last fixed point keeps nesting cheap.
    head, last = (c.this, c.known), c.loop_heads.get(node)
    head, exits = _fixed_point(c, node, meet(c, [head, last], Change.LOOP, node) if last else head)
    c.this, c.known = meet(c, exits, Change.JOIN, node) if exits else head
    c.restore_locals(hidden)
    c.jumps, c.scope_end = outer_jumps, outer_end
    return VOID if exits else NEVER


def _fixed_point(c: Context, node: n.Loop, head: Way) -> tuple[Way, list[Way]]:
    """The classes at the head and on the ways out. A turn that an outer loop repeats is not typed again."""
    reported, mark, last = len(c.diagnostics), len(c.contributions), c.last_turns.get(node)
    premises = c.proof.premises if c.proof else []
    noted, turns = len(premises), 0

    def start() -> object:
        this, known = head
        return mark, c.epoch, _classes(head), this and this.node, known and [k.node for k in known.values()]

    if last and last.start == start():
        c.diagnostics += last.diagnostics
        c.contributions += last.contributions
        premises += last.premises
        return head, last.exits
    outward = c.jumps and c.jumps.count()
    while True:
        turns += 1
        follows_copies = turns > _PLAIN_TURNS and head[1]
        if follows_copies:
            head = head[0], {x: replace(state, covers=(), learnt=None) for x, state in head[1].items()}
            c.epoch += 1
        c.this, c.known = head
        exits, back = _one_turn(c, node)
        grown = meet(c, [head, *back], Change.LOOP, node)
        if _classes(grown) == _classes(head):
            break
        if follows_copies:
            grown = grown[0], _through_copies(node, head[1], grown[1])
        head = c.loop_heads[node] = grown
        del c.diagnostics[reported:], c.contributions[mark:], premises[noted:]
    # The classes in `grown` are the head's, but it also shows an outer loop what this one copies.
    exits = [(this, grown[1] if known is head[1] else known) for this, known in exits]
    if c.jumps and c.jumps.count() == outward:
        c.last_turns[node] = LastTurn(
            start(), c.diagnostics[reported:], c.contributions[mark:], exits, premises[noted:]
        )
    return head, exits


def _classes(way: Way) -> object:
    this, known = way
    variables = {x: (k.cls, k.meant, k.is_unsure) for x, k in known.items()} if known else None
    return this and (this.cls, this.meant, this.is_unsure), variables


def _through_copies(node: n.Loop, head: Known, grown: Known) -> Known:
    """What later turns would add to `grown` by copying alone: `a := b; b := c; …` takes a turn a link."""
    covered_by: dict[KnownClass, list[KnownClass]] = {}
    pending = [*grown.values()]
    for state in pending:
        for part in state.covers:
            if part not in covered_by:
                pending.append(part)
            covered_by.setdefault(part, []).append(state)
    classes = {state: state.cls for state in pending}
    known = dict(grown)
    rising = [(head[local], state.cls) for local, state in grown.items() if state is not head[local]]
    for state, cls in rising:
        was = classes[state]
        if state.learnt and not cls.is_subclass_of(state.learnt):
            cls = state.learnt
        cls = classes[state] = common_superclass(was, cls)
        if cls is not was:
            rising += [(above, cls) for above in covered_by.get(state, ())]
            local = state.variable
            if local and grown.get(local) is state:
                ways = [state, replace(state, cls=cls, meant=cls, change=Change.LOOP, node=node, callee=None)]
                known[local] = joined_variable(local, ways, Change.LOOP, node)
                rising.append((head[local], known[local].cls))
    return known


def _one_turn(c: Context, node: n.Loop) -> tuple[list[Way], list[Way]]:
    """The ways out of the loop, and the ways back to its head.

    A jump in the condition or the update belongs to the loop around this one.
    """
    exits: list[Way] = []
    if node.condition:
        expect(c, node.condition, BOOL, Role.CONDITION)
        (c.this, c.known), failed_condition = outcomes(c, node.condition)
        if not is_literal_true(node.condition):
            exits.append(failed_condition)
    jumps: Jumps[Way] = Jumps()
    outer = c.jumps
    c.jumps = jumps
    ends = scoped(c, node.body) is not NEVER
    c.jumps = outer
    back = [*jumps.continues, (c.this, c.known)] if ends else jumps.continues
    if node.update:
        if back:
            c.this, c.known = meet(c, back, Change.JOIN, node)
        c.type_of(node.update)
        back = back and [(c.this, c.known)]
    return exits + jumps.breaks, back


@rule("break")
def break_(c: Context, node: n.Break) -> Type:
    if c.jumps is None:
        c.fail(failed.JumpOutsideLoop(node))
    else:
        c.jumps.breaks.append((c.this, c.known))
    return NEVER


@rule("continue")
def continue_(c: Context, node: n.Continue) -> Type:
    if c.jumps is None:
        c.fail(failed.JumpOutsideLoop(node))
    else:
        c.jumps.continues.append((c.this, c.known))
    return NEVER
