"""The scope of a loader ℓ, in which the name c means the class that the request (ℓ, c) gives."""

from __future__ import annotations

from ..check.classes.table import ClassTable
from ..check.model.scope import Provenance, Scope, Unresolved
from ..check.model.symbols import Class
from .environment import Environment, Failure, provenance
from .evaluator import Loaded
from .universe import Declaration


class LoaderScope(Scope):
    """Resolves class names as the loader `tag` loads them."""

    tag: str

    def __init__(self, table: ClassTable, environment: Environment, loader: str) -> None:
        self.tag = loader
        self.environment = environment
        self._named = table.named

    def resolve(self, name: str) -> Class | Unresolved:
        outcome = self.environment.request(self.tag, name)
        if isinstance(outcome, Failure):
            return self.environment.unresolved(name, self.tag, outcome)
        return next(cls for cls in self._named[name] if outcome.is_class(cls))

    def provenance(self, cls: Class) -> Provenance | None:
        """Tell how `cls` was loaded: from this loader if it gets that class, else the shortest way."""
        if cls.scope is None or cls.scope.tag is None:
            return None
        outcome = self.environment.request(self.tag, cls.name)
        if not (isinstance(outcome, Loaded) and outcome.is_class(cls)):
            path, _, _ = cls.order
            outcome = self.environment.defined[cls.scope.tag, cls.name][Declaration(path, cls.name)]
        return provenance(outcome)
