"""The loading environment λ, which gives the outcome of each request to a loader, run from an empty cache."""

from __future__ import annotations

import os
from itertools import groupby
from typing import NamedTuple

from ..check.model.scope import Provenance, Unresolved
from ..check.rules.mcl import LOAD_CLASS
from ..source.codes import Code
from ..source.diagnostic import Related
from ..source.wording import closest, did_you_mean, quoted
from ..syntax import nodes as n
from ..syntax.declarations import ClassDecl
from .evaluator import MAX_STEPS, Evaluator, Loaded, LoaderCall, LoadError, loaders_of
from .universe import Declaration, Universe

_LONGEST_CHAIN = 12


class Failure(NamedTuple):
    """Why a request gives no class that can be used, with the calls that led there, outermost first."""

    code: Code
    reason: str
    chain: tuple[LoaderCall, ...]


class Environment:
    """The outcomes of the requests to a loader program, each worked out once.

    The program must have no errors, and the environment must be used inside `deep_recursion`.
    """

    def __init__(self, program: list[ClassDecl], universe: Universe) -> None:
        self.loaders = loaders_of(program)
        self.universe = universe
        self.declared_names = sorted({name for names in universe.values() for name in names})
        self._written_names = {
            node.text
            for methods in self.loaders.values()
            for method in methods.values()
            for node in (n.walk(method.body) if method.body else ())
            if isinstance(node, n.Name)
        }
        self._outcomes: dict[tuple[str, str], Loaded | Failure] = {}
        self.reported_names: set[str] = set()
        """The names whose failure has been worded. That wording depends on all declared names."""
        self._out_of_steps: dict[object, tuple[str, Failure]] = {}
        self.defined: dict[tuple[str, str], dict[Declaration, Loaded]] = {}
        """For each defining loader and name, the shortest way to load each declaration of it.

        More than one declaration is a conflict.
        """
        for loader in self.loaders:
            for name in self.declared_names:
                outcome = self.outcome(loader, name)
                if isinstance(outcome, Loaded):
                    ways = self.defined.setdefault((outcome.loader, outcome.declaration.name), {})
                    known = ways.get(outcome.declaration)
                    if known is None or len(outcome.chain) < len(known.chain):
                        ways[outcome.declaration] = outcome

    def request(self, loader: str, name: str) -> Loaded | Failure:
        """Give λ(ℓ, c): the class that `loader` loads for `name`, or why there is none.

        A class of another name is a failure, and so is one that its loader also defines from another
        declaration.
        """
        outcome = self.outcome(loader, name)
        if isinstance(outcome, Failure):
            return outcome
        given = outcome.declaration
        if given.name != name:
            return Failure(Code.WRONG_CLASS_LOADED, f"it gives `{given.name}` instead", outcome.chain)
        ways = self.defined[outcome.loader, name]
        if rival := next((way for other, way in ways.items() if other != given), None):
            one, other = _folder_and_file(given.path), _folder_and_file(rival.declaration.path)
            reason = f"`{outcome.loader}` defines it both from `{one}` and from `{other}`"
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
        """Word a failed request, with its chain and advice, and note it in `reported_names`."""
        self.reported_names.add(name)
        meant = closest(name, self.declared_names) if name not in self.declared_names else None
        message = f"`{name}` cannot be loaded under `{loader}`: {failure.reason}"
        notes = (did_you_mean(name, meant),) if meant else self._notes_on_owners(name, failure)
        return Unresolved(failure.code, message, _related_steps(failure.chain), notes)

    def _notes_on_owners(self, name: str, failure: Failure) -> tuple[str, ...]:
        """Give notes on the loaders whose folders do have a class that was not found."""
        having = [loader for loader, names in self.universe.items() if name in names]
        if not having or failure.code is not Code.CLASS_NOT_FOUND:
            return ()
        asked = {call.loader for call in failure.chain}
        fate = "is never asked to load it" if asked.isdisjoint(having) else "does not look there"
        notes = [f"It is in a folder of {quoted(having)}, which {fate}."]
        if "hasClassDec" in self._written_names and asked.isdisjoint(having):
            notes.append(
                "`hasClassDec` looks only in a loader's own folders, and not in those of its parents. "
                "`fickle explain class-not-found` shows how to ask a whole chain."
            )
        return tuple(notes)

    def outcome(self, loader: str, name: str) -> Loaded | Failure:
        """Give what the loader program answers to a request, running it only the first time."""
        key = loader, name
        if key not in self._outcomes:
            self._outcomes[key] = self._evaluate(loader, name)
        return self._outcomes[key]

    def _evaluate(self, loader: str, name: str) -> Loaded | Failure:
        """Run a request from an empty cache, unless one just like it has run out of steps."""
        # A program tells names apart only by its constants and by who has them. So if one request
        # runs out of steps, all like it do, and need not each be waited for.
        owners = tuple(name in names for names in self.universe.values())
        alike = loader, name if name in self._written_names else None, owners
        if alike in self._out_of_steps:
            other, failure = self._out_of_steps[alike]
            chain = tuple(call._replace(name=name) if call.name == other else call for call in failure.chain)
            return failure._replace(chain=chain)
        evaluator = Evaluator(self.loaders, self.universe)
        try:
            return evaluator.request(loader, name)
        except LoadError as error:
            failure = Failure(error.code, error.reason, error.chain)
        if evaluator.steps > MAX_STEPS:
            self._out_of_steps[alike] = name, failure
        return failure


def provenance(loaded: Loaded) -> Provenance:
    """Tell how a class was loaded: the loaders that were asked in turn, and the calls that asked them."""
    route = [loader for loader, _ in groupby(call.loader for call in loaded.chain)]
    return Provenance(tuple(route), _related_steps(loaded.chain))


def _related_steps(chain: tuple[LoaderCall, ...]) -> tuple[Related, ...]:
    """Describe a chain of calls as numbered places. A long chain is cut to its start and its last call."""
    if len(chain) > _LONGEST_CHAIN:
        chain = (*chain[: _LONGEST_CHAIN - 1], chain[-1])
    verbs = {LOAD_CLASS: "is asked to load", "getClassDec": "looks for", "defineClass": "defines"}
    return tuple(
        Related(call.at, f"step {number}: `{call.loader}` {verbs[call.method]} `{call.name}`")
        for number, call in enumerate(chain, 1)
    )


def _folder_and_file(path: str) -> str:
    """Shorten a path to its last folder and the file's name."""
    folder, file = os.path.split(path)
    return f"{os.path.basename(folder)}/{file}"
