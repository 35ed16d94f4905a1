"""Typing derivations, read from the premises that the rules noted."""

from __future__ import annotations

import json
import unicodedata
from collections.abc import Iterable

from ....check.model.symbols import CONSTRUCTOR, Body, Class, Main, Method
from ....project.analysis import Analysis
from ....project.groups import View
from ....source.limits import deep_recursion
from ....source.text import Unit
from ....source.wording import closest, did_you_mean, quoted
from ....syntax.declarations import ClassDecl, MainDecl, MethodDecl
from ...records import Derivation, Expression, RefusedError
from ...support.cursor import declaration_at
from . import entities
from .bodies import of_class, of_main, of_method
from .data import as_data
from .expression import of_expression
from .steps import Definitions, Step, Tree
from .text import as_text

MAIN = "main"


@deep_recursion()
def derivation(
    analysis: Analysis, path: str, subject: str | Expression, notation: str, unit: Unit
) -> Derivation:
    """A name is `Class`, `Class.method`, `Class.STATE.method` or `main`. Raises `RefusedError`."""
    names, program = Definitions(), analysis.sharing(path)
    if isinstance(subject, str):
        subject = unicodedata.normalize("NFC", subject)
    if program:
        known = entities.subjects(program)
        if isinstance(subject, str) and subject not in known:
            raise _unknown(subject, known)
        roots = entities.derive(program, known[subject] if isinstance(subject, str) else subject, names)
    elif isinstance(subject, str):
        roots = _named(analysis, path, subject, names)
    else:
        roots = [of_expression(view, subject, names) for view in analysis.views(path)]
    if not roots:
        raise RefusedError("no loader reads this file, so its class names mean nothing")
    tree = Tree(roots, names.all())
    data = as_data(tree, unit)
    if notation == "json":
        text = json.dumps(data, ensure_ascii=False) + "\n"
    else:
        text = str(data["latex"]) if notation == "latex" else as_text(tree)
    return Derivation(text, all(root.holds for root in roots), data, max(root.depth() for root in roots))


def _named(analysis: Analysis, path: str, name: str, names: Definitions) -> list[Step]:
    views, roots = analysis.views(path), []
    subjects = {one: view for view in views for one in _subjects(view, name)}
    for subject, view in subjects.items():
        decl = subject.decl if isinstance(subject, Class) else subject.anchor
        assert decl
        inner = decl.declarations() if isinstance(decl, ClassDecl) else ()
        if any(one.broken_at is not None for one in (decl, *inner)):
            file = analysis.file(decl.source.path)
            raise RefusedError(
                "code with a syntax error has no derivation", file.syntax_errors() if file else ()
            )
        if isinstance(subject, Class):
            roots.append(of_class(view.program, subject, names))
        elif isinstance(subject, Main):
            roots.append(of_main(view.program, subject, names))
        else:
            roots.append(of_method(view.program, subject, names))
    if not roots:
        classes = [cls.name.text for view in views for cls in view.file.classes if "." not in name]
        raise _unknown(name, [*classes, *[one for view in views for one, _ in _names(view)]])
    return roots


def _unknown(name: str, known: Iterable[str]) -> RefusedError:
    known = dict.fromkeys(known)
    meant = closest(name, known)
    advice = did_you_mean(name, meant) if meant else f"This file has {quoted(known) or 'none'}."
    if name == MAIN:
        return RefusedError(f"there is no main program. {advice}")
    what = f"method `{name}` with a body" if "." in name else f"class `{name}`"
    return RefusedError(f"there is no {what}. {advice}")


@deep_recursion()
def name_at(analysis: Analysis, path: str, offset: int) -> str | None:
    """Of the body around an offset."""
    if program := analysis.sharing(path):
        return entities.name_at(program, offset)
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


def _subjects(view: View, name: str) -> list[Body | Class]:
    """In StateJ, a name without a state stands for the body in each."""
    program, scope, file = view
    if name == MAIN:
        return [main] if (main := program.main(scope, file)) else []
    owner, *state, method = name.split(".") if "." in name else (name, "")
    own = [cls for cls in program.table.classes_in(scope, file) if cls.name == owner]
    cls = own[0] if own else scope.resolve(owner)
    if not isinstance(cls, Class):
        return []
    if "." not in name:
        return [cls] if cls.decl else []

    def is_meant(one: Method) -> bool:
        is_named = one.name == method or (one.name == CONSTRUCTOR and method == one.owner.name == owner)
        return is_named and state in ([], [one.state]) and bool(one.decl and one.decl.body)

    for above in cls.ancestors():
        if found := list(filter(is_meant, above.members.written())):
            return [*found]
    return []
