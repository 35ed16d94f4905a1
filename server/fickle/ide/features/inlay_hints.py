"""Inlay hints: where `this` or a variable changes class, inferred types and effects, and loader tags.

A file may have a view for each loader. Where the views disagree, a hint lists the alternatives with `|`.
"""

from __future__ import annotations

from ...check.messages.causes import changes_behind
from ...check.model.result import Change, Details, KnownClass
from ...check.model.symbols import Class, Local, Method
from ...check.model.types import ERROR
from ...project.analysis import Analysis
from ...project.groups import View
from ...source.dialect import Dialect
from ...source.limits import MAX_FILE_BYTES, deep_recursion
from ...syntax import nodes as n
from ...syntax.declarations import Decl, MainDecl, MethodDecl
from ..records import Edit, Hint, HintKind
from ..support.class_changes import class_changes
from ..support.cursor import declarations_between
from ..support.describe import loading_note
from ..support.known_classes import class_text, holder_name
from ..support.notation import effect_text, preferred_angles
from ..support.occurrences import body_of, details_of, occurrences


@deep_recursion()
def inlay_hints(
    analysis: Analysis,
    path: str,
    start: int = 0,
    end: int = MAX_FILE_BYTES,
    kinds: frozenset[HintKind] = frozenset(HintKind),
) -> list[Hint]:
    """Give the hints of the chosen kinds between two offsets, in source order."""
    views = analysis.views(path)
    if not views or not kinds:
        return []
    angles = preferred_angles(views[0].file)
    hints: list[Hint] = []
    for decl in declarations_between(views[0].file, start, end):
        if HintKind.LOADER_TAG in kinds and views[0].scope.tag:
            hints += _tag_hints(decl, views)
        if (
            isinstance(decl, MethodDecl)
            and HintKind.EFFECT in kinds
            and decl.source.dialect is Dialect.FICKLE
        ):
            hints += _effect_hints(decl, views, angles)
        if isinstance(decl, MethodDecl | MainDecl) and HintKind.THIS_CLASS in kinds:
            bodies = [details for view in views if (details := details_of(view, decl))]
            hints += _var_hints(decl, bodies) + _class_hints(decl, bodies)
    return sorted([hint for hint in hints if start <= hint.offset <= end], key=lambda hint: hint.offset)


def _tag_hints(decl: Decl, views: list[View]) -> list[Hint]:
    """Show a tag such as `@Parent` after each class name that some view gets from another loader."""
    meanings: dict[int, list[tuple[View, Class]]] = {}
    for view in views:
        for found in occurrences(view, decl):
            if isinstance(found.symbol, Class) and found.symbol.scope and not found.is_declaration:
                meanings.setdefault(found.span.end, []).append((view, found.symbol))
    hints = []
    for offset, pairs in meanings.items():
        if any(cls.scope is not view.scope for view, cls in pairs):
            label = " | ".join(dict.fromkeys(str(cls).removeprefix(cls.name) for _, cls in pairs))
            tooltip = "\n\n".join(line for view, cls in pairs for line in loading_note(view.scope, cls))
            hints.append(Hint(offset=offset, label=label, kind=HintKind.LOADER_TAG, tooltip=tooltip))
    return hints


def _var_hints(decl: Decl, bodies: list[Details]) -> list[Hint]:
    """Show the class or type that each `var` variable starts with. `bodies` has one item for each view."""
    by_offset: dict[int, dict[str, Local]] = {}
    for details in bodies:
        for node, fact in details.facts.items():
            if not (isinstance(node, n.Declaration) and node.has_var_form):
                continue
            local = details.targets.get(node.declarators[0].name)
            if isinstance(local, Local) and local.is_var and local.type is not ERROR:
                starts_as = str(fact.known_after.get(local) or local.type)
                by_offset.setdefault(decl.base + local.node.end, {}).setdefault(starts_as, local)
    hints = []
    for offset, found in by_offset.items():
        label, tooltip = ": " + " | ".join(found), f"It can hold any `{next(iter(found.values())).type}`."
        hints.append(Hint(offset=offset, label=label, kind=HintKind.THIS_CLASS, tooltip=tooltip))
    return hints


def _class_hints(decl: MethodDecl | MainDecl, bodies: list[Details]) -> list[Hint]:
    """Show `this: C` or `x: C` wherever a known class changes. `bodies` has one item for each view."""
    by_place: dict[tuple[int, bool], dict[str, list[KnownClass]]] = {}
    for details in bodies:
        for offset, known, follows_branch in class_changes(decl, details):
            by_holder = by_place.setdefault((decl.base + offset, follows_branch), {})
            by_holder.setdefault(holder_name(known), []).append(known)
    hints = []
    for (offset, follows_branch), by_holder in sorted(by_place.items()):
        classes = ", ".join(class_text(*alternatives) for alternatives in by_holder.values())
        label = f"afterwards {classes}" if follows_branch else classes
        tooltip = "\n\n".join(_explain_class(alternatives[0]) for alternatives in by_holder.values())
        hints.append(Hint(offset=offset, label=label, kind=HintKind.THIS_CLASS, tooltip=tooltip))
    return hints


def _explain_class(known: KnownClass) -> str:
    """Say in one sentence what last changed a known class, or that nothing has."""
    steps = changes_behind(known)
    if not steps and known.variable:
        return f"`{known.variable.name}` has its declared type."
    if not steps:
        return "As at the start of the body."
    text = steps[0].text.removesuffix(" here")
    if known.callee and known.change is not Change.PROMISE:
        text = f"the call of `{known.callee}` {steps[0].text}"
    return f"{text[0].upper()}{text[1:]}."


def _effect_hints(decl: MethodDecl, views: list[View], angles: str) -> list[Hint]:
    """Show a method's inferred effect after its header, unless that adds nothing to what is written.

    The hint can be inserted if all views infer the same effect, the file can name its roots, and no comment
    would be lost.
    """
    labels: dict[str, None] = {}
    adds_something, can_be_written = False, True
    methods = [(view, body) for view in views if isinstance(body := body_of(view, decl), Method)]
    for view, method in methods:
        if method.declared_effect or method.is_guessed or method.has_doubtful_effect:
            return []
        effect = view.program.effect_of(method)
        labels[effect_text(effect, angles)] = None
        adds_something |= effect.roots != (method.declared_phi or frozenset())
        can_be_written &= all(view.program.table.resolve(view.scope, one.name) is one for one in effect.roots)
    if not adds_something:
        return []
    label = " | ".join(labels)
    span = decl.place(decl.annotation or n.Node(decl.parameters_end, decl.parameters_end)).span
    can_be_written &= "/" not in span.text  # Replacing it would lose a comment.
    can_be_written &= len(labels) == 1
    edit = Edit(span, label if decl.annotation else f" {label}") if can_be_written else None
    tooltip = "Inferred effect: the roots that may be re-classified, then those that may only receive calls."
    return [Hint(offset=span.end, label=label, kind=HintKind.EFFECT, tooltip=tooltip, edit=edit)]
