"""The reduction rules of the configuration level: Figure 3 of Fagorzi and Zucca, with the cache."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from ..check.model.arithmetic import BINARY, UNARY
from ..check.rules.mcl import LOAD_CLASS
from ..source.codes import Code
from ..source.place import Place
from ..syntax import nodes as n
from ..syntax.declarations import ClassDecl, MethodDecl
from .universe import Declaration, Universe

MAX_STEPS = 100_000
_CHARACTERS_A_STEP = 64

Loaders = dict[str, dict[str, MethodDecl]]


class ClassName(NamedTuple):
    """A value of the type `cname`."""

    text: str


class Call(NamedTuple):
    """A call of `loadClass`, `getClassDec` or `defineClass`. A request is placed at `loadClass` itself."""

    loader: str
    method: str
    name: str
    at: Place


class Loaded(NamedTuple):
    """A value of the type `class`, (ℓd, cd), with the calls that led to it, outermost first."""

    loader: str
    declaration: Declaration
    chain: tuple[Call, ...]


class LoadError(Exception):
    def __init__(self, code: Code, reason: str, chain: tuple[Call, ...]) -> None:
        self.code = code
        self.reason = reason
        self.chain = chain


Cache = dict[tuple[str, str], Loaded]


def loaders_of(classes: list[ClassDecl]) -> Loaders:
    return {
        cls.name.text: {m.name.text: m for m in cls.members if isinstance(m, MethodDecl)} for cls in classes
    }


class _Frame(NamedTuple):
    loader: str
    method: MethodDecl
    arguments: dict[str, Any]


class Reduction:
    """Runs a loader program that has no errors. Needs `deep_recursion`."""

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
        self._open: dict[tuple[str, str], Call] = {}

    def request(self, loader: str, name: str) -> Loaded:
        """`ℓ.loadClass(c)` to its end. Raises `LoadError`."""
        self.steps, self._open = 0, {}
        method = self._loaders[loader][LOAD_CLASS]
        return self._load_class(Call(loader, LOAD_CLASS, name, method.place(method.name)))

    def _load_class(self, call: Call) -> Loaded:
        """(loaded-class-cache), or else (load-class) and then (load-class-ret)."""
        key = call.loader, call.name
        loaded = self.cache.get(key)
        if loaded is None:
            if key in self._open:
                raise self._error(
                    Code.LOADER_DIVERGES, f"`{call.loader}` is asked for it again and again", call
                )
            self._open[key] = call
            loaded = self.cache[key] = self._meth(call.loader, LOAD_CLASS, [ClassName(call.name)])
            del self._open[key]
            if self._on_load:
                self._on_load(call.loader, call.name, loaded)
        return loaded._replace(chain=(call, *loaded.chain))

    def _meth(self, loader: str, name: str, values: list[Any]) -> Any:
        """(meth)."""
        method = self._loaders[loader][name]
        assert method.body
        names = [parameter.name.text for parameter in method.parameters]
        return self._reduce(method.body, _Frame(loader, method, dict(zip(names, values, strict=True))))

    def _call(self, node: n.Call, frame: _Frame) -> Any:
        values = [self._reduce(argument, frame) for argument in node.arguments]
        loader = node.receiver.text if isinstance(node.receiver, n.Name) else frame.loader
        method = node.name.text
        self._step()
        if method == "hasClassDec":
            return values[0].text in self._universe.get(loader, ())
        if method == "defineClass":  # (define-class)
            return Loaded(
                loader, values[0], (Call(loader, method, values[0].name, frame.method.place(node)),)
            )
        if method not in (LOAD_CLASS, "getClassDec"):
            return self._meth(loader, method, values)
        call = Call(loader, method, values[0].text, frame.method.place(node))
        if method == LOAD_CLASS:
            return self._load_class(call)
        found = self._universe.get(loader, {}).get(call.name)  # (get-cdec)
        if found is None:
            raise self._error(Code.CLASS_NOT_FOUND, f"no folder of `{loader}` declares `{call.name}`", call)
        return found

    def _reduce(self, node: n.Node, frame: _Frame) -> Any:
        if isinstance(node, n.Name):
            return frame.arguments.get(node.text, ClassName(node.text))
        if isinstance(node, n.Call):
            return self._call(node, frame)
        if isinstance(node, n.Sequence):
            return self._reduce(node.statements[0], frame)
        if isinstance(node, n.If):  # (if-t) and (if-f)
            branch = node.then if self._reduce(node.condition, frame) else node.otherwise
            assert branch
            self._step()
            return self._reduce(branch, frame)
        if isinstance(node, n.Binary):
            return self._binary(node, frame)
        if isinstance(node, n.Unary):
            self._step()
            return UNARY[node.operator](self._reduce(node.operand, frame))
        if isinstance(node, n.NewObject):
            return node.name.text
        assert isinstance(node, n.Literal)
        return node.value

    def _binary(self, node: n.Binary, frame: _Frame) -> Any:
        """(sum) and its like."""
        left = self._reduce(node.left, frame)
        self._step()
        if node.operator in ("&&", "||"):
            return self._reduce(node.right, frame) if left == (node.operator == "&&") else left
        try:
            value = BINARY[node.operator](left, self._reduce(node.right, frame))
        except ZeroDivisionError:
            raise self._error(Code.CLASS_NOT_FOUND, f"`{frame.loader}` divides by zero") from None
        if isinstance(value, str):
            # Otherwise a string that doubles would fill the memory long before the steps run out.
            self._step(len(value) // _CHARACTERS_A_STEP)
        return value

    def _step(self, cost: int = 1) -> None:
        self.steps += cost
        if self.steps > MAX_STEPS:
            raise self._error(Code.LOADER_DIVERGES, f"there is no answer after {MAX_STEPS:,} steps")

    def _error(self, code: Code, reason: str, *last: Call) -> LoadError:
        return LoadError(code, reason, (*self._open.values(), *last))
