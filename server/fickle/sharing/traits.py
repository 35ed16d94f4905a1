"""Inheritance to delegation: each class becomes a prototype and a traits object."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass, field
from itertools import count

from ..syntax.tokens import Token, scan
from . import tree as t
from .cores import Core
from .entities import Entity, Field, Member, Method
from .program import Program
from .rewording import Rewording


@dataclass(slots=True)
class _Written:
    """A member with the comments that belong to it."""

    text: str
    before: list[str] = field(default_factory=list)
    after: list[str] = field(default_factory=list)


class Splitting:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._text = program.file.text
        self._reworded = Rewording(program, Core.DELEGATION)
        self._comments = [token for token in scan(self._text.data) if token.is_comment]
        self._taken = set(program.entities.named)
        self._traits = {entity: self._fresh(f"{entity}Traits") for entity in program.entities.written}
        self._heirs_delegate_to = dict(self._traits)
        self._keeps_methods = program.first if _calls_past_first_class(program) else None
        if self._keeps_methods and self._keeps_methods.children:
            self._heirs_delegate_to[self._keeps_methods] = self._fresh(f"{self._keeps_methods}Methods")

    def text(self) -> str:
        parts, done = [], 0
        for entity in self._program.entities.written:
            parts += [self._reworded.text(done, entity.decl.start), self._objects(entity)]
            done = entity.decl.end
        return "".join([*parts, self._reworded.text(done)])

    def _fresh(self, name: str) -> str:
        fresh = next(one for n in count(1) if (one := f"{name}{n if n > 1 else ''}") not in self._taken)
        self._taken.add(fresh)
        return fresh

    def _objects(self, entity: Entity) -> str:
        written, in_header, at_end = self._members(entity)
        keeps_methods = entity is self._keeps_methods

        def is_own(member: Member) -> bool:
            return member.decl.marker is None if isinstance(member, Field) else keeps_methods

        inherited = [_Written(str(one)) for one in entity.fields() if one.owner is not entity and is_own(one)]
        own = [text for member, text in written.items() if is_own(member)]
        shared = [text for member, text in written.items() if not is_own(member)]
        traits, above = (
            self._traits[entity],
            self._heirs_delegate_to[entity.parent] if entity.parent else None,
        )
        objects = [
            *in_header,
            self._object(entity.name, traits, [*inherited, *own]),
            self._object(traits, above, shared, at_end),
        ]
        if self._heirs_delegate_to[entity] != traits:
            methods = [one.decl for one in entity.declared if isinstance(one, Method)]
            copies = [
                _Written(self._reworded.text(one.start, one.end, keep_comments=False)) for one in methods
            ]
            objects.append(self._object(self._heirs_delegate_to[entity], traits, copies))
        return self._text.newline.join(objects)

    def _members(self, entity: Entity) -> tuple[dict[Member, _Written], list[str], list[str]]:
        """Also the comments in the header, and those after the last member."""
        decl, line_of = entity.decl, self._text.line_of
        written: dict[Member, _Written] = {}
        last: _Written | None = None
        done = decl.body.start

        def comments_up_to(end: int) -> list[str]:
            """Those on the line where the last member ends go with that one."""
            found = self._between(done, end)
            trailing = [one for one in found if last and line_of(one.start) == line_of(done)]
            if last:
                last.after = [one.text for one in trailing]
            return [one.text for one in found[len(trailing) :]]

        for member in entity.declared:
            before = comments_up_to(member.decl.start)
            text = self._reworded.text(member.decl.start, member.decl.end).lstrip(" ")
            last, done = written.setdefault(member, _Written(text, before)), member.decl.end
        return (
            written,
            [one.text for one in self._between(decl.start, decl.body.start)],
            comments_up_to(decl.end),
        )

    def _between(self, start: int, end: int) -> list[Token]:
        low, high = [bisect_left(self._comments, at, key=lambda token: token.start) for at in (start, end)]
        return self._comments[low:high]

    def _object(
        self, name: str, above: str | None, members: list[_Written], at_end: list[str] | None = None
    ) -> str:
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
    own = {one.name for one in program.first.declared if isinstance(one, Method)} if program.first else set()
    return any(isinstance(one, t.OverriddenCall) and one.name.text in own for one in program.file.main)
