"""Places classes in a hierarchy without cycles, given the superclass that each declares."""

from __future__ import annotations

from collections.abc import Iterable

from ...source.dialect import Dialect
from ..model.symbols import Class


def with_extenders(classes: Iterable[Class]) -> set[Class]:
    """Give these classes, and all that are declared to descend from them."""
    found = set(classes)
    pending = list(found)
    while pending:
        for cls in pending.pop().extenders:
            if cls not in found:
                found.add(cls)
                pending.append(cls)
    return found


def place_classes(classes: set[Class], top: Class) -> None:
    """Set the superclass, depth, root and error flags of each class, working from the top down.

    `top` is `Object`. With each class, `classes` must hold all that are declared to descend from it.
    """
    pending = set(classes)
    while pending:
        chain = [pending.pop()]
        while (above := chain[-1].declared_superclass) in pending:
            assert above
            pending.remove(above)
            chain.append(above)
        cycle_start = chain.index(above) if above in chain else len(chain)
        for index in reversed(range(len(chain))):
            _place(chain[index], index >= cycle_start, top)


def breaks_hierarchy(cls: Class) -> bool:
    """Tell whether a class breaks the rule that state classes, and only they, extend root and
    state classes.
    """
    above = cls.superclass
    if above is None or above is not cls.declared_superclass:
        return False
    return (cls.kind == "state") != (above.kind is not None)


def _place(cls: Class, in_cycle: bool, top: Class) -> None:
    """Set all that a class derives from its superclass, which has been placed already.

    A class that is in a cycle, or whose superclass is unknown, goes directly under `top`.
    """
    assert cls.decl
    above = top if in_cycle else cls.declared_superclass or top
    cls.in_cycle = in_cycle
    cls.superclass, cls.depth = above, above.depth + 1
    has_gap = in_cycle or cls.declared_superclass is None or cls.decl.broken_at is not None
    cls.is_doubtful = above.is_doubtful or has_gap
    if cls.decl.source.dialect is not Dialect.STATEJ:
        cls.is_misplaced = above.is_misplaced or breaks_hierarchy(cls)
        cls.root = cls if cls.kind == "root" else above.root
    cls.forget_lookups()
