"""Sequences, branches, loops, jumps and `spawn`."""

from __future__ import annotations

from ...syntax import nodes as n
from ..failures import expressions as failed
from ..model import proof as p
from ..model.proof import Role
from ..model.result import Change, This
from ..model.subtyping import common_supertype
from ..model.tags import twins
from ..model.types import (
    BOOL,
    ERROR,
    NEVER,
    VOID,
    Type,
)
from .context import Context, Jumps, LastTurn, rule
from .flow import join
from .premises import expect, subtype


@rule("seq")
def seq(c: Context, node: n.Sequence) -> Type:
    """Each statement starts with the class of `this` that the one before left."""
    outer_end, c.scope_end = c.scope_end, node.end
    hidden = []
    found, ends = VOID, True
    for statement in node.statements:
        if isinstance(statement, n.Declaration):
            hidden += [(d.name.text, c.locals.get(d.name.text)) for d in statement.declarators]
        found = c.type_of(statement)
        ends = ends and found is not NEVER
    c.restore_locals(hidden)
    c.scope_end = outer_end
    return found if ends else NEVER


def scoped(c: Context, statement: n.Node) -> Type:
    """A branch or loop body. If it is a bare declaration, its locals end with it."""
    if isinstance(statement, n.Declaration):
        return seq(c, n.Sequence(statement.start, statement.end, [statement]))
    return c.type_of(statement)


@rule("cond", in_mcl="if")
def cond(c: Context, node: n.If) -> Type:
    """Both branches start with the class of `this` that the condition left, and it ends as c₁ ⊔ c₂."""
    expect(c, node.condition, BOOL, Role.CONDITION)
    after_condition = c.this
    ways = [(scoped(c, node.then), c.this)]
    c.this = after_condition
    ways.append((scoped(c, node.otherwise) if node.otherwise else VOID, c.this))
    found = branches_meet(c, node, ways)
    if c.scope.tag and c.is_mcl and (pair := twins(ways[0][0], ways[1][0])):
        c.fail(failed.BranchesOfTwoLoaders(node, pair))
        return ERROR
    if c.is_mcl and node in c.branch_types:
        c.fail(failed.BranchesDiffer(node, *c.branch_types[node]))
        return ERROR
    if node.otherwise:
        return found
    c.branch_types.pop(node, None)
    return VOID


def branches_meet(c: Context, node: n.Node, ways: list[tuple[Type, This | None]]) -> Type:
    """Join the type and the class of `this` over the branches that can end."""
    found = NEVER
    for branch, _ in ways:
        if branch is not found:
            c.read_ancestry(found, branch)
            common = common_supertype(found, branch)
            if common is VOID and found is not NEVER and branch is not NEVER:
                c.branch_types[node] = (found, branch)
            found = common
    if c.proof:
        c.proof.note(p.JoinedTypes(tuple(branch for branch, _ in ways), found))
    ending = [this for branch, this in ways if branch is not NEVER]
    c.this = join(c, ending or [this for _, this in ways], Change.JOIN, node)
    return found


@rule("loop")
def loop(c: Context, node: n.Loop) -> Type:
    """The class at the head is the least fixed point over the entry, the body's end and each `continue`."""
    outer_jumps, outer_end, c.scope_end = c.jumps, c.scope_end, node.end
    declared = node.initializer.declarators if isinstance(node.initializer, n.Declaration) else []
    hidden = [(d.name.text, c.locals.get(d.name.text)) for d in declared]
    if node.initializer:
        c.type_of(node.initializer)
    # An outer loop may come here again. Going on from the last fixed point keeps nesting cheap.
    known = c.loop_heads.get(node)
    head = join(c, [c.this, known], Change.LOOP, node) if known else c.this
    head, exits = _fixed_point(c, node, head)
    c.restore_locals(hidden)
    c.jumps, c.scope_end = outer_jumps, outer_end
    c.this = join(c, exits, Change.JOIN, node) if exits else head
    return VOID if exits else NEVER


