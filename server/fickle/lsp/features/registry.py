"""Each feature says which request it answers, and what the server should announce for it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Concatenate, ParamSpec, TypeVar

from ...project.analysis import Analysis
from ...sharing.program import Program
from ..protocol import Json
from ..session import Session

_P = ParamSpec("_P")
_R = TypeVar("_R")

Handler = Callable[[Session, Json], Json]

REQUESTS: dict[str, Handler] = {}
CAPABILITIES: dict[str, Json] = {}


def answers(method: str, **capabilities: Json) -> Callable[[Handler], Handler]:
    def register(handler: Handler) -> Handler:
        REQUESTS[method] = handler
        CAPABILITIES.update(capabilities)
        return handler

    return register


def at_cursor(
    session: Session,
    params: Json,
    for_classes: Callable[Concatenate[Analysis, str, int, _P], _R],
    for_sharing: Callable[Concatenate[Program, int, _P], _R],
    /,
    *args: _P.args,
    **kwargs: _P.kwargs,
) -> _R:
    """A feature's answer at the request's position. `.sharing` files have a version of each of their own."""
    analysis, path, offset = session.cursor(params)
    if program := analysis.sharing(path):
        return for_sharing(program, offset, *args, **kwargs)
    return for_classes(analysis, path, offset, *args, **kwargs)
