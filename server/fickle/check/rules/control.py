"""Sequences, branches, `return`, `assert` and `spawn`."""

from __future__ import annotations

from ...syntax import nodes as n
from ..failures import expressions as failed
from ..model import proof as p
from ..model.proof import Role
from ..model.result import Change
from ..model.subtyping import common_supertype
from ..model.tags import twins
from ..model.types import BOOL, ERROR, NEVER, VOID, Type
from .context import Context, Way, rule
from .flow import meet
from .outcomes import outcomes
from .premises import expect, subtype


@rule("seq")
def seq(c: Context, node: n.Sequence) -> Type:
    """Each statement starts with the class of `this` that the one before left."""
    outer_end, c.scope_end = c.scope_end, node.end
    hidden = []
    found, ends = VOID, True
    for statement in node.statements:
        if isinstance(statement, n.Declaration):
            hidden += c.hidden_by(statement)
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
    """Each branch starts from its outcome of the condition, and the class of `this` ends as c₁ ⊔ c₂."""
    expect(c, node.condition, BOOL, Role.CONDITION)
    (c.this, c.known), false = outcomes(c, node.condition)
    ways = [(scoped(c, node.then), (c.this, c.known))]
    c.this, c.known = false
    ways.append((scoped(c, node.otherwise) if node.otherwise else VOID, (c.this, c.known)))
    found = branches_meet(c, node, ways)
    if c.is_mcl and not _one_type(c, node, ways[0][0], ways[1][0]):
        return ERROR
    if node.otherwise:
        return found
    c.branch_types.pop(node, None)
    return VOID


def _one_type(c: Context, node: n.If, then: Type, otherwise: Type) -> bool:
    """In MCL every `if` has a value, so its branches must agree, in their loaders too."""
    if pair := twins(then, otherwise):
        c.fail(failed.BranchesOfTwoLoaders(node, pair))
    elif node in c.branch_types:
        c.fail(failed.BranchesDiffer(node, *c.branch_types[node]))
    else:
        return True
    return False


def branches_meet(c: Context, node: n.Node, ways: list[tuple[Type, Way]]) -> Type:
    """Join the type, the class of `this` and K over the branches that can end."""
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
    ending = [way for branch, way in ways if branch is not NEVER]
    c.this, c.known = meet(c, ending or [way for _, way in ways], Change.JOIN, node)
    return found


def is_literal_true(node: n.Node) -> bool:
    node = n.without_parens(node)
    return isinstance(node, n.Literal) and node.value is True


@rule("return")
def return_(c: Context, node: n.Return) -> Type:
    found = c.type_of(node.value) if node.value else VOID
    method, c.returns[node] = c.method, c.this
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
    c.this, c.known = outcomes(c, node.condition)[0]
    return VOID


@rule("spawn")
def spawn(c: Context, node: n.Spawn) -> Type:
    """The body is top-level code with copies of the locals, and its effect does not count."""
    outer = c.this, c.known, c.jumps, c.in_spawn, c.contributions
    c.this, c.jumps, c.in_spawn, c.contributions = None, None, True, []
    c.type_of(node.body)
    c.this, c.known, c.jumps, c.in_spawn, c.contributions = outer
    return BOOL
