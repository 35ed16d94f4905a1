"""Finds the class names in a loader program that no loader's folders declare, which are likely misspelt."""

from __future__ import annotations

from ..check.model.remedies import Respell
from ..source.codes import Code
from ..source.diagnostic import Diagnostic
from ..source.wording import closest, did_you_mean
from ..syntax import nodes as n
from ..syntax.declarations import MethodDecl
from .environment import Environment


def undeclared_constants(environment: Environment) -> list[Diagnostic]:
    """Report each class name in the loader program that is not in the universe, suggesting a spelling."""
    known, hints = environment.declared_names, []
    for method in (method for methods in environment.loaders.values() for method in methods.values()):
        for name in [name for name in _constants(method) if name.text not in known]:
            meant = closest(name.text, [*known, *(one.name.text for one in method.parameters)])
            note = did_you_mean(name.text, meant) if meant else "A name that is no parameter is a class name."
            message = f"no folder of any loader declares a class `{name.text}`"
            remedy = Respell(meant) if meant else None
            at = method.place(name).span
            hints.append(Diagnostic(Code.UNDECLARED_CLASS_NAME, at, message, notes=(note,), remedy=remedy))
    return hints


def _constants(method: MethodDecl) -> list[n.Name]:
    """List the `cname` constants in a method: the names that are used as values and are no parameters."""
    parameters = {parameter.name.text for parameter in method.parameters}
    return [
        part
        for node in (n.walk(method.body) if method.body else ())
        for part in (node.arguments if isinstance(node, n.Call | n.NewObject) else n.children(node))
        if isinstance(part, n.Name) and part.text not in parameters
    ]
