"""Completing the word `instanceof` after an object, and then the classes that the object may have."""

from __future__ import annotations

from ....check.model.symbols import Class
from ....check.model.types import Type
from ....source.dialect import Dialect
from ....syntax.grammar import KEYWORDS
from ....syntax.tokens import Token
from ...records import Completion
from ...support.surroundings import is_word
from .classes import class_items
from .keywords import keywords
from .members import expression_before
from .site import Site


def instanceof_keyword(site: Site) -> list[Completion]:
    """Offer `instanceof` if the site follows an expression whose type is a class."""
    tokens = site.level.tokens
    follows_object = bool(tokens) and _ends_operand(site, tokens[-1]) and _operand_class(site, tokens[-1])
    return keywords("instanceof") if follows_object else []


def is_after_instanceof(site: Site) -> bool:
    """Whether the site follows the operator `instanceof`.

    The word is not reserved, so it is the operator only if an operand comes before it.
    """
    tokens = site.level.tokens
    return site.previous == "instanceof" and len(tokens) > 1 and _ends_operand(site, tokens[-2])


def tested_classes(site: Site) -> list[Completion]:
    """Offer the classes worth testing for: the operand's root, or else its class, and all below that.

    If the operand's class is unknown or is `Object`, every class is offered.
    """
    cls = _operand_class(site, site.level.tokens[-2])
    if cls is None or cls.superclass is None:
        return class_items(site, lambda _: True)
    top = cls.root or cls
    return class_items(site, lambda other: other.is_subclass_of(top), [*top.descendants(), top])


def _ends_operand(site: Site, token: Token) -> bool:
    """Whether a token can end the left operand of `instanceof`. Outside Fickle, none can."""
    is_name = is_word(token.text) and token.text not in KEYWORDS
    return site.dialect is Dialect.FICKLE and (is_name or token.text in ("this", ")", "]"))


def _operand_class(site: Site, last: Token) -> Class | None:
    """Give the class of the expression that ends with the token `last`, or None if it has no known class."""
    if last.text == "this":
        return site.this.cls if site.this else None
    found: list[Type] = []
    if cursor := site.cursor:
        node = expression_before(cursor, last)
        found = [cursor.facts[node].type] if node and node in cursor.facts else []
        # `door inst` parses as a declaration, in which `door` is no expression, so it is looked up by name.
        found += [local.type for local in cursor.locals_in_scope() if local.name == last.text]
    if site.this and (field := site.this.cls.find_field(last.text)):
        found.append(field.type)
    return found[0] if found and isinstance(found[0], Class) else None
