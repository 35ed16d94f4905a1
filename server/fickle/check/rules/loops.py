"""The rules for loops, `break` and `continue`.

A *way* is one path of control, and a `Way` is what is known on it: the class of `this`, and the known class
K(x) and the origins of each variable. A loop's *head* is the point before its condition, where the way in
meets the ways back. What is known there must hold on all of them. So the loop is typed once, which is a
*turn*, and the ways back are joined into the head. That is repeated until the head stops growing. Only the
last turn's errors and effect are kept. For example, where `Ready` and `Capped` are states of `Pen`, and each
variable was declared by `var x := new Ready`:

    while (more) { a := b; b := c; c := d; d := e; e := new Capped }

| turn | a `Pen` at the head | a `Pen` after joining the way back |
|---|---|---|
| 1 | none | e |
| 2 | e | d, e |
| 3 | d, e | c, d, e, and by following copies a and b |
| 4 | all | all, so this is the last turn |

Such a chain of copies would take a turn for each link. But each `KnownClass` of a variable lists the
`sources` that it was computed from: after `a := b`, the source of K(a) is K(b). From the third turn on,
`_through_copies` passes each widening along those links at once. Origins have such links too.

An outer loop types its inner loops again in each of its own turns, which could take exponential time. So an
inner loop goes on from the head that it reached before (`Context.loop_heads`). If that head is unchanged, its
last turn is replayed without being typed (`Context.last_turns`).
"""

from __future__ import annotations

from dataclasses import replace
from itertools import count

from ...syntax import nodes as n
from ..failures import expressions as failed
from ..model.origins import Held
from ..model.proof import Role
from ..model.result import Change, KnownClass, KnownVariables
from ..model.subtyping import common_superclass
from ..model.types import BOOL, NEVER, VOID, Type
from .context import Context, Jumps, LastTurn, Way
from .control import is_literal_true, scoped
from .flow import meet
from .known import joined_variable
from .origins import origins_through_copies
from .outcomes import outcomes
from .premises import expect

_PLAIN_TURNS = 2
"""After this many turns, copies between variables are followed to their end at once."""


def loop(c: Context, node: n.Loop) -> Type:
    """(loop) types `while` and `for`, whose condition must be a `bool`.

    What is known at the head is the least fixed point over the entry, the body's end and each `continue`.
    Afterwards it is the join of the failed condition and each `break`. The type is `void`, or *never* if
    there is no way out.
    """
    outer_jumps, outer_end, c.scope_end = c.jumps, c.scope_end, node.end
    hidden = c.hidden_by(node.initializer)
    if node.initializer:
        c.type_of(node.initializer)
    # An outer loop may come here again. Going on from the last fixed point keeps nesting cheap.
    head = c.way
    if node in c.loop_heads:
        head = meet(c, [head, c.loop_heads[node]], Change.LOOP, node)
    head, exits = _fixed_point(c, node, head)
    c.way = meet(c, exits, Change.JOIN, node) if exits else head
    c.restore_locals(hidden)
    c.jumps, c.scope_end = outer_jumps, outer_end
    return VOID if exits else NEVER


def _fixed_point(c: Context, node: n.Loop, head: Way) -> tuple[Way, list[Way]]:
    """Type turns of a loop until its head stops growing. Give that head, and the ways out of the loop."""
    premises = c.proof.premises if c.proof else []
    reported, mark, noted = len(c.diagnostics), len(c.contributions), len(premises)
    last = c.last_turns.get(node)
    if last and last.start == _start_of_turn(head, mark):
        c.diagnostics += last.diagnostics
        c.contributions += last.contributions
        premises += last.premises
        return head, last.exits
    outer_jumps = c.jumps and c.jumps.count()
    this, known, held = head
    for turn in count(1):
        follows_copies = turn > _PLAIN_TURNS and (known or held)
        if follows_copies:
            # The links must lead back to this head and no further, in inner loops too.
            known = {x: replace(one, sources=(), learnt_bound=None) for x, one in known.items()}
            held = {x: Held(one.origins) for x, one in held.items()}
            c.last_turns.clear()
        c.way = head = this, known, held
        exits, back = _one_turn(c, node)
        grown_this, grown, grown_held = meet(c, [head, *back], Change.LOOP, node)
        if _knowledge((grown_this, grown, grown_held)) == _knowledge(head):
            break
        this, known = grown_this, _through_copies(node, known, grown) if follows_copies else grown
        held = origins_through_copies(held, grown_held) if follows_copies else grown_held
        c.loop_heads[node] = this, known, held
        del c.diagnostics[reported:], c.contributions[mark:], premises[noted:]
    # The classes in `grown` are the head's, but it also shows an outer loop what this one copies.
    exits = [
        (of_this, grown if classes is known else classes, grown_held if origins is held else origins)
        for of_this, classes, origins in exits
    ]
    # A replay would lose any jump that the condition or the update makes to the outer loop.
    if c.jumps and c.jumps.count() == outer_jumps:
        c.last_turns[node] = LastTurn(
            start=_start_of_turn(head, mark), diagnostics=c.diagnostics[reported:],
            contributions=c.contributions[mark:], exits=exits, premises=premises[noted:],
        )  # fmt: skip
    return head, exits


