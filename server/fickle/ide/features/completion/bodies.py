"""In a body or the main program."""

from __future__ import annotations

from itertools import pairwise, takewhile

from ....check.model.symbols import Class
from ....check.statej.selection import states_of
from ....source.dialect import Dialect
from ....syntax.grammar import KEYWORDS
from ....syntax.tokens import ARROWS, scan_code
from ...records import Item, ItemKind
from ...support.describe import PRINT
from ...support.surroundings import Level, Region, is_word
from .classes import classes, exceptions, family, variable_types
from .instance_tests import is_after_instanceof, operator, tested_classes
from .item import Site
from .keywords import BECOME, STATEMENTS, VAR, class_starts, keywords
from .members import after_dot, call_snippet, of_object, static_methods

_VALUE_TYPES = ("int", "bool", "boolean")


def in_body(site: Site) -> list[Item]:
    level, previous = site.level, site.previous
    if previous == ".":
        return after_dot(site)
    if previous in ARROWS and level.words[-2:-1] == ["this"]:
        return _targets(site)
    if is_after_instanceof(site):
        return tested_classes(site)
    if level.words[-2:] == ["throw", "new"]:
        return exceptions(site, as_variable=False)
    if previous == "new":
        return [*classes(site, lambda cls: not cls.is_abstract), *keywords("int", "bool")]
    if _is_led_by(level, "catch"):
        return [] if previous else exceptions(site, as_variable=True)
    if _names_a_new_local(site):
        takes_then = "if" in level.words and previous not in (*_VALUE_TYPES, ",")
        return operator(site) + keywords("then") * takes_then
    if not previous and _is_led_by(level, "for"):
        if not any(scan_code(site.view.file.text.data, level.start + 1, site.start)):
            var = keywords("var") * (site.view.file.dialect is Dialect.FICKLE)
            return [*var, *_values(site), *variable_types(site)]
    elif not previous and (level.region in (Region.FILE, Region.BLOCK) or _is_led_by(level, "spawn")):
        return [*_statements(site), *_values(site), *variable_types(site)]
    items = [*operator(site), *_values(site), *classes(site, _has_static_methods)]
    return items + _statements(site) if previous in (")", "else", "then") else items


def _targets(site: Site) -> list[Item]:
    """After `⇓`: the root of `this` and its states, unless abstract. In StateJ, its states."""
    if site.this and site.view.file.dialect is Dialect.STATEJ:
        return [
            Item(name, ItemKind.CLASS, f"state {state.header()}")
            for name, state in states_of(site.this.cls).items()
        ]
    return family(site, site.this.cls.root if site.this else None, lambda cls: not cls.is_abstract)


def _is_led_by(level: Level, *words: str) -> bool:
    return level.region is Region.PARENS and bool(level.lead) and level.lead[-1].text in words


def _names_a_new_local(site: Site) -> bool:
    """After a comma of a declaration, or after a type on the same line."""
    previous, words, text = site.previous, site.level.words, site.view.file.text
    if previous == ",":
        first, second, *_ = [*[word for word in words if word not in ("[", "]")], ""]
        return _may_be_type(first) and is_word(second) and second not in KEYWORDS
    if not (_may_be_type(previous) or words[-2:] == ["[", "]"]):
        return False
    return previous in _VALUE_TYPES or text.line_of(site.level.tokens[-1].start) == text.line_of(site.start)


def _may_be_type(word: str) -> bool:
    return word in _VALUE_TYPES or (is_word(word) and word not in KEYWORDS)


def _has_static_methods(cls: Class) -> bool:
    # The look at the text spares building the members of every class in the project.
    may_have = any(above.decl and b"static" in above.decl.text for above in cls.ancestors())
    return may_have and any(method.is_static for method in cls.all_methods().values())


def _continuations(site: Site) -> list[str]:
    """`else` needs an `if` before it, and `catch` the block of a `try`."""
    before = [one.text for one in scan_code(site.view.file.text.data, _outer_start(site), site.start)]
    ends = {"else": ("if", (";", "}")), "catch": ("try", ("}",))}
    return [word for word, (lead, marks) in ends.items() if lead in before and before[-1] in marks]


def _outer_start(site: Site) -> int:
    """Where the innermost block's header starts, or else where the last class ends."""
    if lead := site.level.lead:
        return lead[0].start
    ends = (cls.offset + len(cls.text) for cls in site.view.file.classes)
    return max((end for end in ends if end <= site.start), default=0)


def _statements(site: Site) -> list[Item]:
    levels, dialect = site.around.levels, site.view.file.dialect
    items = [*STATEMENTS, *keywords(*_continuations(site))]
    if dialect is Dialect.FICKLE:
        items += [*keywords("var"), VAR]
    spawns = [index for index, level in enumerate(levels) if _is_led_by(level, "spawn")]
    if site.owner and not spawns:
        items += keywords("return")
    if site.this and site.this.cls.kind and dialect in BECOME:
        items.append(BECOME[dialect])
    inside = levels[spawns[-1] if spawns else 0 :]
    leads = [token for level in inside[1:] for token in level.lead] + site.level.tokens
    if any(token.text in ("while", "for") for token in leads):
        items += keywords("break", "continue")
    return items + class_starts(dialect) if len(levels) == 1 and not site.previous else items


def _being_initialised(site: Site) -> set[int]:
    """Where the names stand whose initialisers hold the cursor. Recovery may have ended those before it."""
    starts = set()
    for level in site.around.levels:
        names = takewhile(lambda token: token.text not in (",", "else"), reversed(level.tokens))
        starts |= {name.start for after, name in pairwise(names) if after.text in (":", "=")}
    return starts


def _values(site: Site) -> list[Item]:
    cursor, unfinished = site.cursor, _being_initialised(site)
    in_scope = {
        local.name: Item(local.name, ItemKind.LOCAL, f"{local.type} {local.name}")
        for local in (cursor.details.locals if cursor and cursor.details else ())
        if cursor and local.name and local.start <= cursor.offset <= local.end
        if cursor.decl.base + local.node.start not in unfinished
    }
    members = of_object(site, site.this.cls) if site.this else []
    members += static_methods(site, site.owner) if site.owner else []
    items = [
        *in_scope.values(),
        *[one for one in members if one.kind is ItemKind.METHOD or one.label not in in_scope],
    ]
    if not any(one.label == "print" and one.kind is ItemKind.METHOD for one in members):
        items.append(Item("print", ItemKind.METHOD, PRINT.label, snippet=call_snippet(site, "print", True)))
    items += keywords("true", "false", "null", "new", "if")
    if site.view.file.dialect is not Dialect.MCL:
        items += keywords("spawn")
    return items + keywords("this", "super") if site.this else items
