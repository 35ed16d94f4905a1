"""Class names. A large project has too many to send, so those that match the typed letters are chosen."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator

from ....check.classes.built_ins import BUILT_IN_EXCEPTIONS
from ....check.model.symbols import Class
from ....source.dialect import Dialect
from ...records import Item, ItemKind
from ...support.describe import class_header
from ...support.doc_comments import doc_comment
from ...support.markdown import prose
from .item import Site
from .keywords import keywords

_MOST_CLASSES = 150


def classes(site: Site, fits: Callable[[Class], object], among: Iterable[Class] | None = None) -> list[Item]:
    """Those that the file can name."""
    table, scope = site.view.program.table, site.view.scope
    names = _likeliest_first(site) if among is None else [cls.name for cls in among]
    items: dict[str, Item] = {}
    for name in names:
        cls = None if name in items else table.resolve(scope, name)
        if isinstance(cls, Class) and fits(cls):
            if len(items) == _MOST_CLASSES and among is None:
                site.is_incomplete = True
                break
            comment = doc_comment(cls.decl) if cls.decl else ""
            items[name] = Item(name, ItemKind.CLASS, class_header(cls), prose(comment))
    return list(items.values())


def family(site: Site, root: Class | None, fits: Callable[[Class], bool]) -> list[Item]:
    """Of a root and its states."""
    among = [*root.descendants(), root] if root else []
    return classes(site, lambda cls: cls.root is root and fits(cls), among)


def variable_types(site: Site) -> list[Item]:
    """In Fickle, a state class is not among them."""
    is_statej = site.view.file.dialect is Dialect.STATEJ
    string = Item("String", ItemKind.CLASS, "value type")
    named = classes(site, lambda cls: is_statej or cls.kind != "state")
    if site.prefix.islower():
        # Else `i` would list `IndexOutOfBoundsException` above `if` and `int`.
        named = [item for item in named if item.label not in BUILT_IN_EXCEPTIONS]
    return [*named, string, *keywords("int", "bool")]


def exceptions(site: Site, as_variable: bool) -> list[Item]:
    top = site.view.program.table.built_ins["Exception"]
    return classes(site, lambda cls: cls.is_subclass_of(top) and not (as_variable and cls.is_state))


def _likeliest_first(site: Site) -> Iterator[str]:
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
