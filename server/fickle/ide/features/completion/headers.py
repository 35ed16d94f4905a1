"""Completing the states in a method's header: those of `T⇓C`, and the parts of its promises.

A header that is being typed seldom parses, so it is read from its tokens.
"""

from __future__ import annotations

import unicodedata

from ....check.model.symbols import Class
from ....source.dialect import Dialect
from ....syntax.tokens import ARROWS, scan_code
from ...records import Completion
from ...support.surroundings import is_word
from .classes import root_and_states
from .keywords import EFFECT, keywords, promise
from .site import Site

_RECEIVER = ""
"""Stands for the receiver among the names of subjects."""


def states_of_type(site: Site) -> list[Completion]:
    """Offer the state classes of the root named before the arrow of a parameter's or result's type."""
    words = site.level.words
    root = _root_called(site, words[-2]) if len(words) > 1 else None
    return root_and_states(site, root, lambda cls: cls.is_state)


def after_parameters(site: Site) -> list[Completion]:
    """Offer what can come next between a method's parameter list and its `throws` or body."""
    words = site.level.words
    if site.dialect is not Dialect.FICKLE:
        return keywords("throws")
    opening, roots = words.index("("), _subjects(site)
    promised = [
        words[at - 1] if is_word(words[at - 1]) else _RECEIVER
        for at in range(opening, len(words))
        if words[at] in ARROWS
    ]
    if words[-1] in (*ARROWS, "else"):
        return root_and_states(site, roots.get(promised[-1]) if promised else None, lambda _: True)
    promises = [promise(subject) for subject in roots if subject not in promised]
    if words[-1] == ",":
        return promises if promised else []
    if not promised:
        return [] if is_word(words[-1]) else keywords("throws") + [EFFECT] * (words[-1] == ")") + promises
    if words[-2] == ",":
        return []
    can_decide = words[-2] in ARROWS and words[max(opening - 2, 0)] in ("bool", "boolean")
    return keywords(*["else"] * can_decide, "throws")


def _subjects(site: Site) -> dict[str, Class]:
    """Give the root of each parameter that the method can make a promise about, by name.

    The receiver is listed under `_RECEIVER`. A constructor has none.
    """
    tokens, words = site.level.tokens, site.level.words
    opening = words.index("(")
    if opening == 0 or ")" not in words or (site.owner and words[opening - 1] == site.owner.name):
        return {}
    found: dict[str, Class] = {}
    if site.owner and site.owner.root and "static" not in words:
        found[_RECEIVER] = site.owner.root
    inside = scan_code(site.view.file.text.data, tokens[opening].end, tokens[words.index(")")].start)
    for parameter in " ".join(token.text for token in inside).split(","):
        parts = parameter.split()
        if len(parts) > 1 and "[" not in parts and (root := _root_called(site, parts[0])):
            found[parts[-1]] = root
    return found


def _root_called(site: Site, name: str) -> Class | None:
    """Give the root class that a name means in a Fickle file, or None if it means anything else."""
    cls = site.view.program.table.resolve(site.view.scope, unicodedata.normalize("NFC", name))
    return cls if isinstance(cls, Class) and cls.root is cls and site.dialect is Dialect.FICKLE else None
