"""Inlay hints: the class of `this` where it changes, and the effects that are inferred."""

from __future__ import annotations

from ...check.messages.causes import steps_to
from ...check.model.result import This
from ...check.model.symbols import Class, Method
from ...project.analysis import Analysis
from ...project.groups import View
from ...source.dialect import Dialect
from ...source.limits import MAX_FILE_BYTES, deep_recursion
from ...syntax import nodes as n
from ...syntax.declarations import Decl, MethodDecl
from ..records import Hint, HintKind
from ..support.cursor import declarations_between
from ..support.describe import loading
from ..support.notation import brackets, pair_text
from ..support.occurrences import body_of, occurrences
from ..support.this_at import this_text
from ..support.this_hints import changes_of_this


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
            if HintKind.THIS_CLASS in kinds:
                hints += _this_hints(decl, methods)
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


def _this_hints(decl: MethodDecl, methods: list[tuple[View, Method]]) -> list[Hint]:
    merged: dict[int, list[This]] = {}
    for view, method in methods:
        for offset, this in changes_of_this(decl, view.program.details(method)).items():
            merged.setdefault(offset, []).append(this)
    return [
        Hint(decl.base + offset, this_text(states), HintKind.THIS_CLASS, _why(states[0]))
        for offset, states in merged.items()
    ]


def _why(this: This) -> str:
    steps = steps_to(this)
    if not steps:
        return "As at the start of the body."
    text = (
        f"the call of `{this.callee}` {steps[0].text}" if this.callee else steps[0].text.removesuffix(" here")
    )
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
    edit = (span, label if decl.annotation else f" {label}") if can_be_written and len(labels) == 1 else None
    tooltip = "Inferred effect: the roots that may be re-classified, then those that may only receive calls."
    return [Hint(span.end, label, HintKind.EFFECT, tooltip, edit)]
