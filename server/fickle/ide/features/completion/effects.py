"""Completion inside a method's effect, which offers the root classes that the effect does not name yet."""

from __future__ import annotations

from itertools import islice

from ....syntax.tokens import ARROWS, scan
from ...records import Completion
from ...support.surroundings import Region, is_word
from .classes import class_items
from .site import Site


def is_in_effect(site: Site) -> bool:
    """Whether the cursor is between the braces of an effect, and not those of a body."""
    levels, level = site.around.levels, site.level
    if level.region is not Region.BLOCK:
        return False
    if levels[-2].region is Region.PAIR:
        return True
    lead = [token.text for token in level.lead]
    if levels[-2].region is not Region.CLASS or lead[-1:] != [")"]:
        return False
    # After a parameter list, braces around names are an effect if `{`, a promise, `throws` or `;` follows.
    marks = (token.text for token in scan(site.view.file.text.data, level.start + 1) if not token.is_comment)
    has_comma = False
    for text in marks:
        if text != "," and not is_word(text):
            return text == "}" and (_continues_header([*islice(marks, 4)]) or has_comma or "abstract" in lead)
        has_comma |= text == ","
    return "abstract" in lead


def _continues_header(following: list[str]) -> bool:
    """Whether the next four tokens go on with a header. A `T⇓C` that a name follows begins another method."""
    first, second, _, fourth = [*following, "", "", "", ""][:4]
    if is_word(first) and second in ARROWS:
        return fourth in ("else", "throws") or not is_word(fourth)
    return first in ("{", "throws", ";", *ARROWS)


def roots_for_effect(site: Site) -> list[Completion]:
    """Give the root classes that the effect does not name before the cursor, if a name may stand there."""
    if site.previous not in ("", ","):
        return []
    outer = site.around.levels[-2]
    start = outer.start if outer.region is Region.PAIR else site.level.start
    named = {token.text for token in scan(site.view.file.text.data, start, site.start)}
    return class_items(site, lambda cls: cls.root is cls and cls.name not in named)
