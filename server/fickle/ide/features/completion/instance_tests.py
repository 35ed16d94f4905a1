"""The word `instanceof` after an object, and after it the classes that the object may have."""

from __future__ import annotations

from ....check.model.symbols import Class
from ....check.model.types import Type
from ....source.dialect import Dialect
from ....syntax.grammar import KEYWORDS
from ....syntax.tokens import Token
from ...records import Item
from ...support.surroundings import is_word
from .classes import classes
from .item import Site
from .keywords import keywords
from .members import expression_before


def operator(site: Site) -> list[Item]:
    tokens = site.level.tokens
    follows_object = bool(tokens) and _ends_operand(site, tokens[-1]) and _class_before(site, tokens[-1])
    return keywords("instanceof") if follows_object else []


def is_after_instanceof(site: Site) -> bool:
    """The word is not reserved, so it may be a name too."""
    tokens = site.level.tokens
    return site.previous == "instanceof" and len(tokens) > 1 and _ends_operand(site, tokens[-2])


def tested_classes(site: Site) -> list[Item]:
    """Those that tell something: under the root, or else under the class. Any, if that is not known."""
    cls = _class_before(site, site.level.tokens[-2])
    if cls is None or cls.superclass is None:
        return classes(site, lambda _: True)
    top = cls.root or cls
    return classes(site, lambda other: other.is_subclass_of(top), [*top.descendants(), top])


def _ends_operand(site: Site, token: Token) -> bool:
    is_name = is_word(token.text) and token.text not in KEYWORDS
    return site.view.file.dialect is Dialect.FICKLE and (is_name or token.text in ("this", ")", "]"))


def _class_before(site: Site, last: Token) -> Class | None:
    cursor, found = site.cursor, list[Type]()
    if last.text == "this":
        return site.this.cls if site.this else None
    if cursor and cursor.details:
        node = expression_before(site, last.end - cursor.decl.base)
        found = [cursor.details.facts[node].type] if node and node in cursor.details.facts else []
        # Two words alone read as a declaration, in which the first is no expression.
        in_scope = [local for local in cursor.details.locals if local.start <= cursor.offset <= local.end]
        found += [local.type for local in in_scope if local.name == last.text]
    if site.this and (field := site.this.cls.find_field(last.text)):
        found.append(field.type)
    return found[0] if found and isinstance(found[0], Class) else None
