"""The rule (state) of each level of MCL, Figures 6 and 8, which says that a whole state is well formed.

By Propositions 3.1 and 3.2, a well-formed state has a value or takes a step, and the next one is well formed
too. The premises about the program's text are the same in every state, so they are derived once.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ...loaders.environment import Environment, Failure
from ...project.linking import Linked
from ..records import Typing
from .running import State
from .showing import value_text
from .terms import Cache, Defined, Err, Expression
from .typing_rules import ConfigurationRules, PremiseError, UncoveredError, UserRules


class ConfigurationStates:
    """Judges p, 𝒰 ⊢ (e, L), for the states of a request to a loader."""

    def __init__(self, environment: Environment) -> None:
        self._environment, self._rules = environment, ConfigurationRules(environment)
        self._program = _judged(self._prg)

    def typing(self, cache: Cache, request: Expression) -> Typing:
        """Judge the state in which a request has been reduced as far as `request`."""
        return _together(self._program, _judged(partial(self._request, request)), self.cache_typing(cache))

    def cache_typing(self, cache: Cache) -> Typing:
        """Judge λ ⊢ L alone, which is a premise at the user level too."""
        return _judged(partial(self._cache_agrees, cache))

    def _prg(self) -> str:
        """Derive that the loader program is well formed, and give that judgement as text."""
        self._rules.prg()
        return "⊢ p, the loader program"

    def _request(self, request: Expression) -> str:
        """Type a partly reduced request, and give the judgement as text. One that is an error is allowed."""
        if isinstance(request, Err):
            return f"the request ends in err({request.name}), which Proposition 3.1 allows a loader"
        return f"type(p); ∅ ⊢ request : {self._rules.type_of(request, (), {})}"

    def _cache_agrees(self, cache: Cache) -> str:
        """Derive λ ⊢ L: each cached class is the one that its request gives from an empty cache."""
        for request, defined in cache.items():
            loaded = self._environment.outcome(*request)
            if isinstance(loaded, Failure) or Defined(loaded.loader, loaded.declaration) != defined:
                raise PremiseError(f"λ ⊢ L: L{request} is {value_text(defined)}, and λ{request} is not")
        return "λ ⊢ L, the cache"


class UserStates:
    """Judges p, 𝒰 ⊢ (𝒮; L; e), for the states of a user program.

    The paper asks that every class which any request gives be well formed. Here it is the classes in the
    files that the program needs, since no run can call another.
    """

    def __init__(self, program: Linked) -> None:
        self._rules = UserRules(program)
        self._requests = ConfigurationStates(program.environment) if program.environment else None
        classes = _together(*[_judged(partial(self._rules.cdec, cls)) for cls in program.classes])
        self._classes = classes._replace(lines=("Γ; D ⊢ CD, the program's classes",) if classes.holds else ())

    def typing(self, state: State, request: Expression | None) -> Typing:
        """Judge a state and, if a loader is reducing a request for it, that request's state too."""
        premises = [self._classes, _judged(partial(self._expression, state))]
        if self._requests and request:
            premises.append(self._requests.typing(state.cache, request))
        elif self._requests:
            premises.append(self._requests.cache_typing(state.cache))
        return _together(*premises)

    def _expression(self, state: State) -> str:
        """Type a state's expression under its stack of loaders, and give the judgement as text."""
        found = self._rules.type_of(state.expression, state.stack, {})
        return f"Γ; D; ∅ ⊢[{', '.join(state.stack)}] expression : {found}"


def _judged(derive: Callable[[], str | None]) -> Typing:
    """Try to derive a premise, by a function that may give its judgement as text.

    The typing fails if that raises `PremiseError`, and is undecided if it raises `UncoveredError`.
    """
    try:
        line = derive()
    except PremiseError as error:
        return Typing(False, (), str(error))
    except UncoveredError as error:
        return Typing(None, (), str(error))
    return Typing(True, (line,) if line else ())


def _together(*premises: Typing) -> Typing:
    """Join the premises of a rule. One that fails decides, and otherwise one that is not covered does."""
    doubts = [one for verdict in (False, None) for one in premises if one.holds is verdict]
    lines = tuple(line for one in premises for line in one.lines)
    return doubts[0]._replace(lines=lines) if doubts else Typing(True, lines)
