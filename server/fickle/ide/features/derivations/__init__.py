"""Typing derivations, read from the premises that the rules noted.

A *derivation* is a tree of steps. A *step* is one use of a rule: it has a conclusion, the steps of its
premises, and side conditions. The *subject* is what is derived: a class, a body, or an expression that the
user gives. As text, the derivation of `1 + 2` is:

    (op)*  P, Γ₁ ⊢ 1 + 2 : int ‖ – ‖ ⟨{}, {}⟩
    ├─ (int)*  P, Γ₁ ⊢ 1 : int ‖ – ‖ ⟨{}, {}⟩
    └─ (int)*  P, Γ₁ ⊢ 2 : int ‖ – ‖ ⟨{}, {}⟩

Definitions of the names in it follow, here `Γ₁ = ∅`.

`steps` has the tree. `bodies` builds it from the checker's proof, with `conditions` for the side conditions
and `mentions` for the definition of P, `protocols` for origins and targets, and `figures` for whether the
paper allows a step. `expression` first types a user's expression, and `entities` does all this for `.sharing`
files. `text`, `data` and `latex` (with `formulas`) print the tree.
"""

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
from ....syntax.declarations import ClassDecl, Decl
from ...records import Derivation, LooseExpression, RefusedError
from ...support.cursor import declaration_at
from . import entities
from .bodies import of_class, of_main, of_method
from .data import as_data
from .expression import of_expression
from .protocols import summaries
from .steps import Definitions, Step, Tree
from .text import as_text

MAIN = "main"


@deep_recursion()
def derivation(
    analysis: Analysis, path: str, subject: str | LooseExpression, notation: str, unit: Unit
) -> Derivation:
    """Derive a subject in the file at `path`, and print it as `text`, `latex` or `json`, as `notation` says.

    The subject is an expression or a name: `Class`, `Class.method`, `Class.STATE.method` or `main`. Columns
    are counted in `unit`. Raises `RefusedError` if there is no such subject, it has a syntax error, or the
    derivation is too large.
    """
    names, program = Definitions(), analysis.sharing_program(path)
    if isinstance(subject, str):
        subject = unicodedata.normalize("NFC", subject)
    if program:
        known = entities.subjects(program)
        if isinstance(subject, str) and subject not in known:
            raise _no_such_subject(subject, known)
        roots = entities.derive(program, known[subject] if isinstance(subject, str) else subject, names)
    elif isinstance(subject, str):
        roots = _derive_named(analysis, path, subject, names)
    else:
        roots = [of_expression(view, subject, names) for view in analysis.views(path)]
    if not roots:
        raise RefusedError("no loader reads this file, so its class names mean nothing")
    if names.rests_on_origins:
        names.program |= summaries(names.methods)
    tree = Tree(roots, names.all())
    data = as_data(tree, unit)
    if notation == "json":
        text = json.dumps(data, ensure_ascii=False) + "\n"
    else:
        text = str(data["latex"]) if notation == "latex" else as_text(tree)
    return Derivation(text, holds=tree.holds(), data=data, depth=max(root.depth() for root in roots))


def _derive_named(analysis: Analysis, path: str, name: str, names: Definitions) -> list[Step]:
    """Give a root step for each class or body that `name` stands for, under each loader that reads the file.

    Raises `RefusedError` if there is none, or if one has a syntax error.
    """
    views, roots = analysis.views(path), []
    subjects = {one: view for view in views for one in _subjects_named(view, name)}
    for subject, view in subjects.items():
        decl = subject.decl if isinstance(subject, Class) else subject.anchor
        assert decl
        inner = decl.declarations() if isinstance(decl, ClassDecl) else ()
        if any(one.broken_at is not None for one in (decl, *inner)):
            file = analysis.class_file(decl.source.path)
            errors = file.syntax_errors() if file else ()
            raise RefusedError("code with a syntax error has no derivation", errors)
        if isinstance(subject, Class):
            roots.append(of_class(view.program, subject, names))
        elif isinstance(subject, Main):
            roots.append(of_main(view.program, subject, names))
        else:
            roots.append(of_method(view.program, subject, names))
    if not roots:
        classes = [cls.name.text for view in views for cls in view.file.classes if "." not in name]
        raise _no_such_subject(
            name, [*classes, *[one for view in views for one in _body_names(view).values()]]
        )
    return roots


def _no_such_subject(name: str, known: Iterable[str]) -> RefusedError:
    """Build the error for a name that is none of the `known` ones, which it suggests or lists."""
    known = dict.fromkeys(known)
    meant = closest(name, known)
    advice = did_you_mean(name, meant) if meant else f"This file has {quoted(known) or 'none'}."
    if name == MAIN:
        return RefusedError(f"there is no main program. {advice}")
    what = f"method `{name}` with a body" if "." in name else f"class `{name}`"
    return RefusedError(f"there is no {what}. {advice}")


@deep_recursion()
def name_at(analysis: Analysis, path: str, offset: int) -> str | None:
    """Give the name by which to ask for the derivation of the body around `offset`, if any."""
    if program := analysis.sharing_program(path):
        return entities.name_at(program, offset)
    for view in analysis.views(path):
        decl = declaration_at(view.file, offset)
        if decl and (name := _body_names(view).get(decl)):
            return name
    return None


def _body_names(view: View) -> dict[Decl, str]:
    """Give the name, such as `Class.method` or `main`, of each declaration in the file that has a body."""
    program, scope, file = view
    found: dict[Decl, str] = {
        method.decl: ".".join(filter(None, (cls.name, method.state, method.decl.name.text)))
        for cls in program.table.classes_in(scope, file)
        for method in cls.members.without_duplicates()
        if method.decl and method.decl.body
    }
    return {**found, file.main: MAIN} if file.main and program.main(scope, file) else found


def _subjects_named(view: View, name: str) -> list[Body | Class]:
    """List the classes or bodies that a name stands for in this view of a file.

    A method may be inherited. In StateJ, a method's name without a state stands for its body in each state.
    """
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
        """Tell whether the method has a body, and the name and state that were asked for."""
        is_named = one.name == method or (one.name == CONSTRUCTOR and method == one.owner.name == owner)
        return is_named and state in ([], [one.state]) and bool(one.decl and one.decl.body)

    for above in cls.ancestors():
        if found := list(filter(is_meant, above.members.without_duplicates())):
            return [*found]
    return []
