"""The loading environment λ: the outcome of each request, from an empty cache."""

from __future__ import annotations

import os
from typing import NamedTuple

from ..check.model.scope import Provenance, Unresolved
from ..check.rules.mcl import LOAD_CLASS
from ..source.codes import Code
from ..source.diagnostic import Related
from ..source.wording import closest, did_you_mean, quoted
from ..syntax import nodes as n
from ..syntax.declarations import ClassDecl
from .reduction import MAX_STEPS, Call, Loaded, LoadError, Reduction, loaders_of
from .universe import Declaration, Universe

_LONGEST_CHAIN = 12


class Failure(NamedTuple):
    code: Code
    reason: str
    chain: tuple[Call, ...]


class Environment:
    """Needs a loader program without errors, and `deep_recursion`."""

    def __init__(self, program: list[ClassDecl], universe: Universe) -> None:
        self.loaders = loaders_of(program)
        self.universe = universe
        self.declared_names = sorted({name for names in universe.values() for name in names})
        self._constants = {
            node.text
            for methods in self.loaders.values()
            for method in methods.values()
            for node in (n.walk(method.body) if method.body else ())
            if isinstance(node, n.Name)
        }
        self._outcomes: dict[tuple[str, str], Loaded | Failure] = {}
        self.reported: set[str] = set()
        """The names that `unresolved` has explained, with a suggestion from all the others."""
        self._endless: dict[object, tuple[str, Failure]] = {}
        self.defined: dict[tuple[str, str], dict[Declaration, Loaded]] = {}
        """What each (defining loader, name) stands for. More than one declaration is a conflict."""
        for loader in self.loaders:
            for name in self.declared_names:
                outcome = self._outcome(loader, name)
                if isinstance(outcome, Loaded):
                    ways = self.defined.setdefault((outcome.loader, outcome.declaration.name), {})
                    known = ways.get(outcome.declaration)
                    if known is None or len(outcome.chain) < len(known.chain):
                        ways[outcome.declaration] = outcome

    def request(self, loader: str, name: str) -> Loaded | Failure:
        """λ(ℓ, c)."""
        outcome = self._outcome(loader, name)
        if isinstance(outcome, Failure):
            return outcome
        given = outcome.declaration
        if given.name != name:
            return Failure(Code.WRONG_CLASS_LOADED, f"it gives `{given.name}` instead", outcome.chain)
        rival = next(
            (way for other, way in self.defined[outcome.loader, name].items() if other != given), None
        )
        if rival:
            files = " and from ".join(f"`{_short(way.declaration.path)}`" for way in (outcome, rival))
            reason = f"`{outcome.loader}` defines it both from {files}"
            return Failure(Code.LOADER_CONFLICT, reason, (*outcome.chain, *rival.chain))
        return outcome

    def agrees_with(self, other: Environment) -> bool:
        """Whether each name that both universes declare is loaded in the same way, or not at all."""
        return all(
            self.request(loader, name) == other.request(loader, name)
            and self.defined.get((loader, name)) == other.defined.get((loader, name))
            for name in set(self.declared_names).intersection(other.declared_names)
            for loader in self.loaders
        )

    def unresolved(self, name: str, loader: str, failure: Failure) -> Unresolved:
        self.reported.add(name)
        meant = closest(name, self.declared_names) if name not in self.declared_names else None
        message = f"`{name}` cannot be loaded under `{loader}`: {failure.reason}"
        notes = (did_you_mean(name, meant),) if meant else self._who_has(name, failure)
        return Unresolved(failure.code, message, _steps(failure.chain), notes)

    def _who_has(self, name: str, failure: Failure) -> tuple[str, ...]:
        having = [loader for loader, names in self.universe.items() if name in names]
        if not having or failure.code is not Code.CLASS_NOT_FOUND:
            return ()
        asked = {call.loader for call in failure.chain}
        fate = "is never asked to load it" if asked.isdisjoint(having) else "does not look there"
        notes = [f"It is in a folder of {quoted(having)}, which {fate}."]
        if "hasClassDec" in self._constants and asked.isdisjoint(having):
            notes.append(
                "`hasClassDec` looks only in a loader's own folders, and not in those of its parents. "
                "`fickle explain class-not-found` shows how to ask a whole chain."
            )
        return tuple(notes)

    def _outcome(self, loader: str, name: str) -> Loaded | Failure:
        key = loader, name
        if key not in self._outcomes:
            self._outcomes[key] = self._reduce(loader, name)
        return self._outcomes[key]

    def _reduce(self, loader: str, name: str) -> Loaded | Failure:
        # A program tells names apart only by its constants and by who has them. So if one request
        # runs out of steps, all like it do, and need not each be waited for.
        alike = (
            loader,
            name in self._constants and name,
            tuple(name in names for names in self.universe.values()),
        )
        if alike in self._endless:
            other, failure = self._endless[alike]
            return failure._replace(
                chain=tuple(c._replace(name=name) if c.name == other else c for c in failure.chain)
            )
        reduction = Reduction(self.loaders, self.universe)
        try:
            return reduction.request(loader, name)
        except LoadError as error:
            failure = Failure(error.code, error.reason, error.chain)
        if reduction.steps > MAX_STEPS:
            self._endless[alike] = name, failure
        return failure


def provenance(loaded: Loaded) -> Provenance:
    asked = [call.loader for call in loaded.chain]
    route = [loader for index, loader in enumerate(asked) if index == 0 or loader != asked[index - 1]]
    return Provenance(tuple(route), _steps(loaded.chain))


def _steps(chain: tuple[Call, ...]) -> tuple[Related, ...]:
    if len(chain) > _LONGEST_CHAIN:
        chain = (*chain[: _LONGEST_CHAIN - 1], chain[-1])
    verbs = {LOAD_CLASS: "is asked to load", "getClassDec": "looks for", "defineClass": "defines"}
    return tuple(
        Related(call.at, f"step {number}: `{call.loader}` {verbs[call.method]} `{call.name}`")
        for number, call in enumerate(chain, 1)
    )


def _short(path: str) -> str:
    folder, file = os.path.split(path)
    return f"{os.path.basename(folder)}/{file}"
