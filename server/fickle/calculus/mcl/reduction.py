"""A reduction of MCL, a rule a step. The steps of a request come before the (load) whose premise they are."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager

from ...check.model.arithmetic import show
from ...loaders.environment import Environment
from ...machine.runtime.outcomes import Halt, Verdict
from ...project.linking import Linked
from ...source.limits import deep_recursion
from ..records import Configuration, ReduceOptions, Reduction, Step
from ..sequential import Steps, gathered
from . import loading, running
from .loading import Move
from .running import IMPLICIT, State, asking, request_of
from .showing import shown, value_text
from .terms import Call, Err, Expression, New, Request, Value, body_of, plugged, redex_of

_OURS = ("op", "has-cdec", "new", "meth-own")


@deep_recursion()
def reduce_request(environment: Environment, request: Request, options: ReduceOptions) -> Reduction:
    """`ℓ.loadClass(c)`, from an empty cache."""

    def steps() -> Steps:
        end = yield from _configuration_level(start, environment, shown, ())
        return _ending(end.expression)

    start = State((), {}, asking(request))
    return gathered("MCL", shown(start), steps(), options)


@deep_recursion()
def reduce_main(program: Linked, options: ReduceOptions) -> Reduction:
    main = program.main
    assert main
    expression = body_of(main.anchor, (), None, program.program.types(main).targets)
    start = State((main.scope.tag or IMPLICIT,), {}, expression)
    return gathered("MCL", _shown(start, program), _user_level(start, program), options)


def _configuration_level(
    state: State, p: Environment, show_state: Callable[[State], Configuration], via: tuple[str, ...]
) -> Generator[Step, None, State]:
    while not isinstance(state.expression, Value | Err):
        e, redex = state.expression, redex_of(state.expression)
        with _placed(redex):
            move = loading.contract(redex, state.cache, p)
        state = State((), move.cache, plugged(e, move.reduct))
        yield _step(move, e, redex, show_state(state), via)
    return state


def _user_level(state: State, program: Linked) -> Steps:
    while not isinstance(state.expression, Value | Err):
        (stack, cache, e), redex = state, redex_of(state.expression)
        if (request := _missing(state)) is None:
            with _placed(redex):
                move, stack = running.contract(redex, stack, cache, program)
        elif program.environment:
            move = yield from _load(state, request, program.environment)
        else:
            assert isinstance(redex, New | Call)
            move = running.load_implicitly(redex, request, cache)
        state = State(stack, move.cache, plugged(e, move.reduct))
        line = show(state.expression.value) if isinstance(state.expression, Value) else None
        yield _step(move, e, redex, _shown(state, program), ())._replace(printed=line)
    return _ending(state.expression)


def _load(state: State, request: Request, p: Environment) -> Generator[Step, None, Move]:
    def beside(premise: State) -> Configuration:
        return shown(state._replace(cache=premise.cache), premise.expression)

    end = yield from _configuration_level(State((), state.cache, asking(request)), p, beside, ("load",))
    if isinstance(end.expression, Err):
        return running.load_err(request, end.expression, state.cache)
    return running.load(redex_of(state.expression), request, end.cache)


def _missing(state: State) -> Request | None:
    request = request_of(redex_of(state.expression), state.stack, state.cache)
    return None if request in state.cache else request


def _shown(state: State, program: Linked) -> Configuration:
    request = _missing(state)
    return shown(state, asking(request) if request and program.environment else None)


def _step(move: Move, e: Expression, redex: Expression, after: Configuration, via: tuple[str, ...]) -> Step:
    if redex is not e:
        via = ("𝒞[]-err" if isinstance(move.reduct, Err) else "𝒞[]", *via)
    return Step(
        move.rule, after, is_ours=move.rule in _OURS, span=redex.span, via=via, premises=move.premises
    )


def _ending(e: Expression) -> str:
    if isinstance(e, Err):
        raise Halt(Verdict.STUCK, f"err({e.name}): {e.reason}")
    assert isinstance(e, Value)
    return f"the value is {value_text(e.value)}"


@contextmanager
def _placed(redex: Expression) -> Iterator[None]:
    try:
        yield
    except Halt as halt:
        raise Halt(halt.verdict, halt.message, redex.span) from None
