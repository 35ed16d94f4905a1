"""Takes the steps of MCL at both levels, and gives each with the state that it leads to.

A request's steps come before the (load) that depends on them.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from ...loaders.environment import Environment
from ...machine.runtime.outcomes import Halt
from ...project.linking import Linked
from ..sequential import halting_at
from . import loading, running
from .loading import Contraction
from .running import IMPLICIT, State, load_class_call, request_of
from .terms import Err, Expression, New, Request, StaticCall, Value, body_term, plugged, redex_of


class Transition(NamedTuple):
    """One step: the rule that was `used` on the redex of the expression `whole`, and the `state` after it."""

    used: Contraction
    whole: Expression
    state: State
    premise: Expression | None = None
    """If a loader takes the step for the user level, the request as far as it has been reduced."""
    via: tuple[str, ...] = ()
    """The rule of the user level whose premise that request is."""


def initial_state(program: Linked) -> State:
    """Give the state in which the top-level expression starts: the initial loader and an empty cache."""
    main = program.main
    assert main
    expression = body_term(main.anchor, (), None, program.program.details_without_states(main).targets)
    return State((main.scope.tag or IMPLICIT,), {}, expression)


def configuration_level(state: State, environment: Environment) -> Iterator[Transition]:
    """Yield the steps of the loader program from `state`, until it has a value or an error."""
    while not isinstance(state.expression, Value | Err):
        whole, redex = state.expression, redex_of(state.expression)
        with halting_at(redex.span):
            used = loading.contract(redex, state.cache, environment)
        state = State((), used.cache, plugged(whole, used.reduct))
        yield Transition(used, whole, state)


def user_level(state: State, program: Linked, foresight: int = 0) -> Iterator[Transition]:
    """Yield the steps of the user program from `state`, with those of each request that it makes.

    A request's steps name (load-err) as their `via` if it fails within `foresight` steps, and else (load).
    """
    while not isinstance(state.expression, Value | Err):
        (stack, cache, whole), redex = state, redex_of(state.expression)
        if (request := uncached_request(state)) is None:
            with halting_at(redex.span):
                used, stack = running.contract(redex, stack, cache, program)
        elif program.environment:
            used = yield from _load(state, request, program.environment, foresight)
        else:
            assert isinstance(redex, New | StaticCall)
            used = running.load_implicitly(redex, request, cache)
        state = State(stack, used.cache, plugged(whole, used.reduct))
        yield Transition(used, whole, state)


def uncached_request(state: State) -> Request | None:
    """Give the request that must be answered before the redex can be reduced, if there is one."""
    request = request_of(redex_of(state.expression), state.stack, state.cache)
    return None if request in state.cache else request


def _load(
    state: State, request: Request, environment: Environment, foresight: int
) -> Generator[Transition, None, Contraction]:
    """Yield the steps of the request that the redex needs, and return the use of (load) or (load-err)."""

    def conclusion(end: State) -> Contraction:
        if isinstance(end.expression, Err):
            return running.load_err(request, end.expression, state.cache)
        return running.load(redex_of(state.expression), request, end.cache)

    start = foreseen = end = State((), state.cache, load_class_call(request))
    with suppress(Halt):  # The second pass meets the same failure, after the steps that lead to it.
        for taken in islice(configuration_level(start, environment), foresight):
            foreseen = taken.state
    via = (conclusion(foreseen).rule,)
    for used, whole, end, _, _ in configuration_level(start, environment):
        yield Transition(used, whole, state._replace(cache=end.cache), end.expression, via)
    return conclusion(end)
