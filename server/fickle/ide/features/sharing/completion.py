"""Completion in `.sharing` files.

The tokens before the cursor choose what to offer, so it works on text that does not parse. The parameter
`before` holds the words and marks of the unfinished header, member or statement, up to the word that is being
typed.
"""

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
from ....syntax.tokens import LINE_COMMENT_START, Token, scan
from ...records import Completion, CompletionKind, Completions
from ...support.surroundings import is_word
from .hover import header

_HAS_PARENTHESES = re.compile(rb"[\w\x80-\xff]*+[ \t]*+\(")


def completions(program: Program, offset: int) -> Completions | None:
    """Give what can be written at `offset`, or None inside a comment.

    The depth of braces tells whether that is part of a header, a member or a statement.
    """
    data = program.file.text.data
    entity = next((one for one in reversed(program.entities.written) if one.decl.start < offset), None)
    tokens = list(scan(data, entity.decl.start if entity else 0, offset))
    last = tokens[-1] if tokens else None
    if last and last.end == offset and (last.is_unclosed_comment or last.text.startswith(LINE_COMMENT_START)):
        return None
    start = tokens.pop().start if last and last.end == offset and is_word(last.text) else offset
    words = _words_with_semicolons([one for one in tokens if not one.is_comment], start, data)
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
        if depth < 1 and not before:
            items += _keyword_items(*([program.core.words.entity] if entity else SHARING.heads))
    if _HAS_PARENTHESES.match(data, offset):
        items = [item._replace(snippet=None, plain=None) for item in items]
    return Completions(items, Span(program.file, start, offset), is_incomplete=False)


def _words_with_semicolons(tokens: list[Token], end: int, data: bytes) -> list[str]:
    """Give the texts of the tokens before offset `end`, with a `;` wherever a line ends a statement.

    The `;` may be left out before a `}`, so users often begin a new line without having typed it.
    """
    words = []
    for token, following in pairwise([*tokens, Token("", end, end)]):
        is_name = is_word(token.text) and token.text not in SHARING.keywords
        may_end = is_name or token.text in (")", "this", "self")
        may_begin = not following.text or is_word(following.text)
        between = data[token.end : following.start]
        has_line_break = b"\n" in between or b"\r" in between
        words += [token.text, ";"] if may_end and has_line_break and may_begin else [token.text]
    return words


def _in_header(program: Program, entity: Entity | None, before: list[str]) -> list[Completion]:
    """Offer the core's word for a parent after an entity's name, and then the parents that make no cycle."""
    if len(before) == 2:
        return _keyword_items(program.core.words.link)
    below = [entity, *entity.descendants()] if entity else []
    parents = [one for one in program.entities.named.values() if one not in below]
    return _entity_items(program, parents) if len(before) == 3 else []


def _in_entity(program: Program, entity: Entity, before: list[str]) -> list[Completion]:
    """Offer what can begin a member: expected and inherited methods, types, and `static` or `shared`."""
    types = _entity_items(program, program.entities.named.values())
    if before:
        return types if before in (["static"], ["shared"]) else []
    inherited = [
        one.name for one in entity.members.values() if one.kind == "method" and one.owner is not entity
    ]
    expected = [one.use.name.text for one in program.expected[entity] if one.use.kind == "method"]
    methods = [
        Completion(
            name,
            CompletionKind.OVERRIDE,
            detail=detail,
            snippet=f"{name}() {{ $0 }}",
            plain=f"{name}() {{ }}",
        )
        for names, detail in ((expected, "expected"), (inherited, "override"))
        for name in names
    ]
    return [*methods, *types, *_keyword_items(program.core.words.shared)]


def _in_statement(program: Program, receiver: Entity, before: list[str]) -> list[Completion]:
    """Offer what can come next in a statement that runs on `receiver`.

    That is a concrete entity after `new` or `clone`, a method of the parent after `super.` and its like, and
    a member of the field's type after a dot. At the start of the statement or after `=`, it is the receiver's
    own and expected members, and keywords. Only fields are offered as values.
    """
    words, is_value = program.core.words, "=" in before
    *_, earlier, previous = ["", "", *before]
    if previous in ("new", "clone"):
        concrete = [one for one in program.entities.named.values() if not program.expected[one]]
        return _entity_items(program, concrete)
    if previous in ("delegated", "embedded") or (earlier, previous) == ("super", "."):
        return [
            one
            for one in _member_items(receiver.parent, only_fields=False)
            if one.kind is CompletionKind.METHOD
        ]
    if previous == ".":
        holders = members_meant(Use(Name(program.file, 0, 0, earlier), "field"), receiver)
        return _member_items(next((one.type for one in holders if isinstance(one, Field)), None), is_value)
    if previous not in ("", "="):
        return []
    # The word being typed is itself expected, so only what a descendant supplies is offered.
    expected = [
        member for one in program.expected[receiver] for member in members_meant(one.use, receiver)[:1]
    ]
    keywords = (words.create, words.receiver) if is_value else (words.overridden if receiver.parent else "",)
    offered = [_member_item(one, "expected") for one in expected if isinstance(one, Field) or not is_value]
    return [*_member_items(receiver, is_value), *offered, *_keyword_items(*keywords)]


def _member_items(entity: Entity | None, only_fields: bool) -> list[Completion]:
    """Make a completion for each member of an entity, inherited ones too. No entity gives nothing."""
    members = (entity.fields() if only_fields else entity.members.values()) if entity else ()
    return [_member_item(member, f"from {member.owner}") for member in members]


def _member_item(member: Member, origin: str) -> Completion:
    """Make the completion for a member, with `origin` as the words that say where it comes from."""
    if isinstance(member, Field):
        return Completion(member.name, CompletionKind.FIELD, detail=f"{member.decl.type.text}, {origin}")
    return Completion(member.name, CompletionKind.METHOD, detail=origin, plain=str(member))


def _entity_items(program: Program, entities: Iterable[Entity]) -> list[Completion]:
    """Make a completion for each of these entities, with its header as the detail."""
    return [
        Completion(entity.name, CompletionKind.CLASS, detail=header(program, entity)) for entity in entities
    ]


def _keyword_items(*words: str) -> list[Completion]:
    """Make a completion for each of these keywords, skipping empty strings."""
    return [Completion(word, CompletionKind.KEYWORD) for word in words if word]