def _start_of_turn(head: Way, mark: int) -> object:
    """Give what a turn depends on, as a value to compare: the classes at the head, and what caused them.

    `mark`, the number of contributions before the turn, counts too, since the turn's facts refer to it.
    """
    this, known, _ = head
    return (
        mark,
        _knowledge(head),
        this and this.changed_at,
        known and [one.changed_at for one in known.values()],
    )


def _knowledge(way: Way) -> object:
    """Give what is known of `this` and the variables, without the causes, as a value to compare."""
    this, known, held = way
    variables = (
        {x: (one.cls, one.cls_ignoring_calls, one.follows_error) for x, one in known.items()}
        if known
        else None
    )
    origins = {x: one.origins for x, one in held.items()} if held else None
    return this and (this.cls, this.cls_ignoring_calls, this.follows_error), variables, origins


def _through_copies(node: n.Loop, head: KnownVariables, grown: KnownVariables) -> KnownVariables:
    """Give the head that later turns would reach by copying between variables alone.

    One turn has taken K from `head` to `grown`. The next would start from `grown`, so all that this turn
    computed from a variable's class at the head widens as that class did, and so on round the loop.
    """
    computed_from: dict[KnownClass, list[KnownClass]] = {}
    linked = [*grown.values()]
    for one in linked:
        for source in one.sources:
            if source not in computed_from:
                linked.append(source)
            computed_from.setdefault(source, []).append(one)
    widened = {one: one.cls for one in linked}
    known = dict(grown)
    to_widen = [(head[local], one.cls) for local, one in grown.items() if one is not head[local]]
    for one, cls in to_widen:
        was = widened[one]
        if one.learnt_bound and not cls.is_subclass_of(one.learnt_bound):
            cls = one.learnt_bound
        cls = widened[one] = common_superclass(was, cls)
        if cls is not was:
            to_widen += [(later, cls) for later in computed_from.get(one, ())]
            local = one.variable
            if local and grown.get(local) is one:
                ways = [
                    one,
                    replace(
                        one,
                        cls=cls,
                        cls_ignoring_calls=cls,
                        change=Change.LOOP,
                        changed_at=node,
                        callee=None,
                        alias=None,
                    ),
                ]
                known[local] = joined_variable(local, ways, Change.LOOP, node)
                to_widen.append((head[local], known[local].cls))
    return known


def _one_turn(c: Context, node: n.Loop) -> tuple[list[Way], list[Way]]:
    """Type a loop's condition, body and update once. Give the ways out of it, and the ways back to its head.

    A jump in the condition or the update belongs to the loop around this one.
    """
    exits: list[Way] = []
    if node.condition:
        expect(c, node.condition, BOOL, Role.CONDITION)
        c.way, failed_condition = outcomes(c, node.condition)
        if not is_literal_true(node.condition):
            exits.append(failed_condition)
    jumps: Jumps[Way] = Jumps()
    outer = c.jumps
    c.jumps = jumps
    ends = scoped(c, node.body) is not NEVER
    c.jumps = outer
    back = [*jumps.continues, c.way] if ends else jumps.continues
    if node.update:
        if back:
            c.way = meet(c, back, Change.JOIN, node)
        c.type_of(node.update)
        back = back and [c.way]
    return exits + jumps.breaks, back


def jump(c: Context, node: n.Break | n.Continue) -> Type:
    """(break) and (continue) type a jump as *never*. It must be in a loop, which is told what is known."""
    if c.jumps is None:
        c.fail(failed.JumpOutsideLoop(node))
    else:
        ways = c.jumps.breaks if isinstance(node, n.Break) else c.jumps.continues
        ways.append(c.way)
    return NEVER
