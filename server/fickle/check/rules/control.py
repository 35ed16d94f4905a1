"""The rules for sequences, `if`, `return`, `assert` and `spawn`."""

from __future__ import annotations

from ...syntax import nodes as n
from ..failures import expressions as failed
from ..model import proof as p
from ..model.proof import Role
from ..model.result import Change
from ..model.subtyping import common_supertype
from ..model.symbols import Class
from ..model.tags import twins
from ..model.types import BOOL, ERROR, NEVER, VOID, Type
from .context import Context, Way
from .flow import meet
from .outcomes import outcomes, sequence_as_test
from .premises import expect, subtype
from .state_types import result_in_state


def seq(c: Context, node: n.Sequence) -> Type:
    """(seq) types `e₁; …; eₙ`. Each statement starts with the class of `this` that the one before left.

    The sequence has the type of its last statement, or *never* if any has that type. Its locals end with it.
    """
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
    if c.last_test and type(node) is n.Parens:
        sequence_as_test(c, node)
    if ends:
        return found
    c.endless.add(node)
    return NEVER


def scoped(c: Context, statement: n.Node) -> Type:
    """Type a branch or a loop's body, and give its type. If it is a bare declaration, its locals
    end with it.
    """
    if isinstance(statement, n.Declaration):
        return seq(c, n.Sequence(statement.start, statement.end, [statement]))
    return c.type_of(statement)


def cond(c: Context, node: n.If) -> Type:
    """(cond), which MCL calls (if), types `if (e) e₁ else e₂`.

    e must be a `bool`, and each branch starts from its outcome of e. The type is t₁ ⊔ t₂, or `void` without
    an `else`, and the class of `this` ends as c₁ ⊔ c₂.
    """
    if c.proof and c.is_mcl:
        c.proof.rule = "if"
    expect(c, node.condition, BOOL, Role.CONDITION)
    c.way, where_false = outcomes(c, node.condition)
    then = scoped(c, node.then)
    after_then = c.way
    c.way = where_false
    otherwise = scoped(c, node.otherwise) if node.otherwise else VOID
    found = branches_meet(c, node, [(then, after_then), (otherwise, c.way)])
    if c.is_mcl and not _branches_agree(c, node, then, otherwise):
        return ERROR
    if node.otherwise:
        return found
    c.branch_types.pop(node, None)
    return VOID


def _branches_agree(c: Context, node: n.If, then: Type, otherwise: Type) -> bool:
    """Tell whether the branches of an MCL `if` have one type, and report it if they do not.

    In MCL every `if` has a value, so they must agree, in their loaders too.
    """
    if pair := twins(then, otherwise):
        c.fail(failed.BranchesOfTwoLoaders(node, pair))
    elif node in c.branch_types:
        c.fail(failed.BranchesDiffer(node, *c.branch_types[node]))
    else:
        return True
    return False


def branches_meet(c: Context, node: n.Node, ways: list[tuple[Type, Way]]) -> Type:
    """Join branches, given the type of each and what is known at its end. Give their common type.

    The class of `this` and K become the join over the branches that can end. The type is `void` if there is
    no common one.
    """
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
    c.way = meet(c, ending or [way for _, way in ways], Change.JOIN, node)
    return found


def is_literal_true(node: n.Node) -> bool:
    """Tell whether an expression is the literal `true`, in parentheses or not."""
    node = n.without_parens(node)
    return isinstance(node, n.Literal) and node.value is True


def return_(c: Context, node: n.Return) -> Type:
    """(return) types `return e` as *never*. It must stand in a method, outside any `spawn`, and have a value
    that fits the result type unless that is `void`.
    """
    found = c.type_of(node.value) if node.value else VOID
    method = c.method
    if method is None or c.in_spawn:
        c.fail(failed.ReturnOutsideMethod(node))
        return NEVER
    c.at_returns[node] = c.this, c.known, c.held
    if node.value is None:
        if not c.fits(VOID, method.result):
            c.fail(failed.ReturnWithoutValue(node, method))
    elif method.result is VOID and found is not ERROR and found is not NEVER:
        c.fail(failed.ReturnWithValue(node.value, method))
    elif (
        subtype(c, node.value, found, method.result, Role.RESULT, method.name, method) and method.result_state
    ):
        result_in_state(c, node.value, found, method)
    return NEVER


def assert_(c: Context, node: n.Assert) -> Type:
    """(assert) types `assert e` as `void`. e must be a `bool`, and typing goes on from where it is true."""
    expect(c, node.condition, BOOL, Role.ASSERTED)
    c.way = outcomes(c, node.condition)[0]
    return VOID


def spawn(c: Context, node: n.Spawn) -> Type:
    """(spawn) types `spawn(s)` as `bool`.

    s is typed as top-level code, with copies of the locals and without `this`. It changes nothing that is
    known, and its effect does not count. An s that only gives an object with a method `run()` is warned of.
    """
    outer = c.way, c.jumps, c.in_spawn, c.contributions
    c.this, c.jumps, c.in_spawn, c.contributions = None, None, True, []
    found = c.type_of(node.body)
    c.way, c.jumps, c.in_spawn, c.contributions = outer
    if isinstance(found, Class) and (idle := _mere_object(node.body)):
        run = c.find_method(found, "run")
        if run and not (run.is_static or run.parameters):
            c.fail(failed.IdleSpawn(idle, found))
    return BOOL


def _mere_object(body: n.Node) -> n.Node | None:
    """Give the expression that creates or names an object, if `body` has only that after any declarations."""
    while isinstance(body, n.Sequence) and body.statements:
        if not all(isinstance(one, n.Declaration) for one in body.statements[:-1]):
            return None
        body = body.statements[-1]
    return body if isinstance(body, n.NewObject | n.Name | n.FieldAccess | n.Index) else None
