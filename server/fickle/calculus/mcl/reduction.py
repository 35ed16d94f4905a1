"""Records a reduction of MCL, one rule a step.

A request's steps come before the (load) that depends on them.
"""

from __future__ import annotations

from collections.abc import Callable, Generator

from ...check.model.arithmetic import show
from ...loaders.environment import Environment
from ...machine.runtime.outcomes import Halt, Verdict
from ...project.linking import Linked
from ...source.limits import deep_recursion
from ..records import Configuration, ReduceOptions, Reduction, Step
from ..sequential import Steps, halting_at, record_steps
from . import loading, running
from .loading import Contraction
from .running import IMPLICIT, State, load_class_call, request_of
from .showing import shown, value_text
from .terms import Err, Expression, New, Request, StaticCall, Value, body_term, plugged, redex_of

_OURS = ("op", "has-cdec", "new", "meth-own")


@deep_recursion()
def reduce_request(environment: Environment, request: Request, options: ReduceOptions) -> Reduction:
    """Reduce the one request `ℓ.loadClass(c)`, from an empty cache."""

    def steps() -> Steps:
        end = yield from _configuration_level(start, environment, shown, ())
        return _closing_message(end.expression)

    start = State((), {}, load_class_call(request))
    return record_steps("MCL", shown(start), steps(), options)


@deep_recursion()
def reduce_main(program: Linked, options: ReduceOptions) -> Reduction:
    """Reduce the top-level expression of a program that has one, under the initial loader."""
    main = program.main
    assert main
    expression = body_term(main.anchor, (), None, program.program.details_without_states(main).targets)
    start = State((main.scope.tag or IMPLICIT,), {}, expression)
    return record_steps("MCL", _shown(start, program), _user_level(start, program), options)


def _configuration_level(
    state: State, environment: Environment, show_state: Callable[[State], Configuration], via: tuple[str, ...]
) -> Generator[Step, None, State]:
    """Yield the steps of the loader program from `state`, and return the state in which it ends.

    `show_state` writes out each state, and `via` names the rules that lift these steps to the user level.
    """
    while not isinstance(state.expression, Value | Err):
        whole, redex = state.expression, redex_of(state.expression)
        with halting_at(redex.span):
            used = loading.contract(redex, state.cache, environment)
        state = State((), used.cache, plugged(whole, used.reduct))
        yield _step(used, whole, show_state(state), via)
    return state


def _user_level(state: State, program: Linked) -> Steps:
    """Yield the steps of the user program from `state`, with those of each request that it makes."""
    while not isinstance(state.expression, Value | Err):
        (stack, cache, whole), redex = state, redex_of(state.expression)
        if (request := _uncached_request(state)) is None:
            with halting_at(redex.span):
                used, stack = running.contract(redex, stack, cache, program)
        elif program.environment:
            used = yield from _load(state, request, program.environment)
        else:
            assert isinstance(redex, New | StaticCall)
            used = running.load_implicitly(redex, request, cache)
        state = State(stack, used.cache, plugged(whole, used.reduct))
        line = show(state.expression.value) if isinstance(state.expression, Value) else None
        yield _step(used, whole, _shown(state, program))._replace(printed=line)
    return _closing_message(state.expression)


def _load(state: State, request: Request, environment: Environment) -> Generator[Step, None, Contraction]:
    """Yield the steps of the request that the redex needs, and return the use of (load) or (load-err)."""

    def beside(premise: State) -> Configuration:
        """Write out the user's state with the request, as far as it has been reduced, beside it."""
        return shown(state._replace(cache=premise.cache), premise.expression)

    start = State((), state.cache, load_class_call(request))
    end = yield from _configuration_level(start, environment, beside, ("load",))
    if isinstance(end.expression, Err):
        return running.load_err(request, end.expression, state.cache)
    return running.load(redex_of(state.expression), request, end.cache)


def _uncached_request(state: State) -> Request | None:
    """Give the request that must be answered before the redex can be reduced, if there is one."""
    request = request_of(redex_of(state.expression), state.stack, state.cache)
    return None if request in state.cache else request


def _shown(state: State, program: Linked) -> Configuration:
    """Write out a state of the user level, with the request that it is about to make."""
    request = _uncached_request(state)
    return shown(state, load_class_call(request) if request and program.environment else None)


def _step(used: Contraction, whole: Expression, after: Configuration, via: tuple[str, ...] = ()) -> Step:
    """Record the use of a rule on the redex of `whole`, via the rule for contexts if the redex has one."""
    if (redex := redex_of(whole)) is not whole:
        via = ("𝒞[]-err" if isinstance(used.reduct, Err) else "𝒞[]", *via)
    is_ours = used.rule in _OURS
    return Step(used.rule, after, is_ours=is_ours, span=redex.span, via=via, premises=used.premises)


def _closing_message(result: Expression) -> str:
    """Say which value a reduction has ended in, or raise `Halt` if it has ended in an error."""
    if isinstance(result, Err):
        raise Halt(Verdict.STUCK, f"err({result.name}): {result.reason}")
    assert isinstance(result, Value)
    return f"the value is {value_text(result.value)}"
