"""Declaring the exceptions that escape from a method, on it and on every method that must agree with it.

The parameter `remedies` holds the remedies of all the diagnostics at hand, of whatever kind.
"""

from __future__ import annotations

from ....check.model.remedies import AddThrows
from ....check.model.subtyping import fits
from ....check.model.symbols import Class, Method
from ....source.dialect import Dialect
from ...records import Action, Edit
from ...support.families import linked_symbols, overridden_chain
from .annotations import can_name
from .members import append_members


def add_throws(remedy: AddThrows, remedies: list[object]) -> Action:
    """Make the action that declares all the exceptions that any of `remedies` asks of the remedy's method."""
    method = remedy.method
    names = _name_list(_missing_exceptions([method], remedies).get(method, []))
    return Action(f"Add `throws {names}` to `{method}`", throws_edits([method], remedies))


def throws_edits(methods: list[Method], remedies: list[object]) -> list[Edit]:
    """Give the edits that declare the exceptions that `remedies` ask of any of `methods`."""
    missing = _missing_exceptions(methods, remedies)
    return [edit for method, exceptions in missing.items() for edit in _declare(method, exceptions)]


def _missing_exceptions(methods: list[Method], remedies: list[object]) -> dict[Method, list[Class]]:
    """Work out which exceptions to add to which `throws`, to meet what `remedies` ask of `methods`.

    The result also covers the methods that must agree with those. An exception is left out if a superclass of
    it is declared or added, or if one of the methods that lack it is built in or cannot name it.
    """
    wanted = set(methods)
    found: dict[Method, list[Class]] = {}
    for remedy in remedies:
        if isinstance(remedy, AddThrows) and remedy.method in wanted:
            agreeing = _methods_that_must_agree(remedy.method)
            for thrown in remedy.exceptions:
                lacking = [one for one in agreeing if not any(fits(thrown, cover) for cover in one.throws)]
                # Declaring it on only some of them would swap one error for another.
                if any(method.is_built_in or not can_name(method, [thrown]) for method in lacking):
                    continue
                for method in lacking:
                    known = found.get(method, [])
                    if not any(fits(thrown, cover) for cover in known):
                        found[method] = [*[other for other in known if not fits(other, thrown)], thrown]
    return found


def _methods_that_must_agree(method: Method) -> list[Method]:
    """List a method and the others that must declare whatever it throws.

    They are those that it overrides. In StateJ they are all the bodies of its name, which share one `throws`.
    """
    if method.span.source.dialect is Dialect.STATEJ:
        return [other for other in linked_symbols(method) if isinstance(other, Method)]
    return overridden_chain(method)


def _declare(method: Method, exceptions: list[Class]) -> list[Edit]:
    """Give the edits that add exceptions to one method's `throws`, writing the clause if there is none.

    A default constructor is written out. There are no edits if the header has a syntax error, or already
    spells one of the names.
    """
    decl, owner, names = method.decl, method.owner, _name_list(exceptions)
    if method.is_guessed or not owner.decl:
        return []
    if decl is None:
        return append_members(owner.decl, [[f"{owner.name}() throws {names} {{ }}"]])
    if decl.throws:
        is_written = any(name.text == cls.name for name in decl.throws for cls in exceptions)
        return [] if is_written else [Edit.insertion(decl, decl.throws[-1].end, f", {names}")]
    last = decl.promises[-1] if decl.promises else decl.annotation
    return [Edit.insertion(decl, last.end if last else decl.parameters_end, f" throws {names}")]


def _name_list(exceptions: list[Class]) -> str:
    """Write the names of exceptions as a `throws` clause lists them."""
    return ", ".join(cls.name for cls in exceptions)
