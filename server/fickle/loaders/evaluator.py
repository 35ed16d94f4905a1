"""Evaluates requests to class loaders, with the meaning of Figure 3 of Fagorzi and Zucca.

Take a loader `App` whose `loadClass(c)` is `Lib.loadClass(c)`, and a loader `Lib` whose `loadClass(c)` is
`defineClass(getClassDec(c))`. The request (App, C) gives the class that `Lib` defines from its declaration of
`C`. Its chain is `App.loadClass`, `Lib.loadClass` and `Lib.defineClass`, and afterwards the cache has the
class under both (Lib, C) and (App, C).

`calculus/mcl/loading.py` has the same rules as rewriting on terms, for `fickle reduce`. This version stays
apart for speed: the editor runs it on every request, and it walks the syntax tree once, where rewriting
rebuilds the term at each step. The tests also check each version against the other.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, assert_never

from ..check.model.arithmetic import BINARY, UNARY
from ..check.model.symbols import Class
from ..check.rules.mcl import LOAD_CLASS
from ..source.codes import Code
from ..source.place import Place
from ..syntax import nodes as n
from ..syntax.declarations import ClassDecl, MethodDecl
from .universe import Declaration, Universe, why_not_found

MAX_STEPS = 100_000
_CHARACTERS_PER_STEP = 64

OutsideMcl = (
    n.This | n.InstanceOf | n.Update | n.Assign | n.FieldAccess | n.Index | n.SuperCall | n.Reclassify | n.Try
    | n.NewArray | n.Spawn | n.Declaration | n.Loop | n.Break | n.Continue | n.Return | n.Assert | n.Throw
)  # fmt: skip
"""The kinds of expression that the checker rejects in MCL, named once for all walks over MCL code."""

Loaders = dict[str, dict[str, MethodDecl]]
"""The methods of a loader program, by the loader's name and then by the method's name."""


class ClassName(NamedTuple):
    """A value of the type `cname`."""

    text: str


class LoaderCall(NamedTuple):
    """A call of `loadClass`, `getClassDec` or `defineClass` on a loader, for the class `name`."""

    loader: str
    method: str
    name: str
    at: Place
    """Where the call is written. A request from outside is placed at the name of `loadClass` itself."""


class Loaded(NamedTuple):
    """A value of the type `class`, (ℓd, cd), with the calls that led to it, outermost first."""

    loader: str
    declaration: Declaration
    chain: tuple[LoaderCall, ...]

    def is_class(self, cls: Class) -> bool:
        """Whether `cls`, one of the classes with this name, comes from this file and this defining loader."""
        return cls.order == (self.declaration.path, 0, self.loader)


class LoadError(Exception):
    """A request has failed. `chain` has the calls that were in progress, outermost first."""

    def __init__(self, code: Code, reason: str, chain: tuple[LoaderCall, ...]) -> None:
        self.code, self.reason, self.chain = code, reason, chain


Cache = dict[tuple[str, str], Loaded]
"""The class that each finished request gave, by initiating loader and name. The paper calls it L."""


def loaders_of(classes: list[ClassDecl]) -> Loaders:
    """Index the methods of a loader program's classes by name."""
    return {
        cls.name.text: {m.name.text: m for m in cls.members if isinstance(m, MethodDecl)} for cls in classes
    }


class _Frame(NamedTuple):
    """A running method of a loader, with its arguments by name."""

    loader: str
    method: MethodDecl
    arguments: dict[str, Any]


