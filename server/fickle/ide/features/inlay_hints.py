"""Inlay hints: where `this` or a variable changes class, and the types and effects that are inferred."""

from __future__ import annotations

from ...check.messages.causes import steps_to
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
from ..support.class_changes import class_changes, class_text, subject
from ..support.cursor import declarations_between
from ..support.describe import loading
from ..support.notation import brackets, pair_text
from ..support.occurrences import body_of, details_of, occurrences


@deep_recursion()
def inlay_hints(
    analysis: Analysis,
    path: str,
    start: int = 0,
    end: int = MAX_FILE_BYTES,
    kinds: frozenset[HintKind] = frozenset(HintKind),
) -> list[Hint]:
    views = analysis.views(path)
    if not views or not kinds:
        return []
    angles = brackets(views[0].file)
    hints: list[Hint] = []
    for decl in declarations_between(views[0].file, start, end):
        if HintKind.LOADER_TAG in kinds and views[0].scope.tag:
            hints += _tag_hints(decl, views)
        if isinstance(decl, MethodDecl):
            methods = [(view, body) for view in views if isinstance(body := body_of(view, decl), Method)]
            if HintKind.EFFECT in kinds and decl.source.dialect is Dialect.FICKLE:
                hints += _effect_hints(decl, methods, angles)
        if isinstance(decl, MethodDecl | MainDecl) and HintKind.THIS_CLASS in kinds:
            bodies = [details for view in views if (details := details_of(view, decl))]
            hints += _var_hints(decl, bodies) + _class_hints(decl, bodies)
    return sorted([hint for hint in hints if start <= hint.offset <= end], key=lambda hint: hint.offset)


def _tag_hints(decl: Decl, views: list[View]) -> list[Hint]:
    """After each class name that some loader of the file does not define itself."""
    meanings: dict[int, list[tuple[View, Class]]] = {}
    for view in views:
        for found in occurrences(view, decl):
            if isinstance(found.symbol, Class) and found.symbol.scope and not found.is_declaration:
                meanings.setdefault(found.span.end, []).append((view, found.symbol))
    return [
        Hint(
            offset,
            " | ".join(dict.fromkeys(str(cls).removeprefix(cls.name) for _, cls in pairs)),
            HintKind.LOADER_TAG,
            "\n\n".join(line for view, cls in pairs for line in loading(view.scope, cls)),
        )
        for offset, pairs in meanings.items()
        if any(cls.scope is not view.scope for view, cls in pairs)
    ]


def _var_hints(decl: Decl, bodies: list[Details]) -> list[Hint]:
    merged: dict[int, list[tuple[Local, str]]] = {}
    for details in bodies:
        for node, fact in details.facts.items():
            if not (isinstance(node, n.Declaration) and node.has_var_form):
                continue
            local = details.targets.get(node.declarators[0].name)
            if isinstance(local, Local) and local.is_var and local.type is not ERROR:
                known = str(fact.known_after.get(local) or local.type)
                merged.setdefault(local.node.end, []).append((local, known))
    return [
        Hint(
            decl.base + offset,
            ": " + " | ".join(dict.fromkeys(known for _, known in found)),
            HintKind.THIS_CLASS,
            f"It can hold any `{found[0][0].type}`.",
        )
        for offset, found in merged.items()
    ]


def _class_hints(decl: MethodDecl | MainDecl, bodies: list[Details]) -> list[Hint]:
    merged: dict[int, dict[str, list[KnownClass]]] = {}
    for details in bodies:
        for offset, state in class_changes(decl, details):
            merged.setdefault(offset, {}).setdefault(subject(state), []).append(state)
    return [
        Hint(
            decl.base + offset,
            ", ".join(class_text(states) for states in changed.values()),
            HintKind.THIS_CLASS,
            "\n\n".join(_why(states[0]) for states in changed.values()),
        )
        for offset, changed in merged.items()
    ]


def _why(state: KnownClass) -> str:
    steps = steps_to(state)
    if not steps:
        return (
            f"`{subject(state)}` has its declared type." if state.variable else "As at the start of the body."
        )
    text = steps[0].text.removesuffix(" here")
    if state.callee and state.change is not Change.PROMISE:
        text = f"the call of `{state.callee}` {steps[0].text}"
    return f"{text[0].upper()}{text[1:]}."


def _effect_hints(decl: MethodDecl, methods: list[tuple[View, Method]], angles: str) -> list[Hint]:
    """None where inference adds nothing to what is written."""
    labels: dict[str, None] = {}
    adds_something, can_be_written = False, True
    for view, method in methods:
        if method.declared or method.is_guessed or method.has_doubtful_effect:
            return []
        effect = view.program.effect_of(method)
        labels[pair_text(effect, angles)] = None
        adds_something |= effect.roots != (method.declared_phi or frozenset())
        can_be_written &= all(view.program.table.resolve(view.scope, r.name) is r for r in effect.roots)
    if not adds_something:
        return []
    label = " | ".join(labels)
    span = decl.place(decl.annotation or n.Node(decl.parameters_end, decl.parameters_end)).span
    can_be_written &= "/" not in span.text  # Replacing it would lose a comment.
    can_be_written &= len(labels) == 1
    edit = Edit(span, label if decl.annotation else f" {label}") if can_be_written else None
    tooltip = "Inferred effect: the roots that may be re-classified, then those that may only receive calls."
    return [Hint(span.end, label, HintKind.EFFECT, tooltip, edit)]
