"""Records a reduction of MCL, one rule a step."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from ...check.model.arithmetic import show
from ...loaders.environment import Environment
from ...machine.runtime.outcomes import Halt, Verdict
from ...project.linking import Linked
from ...source.limits import deep_recursion
from ..records import Configuration, ReduceOptions, Reduction, Step
from ..sequential import Steps, record_steps
from .running import State, load_class_call
from .showing import shown, value_text
from .terms import Err, Expression, Request, Value, redex_of
from .transitions import Transition, configuration_level, initial_state, uncached_request, user_level
from .well_formed import ConfigurationStates, UserStates

_Writer = Callable[[State, Expression | None], Configuration]
"""A function that writes out a state, given the request that a loader is reducing for it, if any."""


@deep_recursion()
def reduce_request(environment: Environment, request: Request, options: ReduceOptions) -> Reduction:
    """Reduce the one request `ℓ.loadClass(c)`, from an empty cache."""
    judge = ConfigurationStates(environment) if options.types else None

    def written(state: State, premise: Expression | None) -> Configuration:
        return shown(state)._replace(typing=judge.typing(state.cache, state.expression) if judge else None)

    start = State((), {}, load_class_call(request))
    steps = _steps(start, configuration_level(start, environment), written)
    return record_steps("MCL", written(start, None), steps, options)


@deep_recursion()
def reduce_main(program: Linked, options: ReduceOptions) -> Reduction:
    """Reduce the top-level expression of a program that has one, under the initial loader."""
    judge = UserStates(program) if options.types else None

    def written(state: State, premise: Expression | None) -> Configuration:
        """Write out a state, with the request that it is making or is about to make."""
        if premise is None and program.environment and (request := uncached_request(state)):
            premise = load_class_call(request)
        return shown(state, premise)._replace(typing=judge.typing(state, premise) if judge else None)

    start = initial_state(program)
    steps = _steps(start, user_level(start, program, options.max_steps), written)
    return record_steps("MCL", written(start, None), steps, options)


def _steps(start: State, transitions: Iterator[Transition], written: _Writer) -> Steps:
    """Record each transition from `start`. The step that gives the user's program its value prints it."""
    result = start.expression
    for used, whole, state, premise, via in transitions:
        if (redex := redex_of(whole)) is not whole:
            via = ("𝒞[]-err" if isinstance(used.reduct, Err) else "𝒞[]", *via)
        result = state.expression
        yield Step(
            used.rule,
            written(state, premise),
            is_ours=used.is_ours,
            span=redex.span,
            via=via,
            printed=show(result.value) if state.stack and isinstance(result, Value) else None,
            premises=used.premises,
            departure=used.departure,
        )
    return _closing_message(result)


def _closing_message(result: Expression) -> str:
    """Say which value a reduction has ended in, or raise `Halt` if it has ended in an error."""
    if isinstance(result, Err):
        raise Halt(Verdict.STUCK, f"err({result.name}): {result.reason}")
    assert isinstance(result, Value)
    return f"the value is {value_text(result.value)}"
