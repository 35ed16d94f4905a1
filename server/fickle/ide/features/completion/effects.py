"""Inside an effect: the roots that it does not name yet."""

from __future__ import annotations

from ....syntax.tokens import ARROWS, scan
from ...records import Item
from ...support.surroundings import Region, is_word
from .classes import classes
from .item import Site


def is_in_effect(site: Site) -> bool:
    levels, level = site.around.levels, site.level
    if level.region is not Region.BLOCK:
        return False
    if levels[-2].region is Region.PAIR:
        return True
    lead = [token.text for token in level.lead]
    if levels[-2].region is not Region.CLASS or lead[-1:] != [")"]:
        return False
    # After a parameter list, braces around names are an effect if `{`, `⇓`, `throws` or `;` follows.
    ahead = (token.text for token in scan(site.view.file.text.data, level.start + 1))
    marks = (text for text in ahead if not text.startswith(("//", "/*")))
    has_comma = False
    for text in marks:
        if text != "," and not is_word(text):
            return text == "}" and (
                next(marks, "") in ("{", "throws", ";", *ARROWS) or has_comma or "abstract" in lead
            )
        has_comma |= text == ","
    return "abstract" in lead


def in_effect(site: Site) -> list[Item]:
    if site.previous not in ("", ","):
        return []
    outer = site.around.levels[-2]
    start = outer.start if outer.region is Region.PAIR else site.level.start
    named = {token.text for token in scan(site.view.file.text.data, start, site.start)}
    return classes(site, lambda cls: cls.root is cls and cls.name not in named)
