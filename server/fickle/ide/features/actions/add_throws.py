"""Declare the exceptions that a method lets out, on it and on every method that must agree with it."""

from __future__ import annotations

from ....check.model.remedies import AddThrows
from ....check.model.subtyping import fits
from ....check.model.symbols import Class, Method
from ....source.dialect import Dialect
from ...records import Action, Edit
from ...support.families import kin, overridden_chain
from .annotations import can_name, insertion
from .members import append_members


def add_throws(remedy: AddThrows, remedies: list[object]) -> Action:
    """Also those that `remedies` ask of the same method."""
    method = remedy.method
    names = _names(_undeclared([method], remedies).get(method, []))
    return Action(f"Add `throws {names}` to `{method}`", throws_edits([method], remedies))


def throws_edits(methods: list[Method], remedies: list[object]) -> list[Edit]:
    undeclared = _undeclared(methods, remedies)
    return [edit for method, exceptions in undeclared.items() for edit in _declare(method, exceptions)]


def _undeclared(methods: list[Method], remedies: list[object]) -> dict[Method, list[Class]]:
    wanted = set(methods)
    found: dict[Method, list[Class]] = {}
    for remedy in remedies:
        if isinstance(remedy, AddThrows) and remedy.method in wanted:
            agreeing = _must_agree(remedy.method)
            for thrown in remedy.exceptions:
                lacking = [m for m in agreeing if not any(fits(thrown, cover) for cover in m.throws)]
                # Declaring it on only some of them would swap one error for another.
                if any(method.is_built_in or not can_name(method, [thrown]) for method in lacking):
                    continue
                for method in lacking:
                    known = found.get(method, [])
                    if not any(fits(thrown, cover) for cover in known):
                        found[method] = [*[other for other in known if not fits(other, thrown)], thrown]
    return found


def _must_agree(method: Method) -> list[Method]:
    """Those that it overrides; in StateJ all of its name, which share one `throws`."""
    if method.span.source.dialect is Dialect.STATEJ:
        return [other for other in kin(method) if isinstance(other, Method)]
    return overridden_chain(method)


def _declare(method: Method, exceptions: list[Class]) -> list[Edit]:
    decl, owner, names = method.decl, method.owner, _names(exceptions)
    if method.is_guessed or not owner.decl:
        return []
    if decl is None:
        return append_members(owner.decl, [[f"{owner.name}() throws {names} {{ }}"]])
    if decl.throws:
        is_written = any(name.text == cls.name for name in decl.throws for cls in exceptions)
        return [] if is_written else [insertion(decl, decl.throws[-1].end, f", {names}")]
    last = decl.promise or decl.annotation
    return [insertion(decl, last.end if last else decl.parameters_end, f" throws {names}")]


def _names(exceptions: list[Class]) -> str:
    return ", ".join(cls.name for cls in exceptions)
