"""Finding the declarations that belong together, such as methods that override one another."""

from __future__ import annotations

from ...check.model.symbols import CONSTRUCTOR, Class, Local, Method, Symbol
from ...source.dialect import Dialect


def overridden_chain(method: Method) -> list[Method]:
    """List a method and then each method that it overrides, nearest first.

    The chain stops before a private method, and before one that differs from it in being static.
    """
    chain = [method]
    while above := chain[-1].overridden():
        if above.is_static != method.is_static or above.is_private:
            break
        chain.append(above)
    return chain


def all_overriders(method: Method) -> list[Method]:
    """List the methods that override `method`, directly or not, nearer ones first."""
    found = method.overriders()
    for overrider in found:
        found += overrider.overriders()
    return found


def name_owner(symbol: Symbol) -> Symbol:
    """Give the symbol that a name belongs to: the class for a constructor, or else the symbol itself."""
    return symbol.owner if isinstance(symbol, Method) and symbol.is_constructor else symbol


def linked_symbols(symbol: Symbol) -> list[Symbol]:
    """List the symbols that count as one with `symbol`, and so must keep the same name. It is among them.

    For a method, these are the topmost method that it overrides and all that override that one. In StateJ,
    they are also the members of the same kind and name in every state, from the topmost class that declares
    one downwards. A class or a local stands alone.
    """
    if isinstance(symbol, Class | Local):
        return [symbol]
    found: list[Symbol] = [symbol]
    if isinstance(symbol, Method):
        topmost = overridden_chain(symbol)[-1]
        found = [topmost, *all_overriders(topmost), symbol]
    decl = symbol.owner.decl
    if decl and decl.source.dialect is Dialect.STATEJ and symbol.name != CONSTRUCTOR:
        declaring = [cls for cls in symbol.owner.ancestors() if _namesakes_in(cls, symbol)]
        top = declaring[-1] if declaring else symbol.owner
        found += [one for cls in (top, *top.descendants()) for one in _namesakes_in(cls, symbol)]
    return list(dict.fromkeys(found))


def _namesakes_in(cls: Class, symbol: Symbol) -> list[Symbol]:
    """List the members and states that `cls` itself declares with the same kind and name as `symbol`."""
    own = cls.members
    declared: list[Symbol] = [
        *own.without_duplicates(),
        *own.fields.values(),
        *own.attributes,
        *own.states.values(),
    ]
    return [one for one in declared if type(one) is type(symbol) and one.name == symbol.name]
