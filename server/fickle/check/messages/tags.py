"""Messages about twins, which are classes of one name that different loaders define.

A class's tag is the name of its defining loader. MCL's premise (★) fails where a class is used for its twin.
"""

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


def twins_message(r: Resolver, text: str, pair: Twins, *signatures: Method) -> Message:
    """Build the `loader-mismatch` message with this text, showing how each of the twins came to be loaded.

    `signatures` are methods whose signatures may name the twins, besides the members that the code has used.
    """
    related: list[Related] = []
    routes = []
    for cls in pair:
        if provenance := _scope_that_loaded(r, cls, signatures).provenance(cls):
            related += [Related(step.at, f"for `{cls}`, {step.message}") for step in provenance.steps]
            routes.append(f"`{cls}` is loaded by `{' → '.join(provenance.loaders)}`")
    how = ", and ".join(routes)
    note = f"These are two classes of one name: {how}. Let one loader delegate to the other."
    label = " is not ".join(f"`{cls}`" for cls in pair)
    return Message(Code.LOADER_MISMATCH, text, label=label, related=tuple(related), notes=(note,))


def _scope_that_loaded(r: Resolver, cls: Class, signatures: Iterable[Method]) -> Scope:
    """Give the scope whose loader was asked for `cls`, and so can tell how it was loaded.

    That is the current scope if the class can be named there. Otherwise it is the scope of one of
    `signatures`, or of the latest member used, whose signature brought the class here.
    """
    if not can_write(r, cls):
        for method in signatures:
            if method.owner.scope and method.owner.scope.resolve(cls.name) is cls:
                return method.owner.scope
        for member in reversed(r.targets.values()):
            if isinstance(member, Field | Method) and member.owner.scope and _signature_names(member, cls):
                return member.owner.scope
    return r.scope


def _signature_names(member: Field | Method, cls: Class) -> bool:
    """Tell whether `cls`, or an array of it, is a field's type or occurs in a method's signature."""
    if isinstance(member, Field):
        return innermost(member.type) is cls
    types = [member.result, *member.throws, *member.parameter_types]
    return any(innermost(one) is cls for one in types)


def can_write(r: Resolver, cls: Class) -> bool:
    """Tell whether the name of `cls` means that very class in the code being checked."""
    r.reads.add(cls.name)
    return r.table.resolve(r.scope, cls.name) is cls


def why_unwritable(r: Resolver, classes: Iterable[Class]) -> str | None:
    """Give a sentence on why one of the classes cannot be named here, or None if they all can."""
    cls = next((cls for cls in classes if not can_write(r, cls)), None)
    if cls is None:
        return None
    other = r.table.resolve(r.scope, cls.name)
    if not r.scope.tag:
        return f"In this file `{cls.name}` does not mean that class, so it cannot be written."
    if isinstance(other, Class):
        return f"Here `{cls.name}` means `{other}`, a different class from `{cls}`, which cannot be written."
    return f"`{r.scope.tag}` cannot load `{cls.name}`, so `{cls}` cannot be written here."


def twin_with_member(c: Context, cls: Class, name: str, is_method: bool) -> Class | None:
    """Give a twin of `cls` that has the method or field `name`, if there is one.

    The twin that the class's name means here is preferred.
    """
    if not c.scope.tag:
        return None
    c.reads.add(cls.name)
    find = c.find_method if is_method else c.find_field
    having = [other for other in c.table.named.get(cls.name, ()) if other is not cls and find(other, name)]
    return min(having, key=lambda other: (not can_write(c, other), other.order), default=None)


@explain.register
def _catch_misses_twin(f: CatchMissesTwin, c: Context) -> Message:
    """Warn that a `catch` names one class while a call may throw its twin, which gets past."""
    caught, thrown = f.pair
    text = f"this catches `{caught}`, but not the `{thrown}` that `{f.callee}` may throw"
    said = twins_message(c, text, f.pair, f.callee)
    return said._replace(code=Code.CATCH_MISSES_TWIN, related=(*declared(f.callee), *said.related))
