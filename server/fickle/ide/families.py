"""The methods that override one another."""

from __future__ import annotations

from ..check.symbols import Method


def overridden_chain(method: Method) -> list[Method]:
    """The method itself, then each that it overrides, nearest first."""
    chain = [method]
    while not method.is_static and (above := chain[-1].overridden()):
        if above.is_static or above.is_private:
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
