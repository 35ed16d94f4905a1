"""The methods that override one another."""

from __future__ import annotations

from ...check.model.symbols import CONSTRUCTOR, Class, Local, Method, Symbol
from ...source.dialect import Dialect


def overridden_chain(method: Method) -> list[Method]:
    """The method itself, then each that it overrides, nearest first."""
    chain = [method]
    while above := chain[-1].overridden():
        if above.is_static != method.is_static or above.is_private:
            break
        chain.append(above)
    return chain


def all_overriders(method: Method) -> list[Method]:
    """Direct or not, nearer ones first."""
    found = method.overriders()
    for overrider in found:
        found += overrider.overriders()
    return found


def family(method: Method) -> list[Method]:
    """The topmost method that it overrides, and all that override that one."""
    top = overridden_chain(method)[-1]
    return list(dict.fromkeys([top, *all_overriders(top), method]))


def name_owner(symbol: Symbol) -> Symbol:
    """A constructor's name is its class's."""
    return symbol.owner if isinstance(symbol, Method) and symbol.is_constructor else symbol


def kin(symbol: Symbol) -> list[Symbol]:
    """All that are one member with it: a method's family, and in StateJ what other states declare again."""
    if isinstance(symbol, Class | Local):
        return [symbol]
    found: list[Symbol] = [*family(symbol)] if isinstance(symbol, Method) else [symbol]
    decl = symbol.owner.decl
    if decl and decl.source.dialect is Dialect.STATEJ and symbol.name != CONSTRUCTOR:
        top = [cls for cls in symbol.owner.ancestors() if _declared_in(cls, symbol)][-1:] or [symbol.owner]
        found += [one for cls in (*top, *top[0].descendants()) for one in _declared_in(cls, symbol)]
    return list(dict.fromkeys(found))


def _declared_in(cls: Class, like: Symbol) -> list[Symbol]:
    members = cls.members
    declared: list[Symbol] = [*members.written(), *members.fields.values(), *members.attributes]
    return [
        one
        for one in (*declared, *members.states.values())
        if type(one) is type(like) and one.name == like.name
    ]
