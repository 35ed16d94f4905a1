"""A body's typing derivation, read from the judgements that the checker recorded."""

from __future__ import annotations

import json
import unicodedata
from typing import NamedTuple

from ....check.model.symbols import CONSTRUCTOR, Body, Class, Main, Method
from ....project.analysis import Analysis
from ....project.groups import View
from ....source.diagnostic import in_order
from ....source.limits import deep_recursion
from ....source.wording import closest, did_you_mean, quoted
from ....syntax.declarations import MainDecl, MethodDecl
from ...support.cursor import declaration_at
from .data import as_data
from .latex import as_latex
from .steps import NoDerivationError, Step, derive
from .text import as_text

MAIN = "main"
FORMATS = {"text": as_text, "latex": as_latex, "json": lambda steps: json.dumps(as_data(steps)) + "\n"}


class Derived(NamedTuple):
    text: str
    holds: bool
    data: dict[str, object]


@deep_recursion()
def derivation(analysis: Analysis, path: str, name: str, notation: str) -> Derived:
    """`name` is `Class.method`, `Class.STATE.method` or `main`. Raises `NoDerivationError`."""
    if analysis.sharing(path):
        raise NoDerivationError("`.sharing` files have no derivations to show")
    name, steps = unicodedata.normalize("NFC", name), list[Step]()
    bodies = {body: view for view in analysis.views(path) for body in _bodies(view, name)}
    for body, view in bodies.items():
        scope = body.scope if isinstance(body, Main) else body.owner.scope
        file = body.anchor and analysis.file(body.anchor.source.path)
        if scope and file:
            # Not the file's diagnostics, which under loaders hold those of every loader that reads it.
            found = in_order([*file.syntax_errors(), *view.program.diagnostics(scope, file)])
            steps.append(derive(view.program, body, found))
    if not steps:
        known = [one for view in analysis.views(path) for one, _ in _names(view)]
        meant = closest(name, known)
        advice = (
            did_you_mean(name, meant) if meant else f"This file has {quoted(dict.fromkeys(known)) or 'none'}."
        )
        raise NoDerivationError(f"there is no method `{name}` with a body. {advice}")
    return Derived(FORMATS[notation](steps), all(step.holds for step in steps), as_data(steps))


@deep_recursion()
def name_at(analysis: Analysis, path: str, offset: int) -> str | None:
    """Of the body around an offset."""
    for view in analysis.views(path):
        decl = declaration_at(view.file, offset)
        if name := next((name for name, declared in _names(view) if declared is decl), None):
            return name
    return None


def _names(view: View) -> list[tuple[str, MethodDecl | MainDecl]]:
    program, scope, file = view
    found: list[tuple[str, MethodDecl | MainDecl]] = [
        (".".join(filter(None, (cls.name, method.state, method.decl.name.text))), method.decl)
        for cls in program.table.classes_in(scope, file)
        for method in cls.members.written()
        if method.decl and method.decl.body
    ]
    return [*found, (MAIN, file.main)] if file.main and program.main(scope, file) else found


def _bodies(view: View, name: str) -> list[Body]:
    """In StateJ, a name without a state stands for the body in each."""
    program, scope, file = view
    if name == MAIN:
        return [main] if (main := program.main(scope, file)) else []
    owner, *state, method = name.split(".") if "." in name else (name, "")
    own = [cls for cls in program.table.classes_in(scope, file) if cls.name == owner]
    cls = own[0] if own else scope.resolve(owner)
    if not isinstance(cls, Class):
        return []

    def is_meant(one: Method) -> bool:
        is_named = one.name == method or (one.name == CONSTRUCTOR and method == one.owner.name == owner)
        return is_named and state in ([], [one.state]) and bool(one.decl and one.decl.body)

    for above in cls.ancestors():
        if found := list(filter(is_meant, above.members.written())):
            return [*found]
    return []
