"""Editing an effect annotation while keeping its brackets, its comments and the order of its names."""

from __future__ import annotations

from collections.abc import Iterable

from ....check.model.effects import Effect, by_name
from ....check.model.symbols import Class, Method
from ....source.place import Place
from ....syntax import nodes as n
from ....syntax.declarations import MethodDecl
from ....syntax.tokens import scan
from ...records import Edit


def can_name(method: Method, classes: Iterable[Class]) -> bool:
    """Whether the name of each class, written in the file of `method`, would mean that class."""
    scope = method.owner.scope
    return all(cls.decl is None or (scope and scope.resolve(cls.name) is cls) for cls in classes)


def annotate(method: Method, effect: Effect) -> list[Edit]:
    """Give the edits that make a method's annotation say `effect`, or only its φ if it has one set.

    There are none if the method has no annotation, has a broken header, or cannot name the roots.
    """
    decl = method.decl
    if not (decl and decl.annotation) or method.is_guessed:
        return []
    reclassifies, receives = decl.annotation.reclassifies, decl.annotation.receives
    if not can_name(method, effect.roots if receives else effect.phi):
        return []
    edits = _rewrite_set(decl, reclassifies, effect.phi)
    return edits + _rewrite_set(decl, receives, effect.psi) if receives else edits


def _rewrite_set(decl: MethodDecl, written: n.RootSet, roots: frozenset[Class]) -> list[Edit]:
    """Give the edits that make one written set name exactly `roots`. New names go after those that stay."""
    wanted = dict.fromkeys(root.name for root in by_name(roots))
    if wanted.keys() == {name.text for name in written.names}:
        return []
    kept = {name.text: name for name in written.names if name.text in wanted}
    added = [name for name in wanted if name not in kept]
    if b"/" not in decl.text[written.start : written.end]:
        return [Edit(decl.place(written).span, "{" + ", ".join([*kept, *added]) + "}")]
    # There is a comment inside: touch only the names and the commas.
    commas = [token for token in scan(decl.text, written.start, written.end) if token.text == ","]
    edits = [Edit(Place(decl, comma.start, comma.end).span, "") for comma in commas]
    staying = sorted(kept.values(), key=lambda name: name.start)
    edits += [Edit(decl.place(name).span, "") for name in written.names if name not in staying]
    edits += [Edit.insertion(decl, name.end, ",") for name in staying[:-1]]
    if added:
        offset, lead = (staying[-1].end, ", ") if staying else (written.start + 1, "")
        edits.append(Edit.insertion(decl, offset, lead + ", ".join(added)))
    return edits
