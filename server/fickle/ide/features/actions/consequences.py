"""Finding the ways in which an action changes a run far from its edits, so that its title can tell them.

Each function that gives a *clause* gives the words to add to the title, or "" if nothing changes.
"""

from __future__ import annotations

from collections.abc import Iterable

from ....check.model.effects import Effect
from ....check.model.symbols import Class, Order
from ....check.statej.selection import select, states_of
from ....project.analysis import Analysis
from ....project.groups import View
from ....source.dialect import Dialect
from ....source.wording import quoted
from ....syntax import nodes as n

CallEffects = dict[tuple[str, Order, str], Effect]
"""The effect of each call that can be made, by the name and order of the class and the name of the method."""


def waiting_clause(goal: Class, names: Iterable[str]) -> str:
    """Give the clause for adding methods of these names to `goal`, outside any StateJ state.

    A class below that has such a method in only some of its states would inherit it in all the others, where
    its callers have so far had to wait.
    """
    waiting = [
        (name, cls.name)
        for name in names
        for cls in goal.descendants()
        if cls.has_states and cls.find_method(name)
        if any(select(cls, state, name) is None for state in states_of(cls))
    ]
    if not waiting:
        return ""
    methods, classes = (quoted(dict.fromkeys(column)) for column in zip(*waiting, strict=True))
    return f", so calls of {methods} on {classes} no longer wait"


def call_effects(analysis: Analysis, paths: Iterable[str]) -> CallEffects:
    """Give the effect of each method and constructor in some Fickle files, by class and name.

    Effects decide which threads must wait for each other, so none are given unless a file has a `spawn`.
    """
    views = [view for path in paths for view in analysis.views(path) if view.file.dialect is Dialect.FICKLE]
    if not any(map(_has_spawn, views)):
        return {}
    return {
        (cls.name, cls.order, method.name): view.program.effect_of(method)
        for view in views
        for cls in view.program.table.classes_in(view.scope, view.file)
        for method in (cls.members.constructor, *cls.all_methods().values())
        if not (method.is_built_in or method.is_abstract)
    }


def threads_clause(before: CallEffects, after: CallEffects) -> str:
    """Give the clause for a change of effects. The larger an effect, the more threads it holds back."""
    pairs = [(effect, after[call]) for call, effect in before.items() if call in after]
    has_grown = any(not new.within(old) for old, new in pairs)
    has_shrunk = any(not old.within(new) for old, new in pairs)
    changes = ["may wait longer"] * has_grown + ["may overlap more"] * has_shrunk
    return f", so threads {' or '.join(changes)}" if changes else ""


def _has_spawn(view: View) -> bool:
    if b"spawn" not in view.file.text.data:
        return False
    return any(isinstance(node, n.Spawn) for decl in view.file.declarations() for node in decl.nodes())
