"""λ as a scope: under a loader ℓ, the name c means the tagged class λ(ℓ, c)."""

from __future__ import annotations

from ..check.classes.table import ClassTable
from ..check.model.scope import Provenance, Scope, Unresolved
from ..check.model.symbols import Class
from .environment import Environment, Failure, provenance
from .reduction import Loaded
from .universe import Declaration


class LoaderScope(Scope):
    tag: str

    def __init__(self, table: ClassTable, environment: Environment, loader: str) -> None:
        self.tag = loader
        self.environment = environment
        self._named = table.named

    def resolve(self, name: str) -> Class | Unresolved:
        outcome = self.environment.request(self.tag, name)
        if isinstance(outcome, Failure):
            return self.environment.unresolved(name, self.tag, outcome)
        return next(cls for cls in self._named[name] if _is_loaded_as(cls, outcome))

    def provenance(self, cls: Class) -> Provenance | None:
        if cls.scope is None or cls.scope.tag is None:
            return None
        outcome = self.environment.request(self.tag, cls.name)
        if not (isinstance(outcome, Loaded) and _is_loaded_as(cls, outcome)):
            outcome = self.environment.defined[cls.scope.tag, cls.name][Declaration(cls.order[0], cls.name)]
        return provenance(outcome)


def _is_loaded_as(cls: Class, loaded: Loaded) -> bool:
    return cls.order == (loaded.declaration.path, 0, loaded.loader)