class Evaluator:
    """Runs requests on a loader program that has no errors. It must be used inside `deep_recursion`.

    It fills `cache`, and tells `on_load` the initiating loader, the name and the class of each new entry.
    """

    def __init__(
        self,
        loaders: Loaders,
        universe: Universe,
        cache: Cache | None = None,
        on_load: Callable[[str, str, Loaded], None] | None = None,
    ) -> None:
        self.cache: Cache = {} if cache is None else cache
        self.steps = 0
        self._loaders = loaders
        self._universe = universe
        self._on_load = on_load
        self._in_progress: dict[tuple[str, str], LoaderCall] = {}

    def request(self, loader: str, name: str) -> Loaded:
        """Run `loader.loadClass(name)` to its end, and give the class. Raise `LoadError` if it fails."""
        self.steps, self._in_progress = 0, {}
        method = self._loaders[loader][LOAD_CLASS]
        return self._load_class(LoaderCall(loader, LOAD_CLASS, name, method.place(method.name)))

    def _load_class(self, call: LoaderCall) -> Loaded:
        """Answer a call of `loadClass` from the cache, or else run it and cache the answer.

        These are the rules (loaded-class-cache), (load-class) and (load-class-ret).
        """
        key = call.loader, call.name
        loaded = self.cache.get(key)
        if loaded is None:
            if key in self._in_progress:
                reason = f"`{call.loader}` is asked for it again and again"
                raise self._error(Code.LOADER_DIVERGES, reason, call)
            self._in_progress[key] = call
            loaded = self.cache[key] = self._meth(call.loader, LOAD_CLASS, [ClassName(call.name)])
            del self._in_progress[key]
            if self._on_load:
                self._on_load(call.loader, call.name, loaded)
        return loaded._replace(chain=(call, *loaded.chain))

    def _meth(self, loader: str, name: str, values: list[Any]) -> Any:
        """Run the body of a loader's method on the arguments `values`. This is the rule (meth)."""
        method = self._loaders[loader][name]
        assert method.body
        names = [parameter.name.text for parameter in method.parameters]
        return self._evaluate(method.body, _Frame(loader, method, dict(zip(names, values, strict=True))))

    def _call(self, node: n.Call, frame: _Frame) -> Any:
        """Evaluate a call of a loader's own method, or of one that every loader has."""
        self._count_steps()
        values = [self._evaluate(argument, frame) for argument in node.arguments]
        loader = node.receiver.text if isinstance(node.receiver, n.Name) else frame.loader
        method = node.name.text
        if method == "hasClassDec":
            return values[0].text in self._universe.get(loader, ())
        if method not in (LOAD_CLASS, "getClassDec", "defineClass"):
            return self._meth(loader, method, values)
        name = values[0].name if method == "defineClass" else values[0].text
        call = LoaderCall(loader, method, name, frame.method.place(node))
        if method == "defineClass":  # (define-class)
            return Loaded(loader, values[0], (call,))
        if method == LOAD_CLASS:
            return self._load_class(call)
        found = self._universe.get(loader, {}).get(name)  # (get-cdec)
        if found is None:
            raise self._error(Code.CLASS_NOT_FOUND, why_not_found(loader, name), call)
        return found

    def _evaluate(self, node: n.Expression, frame: _Frame) -> Any:
        """Give an expression's value. A name that is no parameter is a `cname` constant."""
        while isinstance(node, (n.Block, n.Parens)):
            node = node.statements[0]
        if isinstance(node, n.Name):
            return frame.arguments.get(node.text, ClassName(node.text))
        if isinstance(node, n.Call):
            return self._call(node, frame)
        if isinstance(node, n.If):  # (if-t) and (if-f)
            self._count_steps()
            branch = node.then if self._evaluate(node.condition, frame) else node.otherwise
            assert branch
            return self._evaluate(branch, frame)
        if isinstance(node, n.Binary):
            return self._binary(node, frame)
        if isinstance(node, n.Unary):
            self._count_steps()
            return UNARY[node.operator](self._evaluate(node.operand, frame))
        if isinstance(node, n.NewObject):
            return node.name.text  # An object has no fields and no identity, so its class's name will do.
        if isinstance(node, n.Literal):
            return node.value
        assert not isinstance(node, OutsideMcl), "the loader program has no errors"
        assert_never(node)

    def _binary(self, node: n.Binary, frame: _Frame) -> Any:
        """Evaluate a binary operator. This is the rule (sum), extended to all the operators."""
        self._count_steps()
        left = self._evaluate(node.left, frame)
        if node.operator in ("&&", "||"):
            return self._evaluate(node.right, frame) if left == (node.operator == "&&") else left
        try:
            value = BINARY[node.operator](left, self._evaluate(node.right, frame))
        except ZeroDivisionError:
            raise self._error(Code.CLASS_NOT_FOUND, f"`{frame.loader}` divides by zero") from None
        if isinstance(value, str):
            # Otherwise a string that doubles would fill the memory long before the steps run out.
            self._count_steps(len(value) // _CHARACTERS_PER_STEP)
        return value

    def _count_steps(self, cost: int = 1) -> None:
        """Add to the steps of this request, and raise `LoadError` if there are too many.

        A construct counts its step before it evaluates its parts, so this also bounds the recursion.
        """
        self.steps += cost
        if self.steps > MAX_STEPS:
            raise self._error(Code.LOADER_DIVERGES, f"there is no answer after {MAX_STEPS:,} steps")

    def _error(self, code: Code, reason: str, *last: LoaderCall) -> LoadError:
        """Make an error whose chain is the `loadClass` calls in progress, followed by `last`."""
        return LoadError(code, reason, (*self._in_progress.values(), *last))
