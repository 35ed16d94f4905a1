"""What to say of two classes that differ only in their loaders, where MCL's (★) fails."""

from __future__ import annotations

from collections.abc import Iterable

from ...source.codes import Code
from ...source.diagnostic import Related
from ..classes.resolver import Resolver
from ..failures.expressions import CatchMissesTwin
from ..model.scope import Scope
from ..model.symbols import Class, Field, Method
from ..model.tags import Twins
from ..model.types import innermost
from ..rules.context import Context
from .message import Message, declared, explain


def two_loaders(r: Resolver, message: str, pair: Twins, *signatures: Method) -> Message:
    """`signatures` are those that may name the classes, besides the members that the code uses."""
    related: list[Related] = []
    routes = []
    for cls in pair:
        provenance = _asker(r, cls, signatures).provenance(cls)
        if provenance:
            related += [Related(step.at, f"for `{cls}`, {step.message}") for step in provenance.steps]
            routes.append(f"`{cls}` is loaded by `{' → '.join(provenance.loaders)}`")
    note = (
        f"These are two classes of one name: {', and '.join(routes)}. Let one loader delegate to the other."
    )
    return Message(Code.LOADER_MISMATCH, message, f"`{pair[0]}` is not `{pair[1]}`", tuple(related), (note,))


def _asker(r: Resolver, cls: Class, signatures: Iterable[Method]) -> Scope:
    """This scope if it can name the class, and else that of the latest signature that brought it here."""
    if not can_write(r, cls):
        for method in signatures:
            if method.owner.scope and method.owner.scope.resolve(cls.name) is cls:
                return method.owner.scope
        for member in reversed(r.targets.values()):
            if isinstance(member, Field | Method) and member.owner.scope and _mentions(member, cls):
                return member.owner.scope
    return r.scope


def _mentions(member: Field | Method, cls: Class) -> bool:
    if isinstance(member, Field):
        return innermost(member.type) is cls
    types = [member.result, *member.throws, *(of for _, of in member.parameters)]
    return any(innermost(one) is cls for one in types)


def can_write(r: Resolver, cls: Class) -> bool:
    """Whether its name means it here."""
    r.reads.add(cls.name)
    return r.table.resolve(r.scope, cls.name) is cls


def unwritable(r: Resolver, classes: Iterable[Class]) -> str | None:
    """Why one of them cannot be named here, if so."""
    cls = next((cls for cls in classes if not can_write(r, cls)), None)
    if cls is None:
        return None
    other = r.table.resolve(r.scope, cls.name)
    if not r.scope.tag:
        return f"In this file `{cls.name}` does not mean that class, so it cannot be written."
    if isinstance(other, Class):
        return f"Here `{cls.name}` means `{other}`, a different class from `{cls}`, which cannot be written."
    return f"`{r.scope.tag}` cannot load `{cls.name}`, so `{cls}` cannot be written here."


def twin_with(c: Context, cls: Class, name: str, is_method: bool) -> Class | None:
    """Another loader's class of that name, which has the member. The one that is meant here comes first."""
    if not c.scope.tag:
        return None
    c.reads.add(cls.name)
    find = c.find_method if is_method else c.find_field
    having = [other for other in c.table.named.get(cls.name, ()) if other is not cls and find(other, name)]
    return min(having, key=lambda other: (not can_write(c, other), other.order), default=None)


@explain.register
def _catch_misses_twin(f: CatchMissesTwin, c: Context) -> Message:
    caught, thrown = f.pair
    text = f"this catches `{caught}`, but not the `{thrown}` that `{f.callee}` may throw"
    said = two_loaders(c, text, f.pair, f.callee)
    return said._replace(code=Code.CATCH_MISSES_TWIN, related=(*declared(f.callee), *said.related))
