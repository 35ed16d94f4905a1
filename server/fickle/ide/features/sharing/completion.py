"""Completion. The tokens before the cursor choose the kind, so it works on text that does not parse."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import pairwise

from ....sharing.entities import Entity, Field, Member
from ....sharing.expectations import Use
from ....sharing.occurrences import members_meant
from ....sharing.program import Program
from ....sharing.tree import Name
from ....source.place import Span
from ....syntax.grammar import SHARING
from ....syntax.tokens import Token, scan
from ...records import Completions, Item, ItemKind
from ...support.surroundings import is_word
from .hover import header

_HAS_PARENTHESES = re.compile(rb"[\w\x80-\xff]*+[ \t]*+\(")


def completions(program: Program, offset: int) -> Completions | None:
    data = program.file.text.data
    entity = next((one for one in reversed(program.entities.written) if one.decl.start < offset), None)
    tokens = list(scan(data, entity.decl.start if entity else 0, offset))
    last = tokens[-1] if tokens else None
    if last and last.is_comment and last.end == offset and not last.text[2:].endswith("*/"):
        return None
    start = tokens.pop().start if last and last.end == offset and is_word(last.text) else offset
    words = _with_semicolons([*[one for one in tokens if not one.is_comment], Token("", start, start)], data)
    depth = words.count("{") - words.count("}")
    boundary = max([index for index, word in enumerate(words) if word in (";", "{", "}")], default=-1)
    before = words[boundary + 1 :]
    if depth == 1 and entity:
        items = _in_entity(program, entity, before)
    elif depth < 1 and before[:1] and before[0] in SHARING.heads:
        items = _in_header(program, entity, before)
    else:
        receiver = entity if depth > 1 else program.first
        items = _in_statement(program, receiver, before) if receiver else []
        items += _keywords(*([program.core.words.entity] if entity else SHARING.heads)) * (
            depth < 1 and not before
        )
    if _HAS_PARENTHESES.match(data, offset):
        items = [item._replace(snippet=None, plain=None) for item in items]
    return Completions(items, Span(program.file, start, offset), False)


def _with_semicolons(tokens: list[Token], data: bytes) -> list[str]:
    """All but the last. A `;` may be left out before `}`, so a new line is often begun without one."""
    words = []
    for token, following in pairwise(tokens):
        may_end = token.text in (")", "this", "self") or (
            is_word(token.text) and token.text not in SHARING.keywords
        )
        between = data[token.end : following.start]
        is_new_line = (b"\n" in between or b"\r" in between) and (
            not following.text or is_word(following.text)
        )
        words += [token.text, ";"] if may_end and is_new_line else [token.text]
    return words


def _in_header(program: Program, entity: Entity | None, before: list[str]) -> list[Item]:
    if len(before) == 2:
        return _keywords(program.core.words.link)
    below = [entity, *entity.descendants()] if entity else []
    return _entities(program, [one for one in program.entities.named.values() if one not in below]) * (
        len(before) == 3
    )


def _in_entity(program: Program, entity: Entity, before: list[str]) -> list[Item]:
    types = _entities(program, program.entities.named.values())
    if before:
        return types if before in (["static"], ["shared"]) else []
    inherited = [
        one.name for one in entity.members.values() if one.kind == "method" and one.owner is not entity
    ]
    expected = [one.use.name.text for one in program.expected[entity] if one.use.kind == "method"]
    methods = [
        Item(name, ItemKind.OVERRIDE, detail, snippet=f"{name}() {{ $0 }}", plain=f"{name}() {{ }}")
        for names, detail in ((expected, "expected"), (inherited, "override"))
        for name in names
    ]
    return [*methods, *types, *_keywords(program.core.words.shared)]


def _in_statement(program: Program, receiver: Entity, before: list[str]) -> list[Item]:
    words, is_value = program.core.words, "=" in before
    *_, earlier, previous = ["", "", *before]
    if previous in ("new", "clone"):
        return _entities(
            program, [one for one in program.entities.named.values() if not program.expected[one]]
        )
    if previous in ("delegated", "embedded") or (earlier, previous) == ("super", "."):
        return [item for item in _members(receiver.parent, False) if item.kind is ItemKind.METHOD]
    if previous == ".":
        holders = members_meant(Use(Name(program.file, 0, 0, earlier), "field"), receiver)
        return _members(next((one.type for one in holders if isinstance(one, Field)), None), is_value)
    if previous not in ("", "="):
        return []
    # The word being typed is itself expected, so only what a descendant supplies is offered.
    expected = [
        member for one in program.expected[receiver] for member in members_meant(one.use, receiver)[:1]
    ]
    keywords = (words.create, words.receiver) if is_value else (words.overridden if receiver.parent else "",)
    offered = [_member(one, "expected") for one in expected if isinstance(one, Field) or not is_value]
    return [*_members(receiver, is_value), *offered, *_keywords(*keywords)]


def _members(entity: Entity | None, only_fields: bool) -> list[Item]:
    members = (entity.fields() if only_fields else entity.members.values()) if entity else ()
    return [_member(member, f"from {member.owner}") for member in members]


def _member(member: Member, origin: str) -> Item:
    if isinstance(member, Field):
        return Item(member.name, ItemKind.FIELD, f"{member.decl.type.text}, {origin}")
    return Item(member.name, ItemKind.METHOD, origin, plain=str(member))


def _entities(program: Program, entities: Iterable[Entity]) -> list[Item]:
    return [Item(entity.name, ItemKind.CLASS, header(program, entity)) for entity in entities]


def _keywords(*words: str) -> list[Item]:
    return [Item(word, ItemKind.KEYWORD) for word in words if word]
