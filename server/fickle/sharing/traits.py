"""Translates inheritance to delegation, by splitting each class into a prototype and a traits object.

The prototype has the class's name and the instance fields of its whole chain, so that each clone gets its
own. The traits object has what all instances share, the methods and static fields, and delegates to the
traits of the superclass. So `class B extends A { B b; m() { } }`, where `A` has the field `A a`, becomes:

    object B delegates BTraits { A a; B b }
    object BTraits delegates ATraits { m() { } }
"""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass, field
from itertools import count

from ..syntax.tokens import Token, scan
from . import tree as t
from .cores import Core
from .entities import Entity, Field, Member
from .keyword_swap import KeywordSwap
from .program import Program


@dataclass(slots=True)
class _Written:
    """A member's text, with the comments that stand before it and those after it on its last line."""

    text: str
    before: list[str] = field(default_factory=list)
    after: list[str] = field(default_factory=list)


class Splitting:
    """Writes a program of the inheritance core, which must have no errors, as one of delegation."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._text = program.file.text
        self._reworded = KeywordSwap(program, Core.DELEGATION)
        self._comments = [token for token in scan(self._text.data) if token.is_comment]
        self._taken = set(program.entities.named)
        self._traits = {entity: self._fresh_name(f"{entity}Traits") for entity in program.entities.written}
        self._heirs_delegate_to = dict(self._traits)
        self._keeps_methods = program.first if _calls_past_first_class(program) else None
        if self._keeps_methods and self._keeps_methods.children:
            self._heirs_delegate_to[self._keeps_methods] = self._fresh_name(f"{self._keeps_methods}Methods")

    def text(self) -> str:
        """Give the whole translation, with its comments. It is not yet formatted."""
        parts, done = [], 0
        for entity in self._program.entities.written:
            parts += [self._reworded.text(done, entity.decl.start), self._objects_text(entity)]
            done = entity.decl.end
        return "".join([*parts, self._reworded.text(done)])

    def _fresh_name(self, name: str) -> str:
        """Reserve `name` for a new object, with a number added if the name is taken."""
        fresh = next(one for n in count(1) if (one := f"{name}{n if n > 1 else ''}") not in self._taken)
        self._taken.add(fresh)
        return fresh

    def _objects_text(self, entity: Entity) -> str:
        """Write the objects that replace one class: the prototype, the traits and rarely a third.

        `_calls_past_first_class` explains the third.
        """
        written, in_header, at_end = self._written_members(entity)
        keeps_methods = entity is self._keeps_methods

        def is_own(member: Member) -> bool:
            """Whether a member belongs in the prototype, and not in the traits."""
            return member.decl.marker is None if isinstance(member, Field) else keeps_methods

        inherited = [_Written(str(one)) for one in entity.fields() if one.owner is not entity and is_own(one)]
        own = [text for member, text in written.items() if is_own(member)]
        shared = [text for member, text in written.items() if not is_own(member)]
        traits = self._traits[entity]
        above = self._heirs_delegate_to[entity.parent] if entity.parent else None
        objects = [
            *in_header,
            self._object_text(entity.name, traits, [*inherited, *own]),
            self._object_text(traits, above, shared, at_end),
        ]
        if self._heirs_delegate_to[entity] != traits:
            decls = [method.decl for method in entity.own_methods().values()]
            copies = [_Written(self._reworded.text(one.start, one.end, keep_comments=False)) for one in decls]
            objects.append(self._object_text(self._heirs_delegate_to[entity], traits, copies))
        return self._text.newline.join(objects)

    def _written_members(self, entity: Entity) -> tuple[dict[Member, _Written], list[str], list[str]]:
        """Give a class's members as text, the comments in its header, and those after its last member."""
        decl, line_of = entity.decl, self._text.line_of
        written: dict[Member, _Written] = {}
        last: _Written | None = None
        done = decl.body.start

        def comments_up_to(end: int) -> list[str]:
            """Give the comments between the last member and `end`, but attach those on its line to it."""
            found = self._comments_between(done, end)
            trailing = [one for one in found if last and line_of(one.start) == line_of(done)]
            if last:
                last.after = [one.text for one in trailing]
            return [one.text for one in found[len(trailing) :]]

        for member in entity.declared:
            before = comments_up_to(member.decl.start)
            text = self._reworded.text(member.decl.start, member.decl.end).lstrip(" ")
            last, done = written.setdefault(member, _Written(text, before)), member.decl.end
        in_header = [one.text for one in self._comments_between(decl.start, decl.body.start)]
        return written, in_header, comments_up_to(decl.end)

    def _comments_between(self, start: int, end: int) -> list[Token]:
        low, high = [bisect_left(self._comments, at, key=lambda token: token.start) for at in (start, end)]
        return self._comments[low:high]

    def _object_text(
        self, name: str, above: str | None, members: list[_Written], at_end: list[str] | None = None
    ) -> str:
        """Write one object that delegates to `above`, with the comments `at_end` after its members.

        It goes on one line unless it has methods or comments.
        """
        header = f"object {name}{f' delegates {above}' if above else ''} {{"
        if not at_end and not any(one.before or one.after or one.text.endswith("}") for one in members):
            return f"{header} {'; '.join(one.text for one in members)} }}"
        lines = [header]
        for one in members:
            lines += [*one.before, " ".join([one.text + ("" if one.text.endswith("}") else ";"), *one.after])]
        return self._text.newline.join([*lines, *(at_end or ()), "}"])


def _calls_past_first_class(program: Program) -> bool:
    """Whether a top-level `super.m()` skips a method of the first class.

    From the prototype, `delegated m()` would find that method in the traits. So the prototype then keeps the
    methods, and its heirs get a copy of them in one more object.
    """
    own = program.first.own_methods() if program.first else {}
    return any(isinstance(one, t.OverriddenCall) and one.name.text in own for one in program.file.main)
