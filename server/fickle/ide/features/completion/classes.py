"""Completing class names.

A large project has too many to send, so those that match the typed letters best are chosen.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator

from ....check.classes.built_ins import BUILT_IN_EXCEPTIONS
from ....check.model.symbols import Class
from ....source.dialect import Dialect
from ...records import Completion, CompletionKind
from ...support.describe import class_header, comment_of
from .keywords import keywords
from .site import Site

_MOST_CLASSES = 150


def class_items(
    site: Site, fits: Callable[[Class], object], among: Iterable[Class] | None = None
) -> list[Completion]:
    """Offer the classes that the file can name and that `fits` accepts, from `among` or else from all.

    When it looks at all classes it stops at a limit, and marks the site as incomplete if it leaves any out.
    """
    table, scope = site.view.program.table, site.view.scope
    names = _candidate_names(site) if among is None else [cls.name for cls in among]
    items: dict[str, Completion] = {}
    for name in names:
        cls = None if name in items else table.resolve(scope, name)
        if isinstance(cls, Class) and fits(cls):
            if len(items) == _MOST_CLASSES and among is None:
                site.is_incomplete = True
                break
            comment = comment_of(cls.decl)
            items[name] = Completion(
                name, CompletionKind.CLASS, detail=class_header(cls), documentation=comment
            )
    return list(items.values())


def root_and_states(site: Site, root: Class | None, fits: Callable[[Class], bool]) -> list[Completion]:
    """Offer those of a root's states, and the root itself, that `fits` accepts. No root gives nothing."""
    among = [*root.descendants(), root] if root else []
    return class_items(site, lambda cls: cls.root is root and fits(cls), among)


def variable_types(site: Site) -> list[Completion]:
    """Offer the types that a variable can be declared with, which in Fickle excludes state classes."""
    is_statej = site.dialect is Dialect.STATEJ
    string = Completion("String", CompletionKind.CLASS, detail="value type")
    named = class_items(site, lambda cls: is_statej or cls.kind != "state")
    if site.prefix.islower():
        # Otherwise `i` would list `IndexOutOfBoundsException` above `if` and `int`.
        named = [item for item in named if item.label not in BUILT_IN_EXCEPTIONS]
    return [*named, string, *keywords("int", "bool")]


def exceptions(site: Site, as_variable: bool) -> list[Completion]:
    """Offer `Exception` and its subclasses, without state classes if it is to be the type of a variable."""
    top = site.view.program.table.built_ins["Exception"]
    return class_items(site, lambda cls: cls.is_subclass_of(top) and not (as_variable and cls.is_state))


def _candidate_names(site: Site) -> Iterator[str]:
    """Give the class names to consider, with the file's own first. A name may come more than once.

    If there are too many and something has been typed, it marks the site as incomplete and gives only those
    that match: exact matches, then those that begin with the letters, and then those that hold them in order.
    """
    table = site.view.program.table
    names = [*[cls.name.text for cls in site.view.file.classes], *table.built_ins, *table.named]
    if len(table.named) + len(table.built_ins) <= _MOST_CLASSES or not site.prefix:
        yield from names
        return
    site.is_incomplete = True
    letters = [re.escape(letter) for letter in site.prefix]
    in_order = "".join(f"[^{letter}]*+{letter}" for letter in letters)
    for pattern in ("".join(letters) + "$", "".join(letters), in_order):
        yield from filter(re.compile(pattern, re.IGNORECASE).match, names)
