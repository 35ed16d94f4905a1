"""The rules for the states of parameters and results, which are written `T⇓C`. They are ours.

A parameter `File⇓Open f` has the declared type `File`, and K(f) starts as `Open`. In return each argument
must be known to be `Open` at the call, which is after all the later arguments have run:

    int copy(File⇓Open from, int n) { … }
    copy(f, 1)                  is right if K(f) is `Open`
    copy(f, (f.close(); 1))     is not

A result `File⇓Open` binds the body to return an `Open`, and gives each call that type.
"""

from __future__ import annotations

from ...syntax import nodes as n
from ...syntax.declarations import MethodDecl
from ..classes.resolver import Resolver
from ..failures.protocols import NotAStateOf, WrongState
from ..failures.typestate import OnlyInFickle
from ..model.proof import Role, Subtype, Whose
from ..model.result import Change, KnownClass
from ..model.symbols import Class, Local, Method
from ..model.types import ERROR, Type
from .context import Context
from .receivers import class_at_call


def read_states(method: Method, decl: MethodDecl, r: Resolver) -> None:
    """Set the states of a method's parameters and result, whose types have been resolved.

    A wrong state is reported, and in Fickle its type becomes the error type.
    """
    if decl.result:
        method.result, method.result_state = _with_state(decl.result, method.result, r)
    parameters, states = [], []
    for written, (name, declared) in zip(decl.parameters, method.parameters, strict=True):
        of, state = _with_state(written.type, declared, r)
        parameters.append((name, of))
        states.append(state)
    method.parameters, method.parameter_states = tuple(parameters), tuple(states) if any(states) else ()


def _with_state(written: n.TypeName, declared: Type, r: Resolver) -> tuple[Type, Class | None]:
    """Give the T and the C of `T⇓C`, where T must be a root class and C a state class under it.

    After a mistake T is the error type, so that no use of the state that was meant is reported too.
    """
    if written.state is None:
        return declared, None
    if r.is_statej:
        r.fail(OnlyInFickle(written))
        return declared, None
    cls = r.class_named(written.state)
    if cls and cls.is_state and cls.root is declared:
        return declared, cls
    is_doubtful = declared is ERROR or (isinstance(declared, Class) and declared.has_doubtful_root)
    if cls and not (is_doubtful or cls.has_doubtful_root):
        r.fail(NotAStateOf(written.state, declared, cls))
    return ERROR, None


def position_of_other_state(method: Method, above: Method) -> int | None:
    """Give the first position at which two methods have parameters of one type but not of one state.

    Give None if there is none. The methods must have equally many parameters.
    """
    for position, (ours, theirs) in enumerate(
        zip(method.parameter_types, above.parameter_types, strict=True)
    ):
        if ours is theirs and method.state_of(position) is not above.state_of(position):
            return position
    return None


def start_in_state(c: Context, local: Local, parameter: n.Parameter, state: Class | None) -> None:
    """Let a parameter's known class start as the state that it requires, if any."""
    if state:
        c.reads.add(state)
        known = KnownClass(state, state, variable=local, change=Change.PARAMETER, changed_at=parameter)
        c.known = {**c.known, local: known}


def argument_in_state(
    c: Context, call: n.Node, node: n.Node, given: Type, method: Method, position: int
) -> None:
    """Check that the argument `node`, of the type `given`, is in its parameter's state at the call.

    All the arguments of `call` have just been typed. One that does not even fit the root has been reported.
    """
    wanted = method.state_of(position)
    if wanted and isinstance(given, Class) and c.fits(given, method.parameters[position][1]):
        mark = len(c.contributions)
        while mark and node.end <= c.contributions[mark - 1].node.start < call.end:
            mark -= 1
        found = class_at_call(c, node, given, mark, Whose.ARGUMENT)
        if not c.fits(found, wanted):
            c.fail(WrongState(node, method, position, wanted, written=given, found=found, mark=mark))
        elif c.proof:
            c.proof.note(Subtype(node, found, wanted, Role.ARGUMENT))


def result_in_state(c: Context, node: n.Node, found: Type, method: Method) -> None:
    """Check that a returned value, whose type `found` fits the result's root, fits its state too."""
    wanted = method.result_state
    if wanted and isinstance(found, Class):
        if not c.fits(found, wanted):
            c.fail(
                WrongState(node, method, None, wanted, written=found, found=found, mark=len(c.contributions))
            )
        elif c.proof:
            c.proof.note(Subtype(node, found, wanted, Role.RESULT))