def _fixed_point(c: Context, node: n.Loop, head: This | None) -> tuple[This | None, list[This | None]]:
    """The class at the head and on the ways out. A turn that an outer loop repeats is not typed again."""
    reported, mark, last = len(c.diagnostics), len(c.contributions), c.last_turns.get(node)
    premises = c.proof.premises if c.proof else []
    noted = len(premises)

    def start() -> object:
        return mark, head and (head.cls, head.meant, head.is_unsure, head.node)

    if last and last.start == start():
        c.diagnostics += last.diagnostics
        c.contributions += last.contributions
        premises += last.premises
        return head, last.exits
    outward = c.jumps and c.jumps.count()
    while True:
        c.this = head
        exits, back = _one_turn(c, node)
        grown = join(c, [head, *back], Change.LOOP, node)
        if head is None or grown is None or _same(grown, head):
            break
        head = c.loop_heads[node] = grown
        del c.diagnostics[reported:], c.contributions[mark:], premises[noted:]
    if c.jumps and c.jumps.count() == outward:
        c.last_turns[node] = LastTurn(
            start(), c.diagnostics[reported:], c.contributions[mark:], exits, premises[noted:]
        )
    return head, exits


def _one_turn(c: Context, node: n.Loop) -> tuple[list[This | None], list[This | None]]:
    """The classes of `this` on the ways out of the loop, and on the ways back to its head.

    A jump in the condition or the update belongs to the loop around this one.
    """
    exits: list[This | None] = []
    if node.condition:
        expect(c, node.condition, BOOL, Role.CONDITION)
        if not is_literal_true(node.condition):
            exits.append(c.this)
    outer, jumps = c.jumps, Jumps()
    c.jumps = jumps
    ends = scoped(c, node.body) is not NEVER
    c.jumps = outer
    back = [*jumps.continues, c.this] if ends else jumps.continues
    if node.update:
        c.this = join(c, back, Change.JOIN, node) if back else c.this
        c.type_of(node.update)
        back = back and [c.this]
    return exits + jumps.breaks, back


def is_literal_true(node: n.Node) -> bool:
    node = n.without_parens(node)
    return isinstance(node, n.Literal) and node.value is True


def _same(one: This, other: This) -> bool:
    return one.cls is other.cls and one.meant is other.meant and one.is_unsure == other.is_unsure


@rule("break")
def break_(c: Context, node: n.Break) -> Type:
    if c.jumps is None:
        c.fail(failed.JumpOutsideLoop(node))
    else:
        c.jumps.breaks.append(c.this)
    return NEVER


@rule("continue")
def continue_(c: Context, node: n.Continue) -> Type:
    if c.jumps is None:
        c.fail(failed.JumpOutsideLoop(node))
    else:
        c.jumps.continues.append(c.this)
    return NEVER


@rule("return")
def return_(c: Context, node: n.Return) -> Type:
    found = c.type_of(node.value) if node.value else VOID
    method = c.method
    if method is None or c.in_spawn:
        c.fail(failed.ReturnOutsideMethod(node))
    elif node.value is None:
        if not c.fits(VOID, method.result):
            c.fail(failed.ReturnWithoutValue(node, method))
    elif method.result is VOID and found is not ERROR and found is not NEVER:
        c.fail(failed.ReturnWithValue(node.value, method))
    else:
        subtype(c, node.value, found, method.result, Role.RESULT, method.name, method)
    return NEVER


@rule("assert")
def assert_(c: Context, node: n.Assert) -> Type:
    expect(c, node.condition, BOOL, Role.ASSERTED)
    return VOID


@rule("spawn")
def spawn(c: Context, node: n.Spawn) -> Type:
    """The body is top-level code with copies of the locals, and its effect does not count."""
    outer = c.this, c.jumps, c.in_spawn, c.contributions
    c.this, c.jumps, c.in_spawn, c.contributions = None, None, True, []
    c.type_of(node.body)
    c.this, c.jumps, c.in_spawn, c.contributions = outer
    return BOOL
