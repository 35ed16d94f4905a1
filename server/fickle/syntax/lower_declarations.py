"""Lowers classes, members and top-level statements: turns tree-sitter's nodes into `declarations.py`'s.

A tree-sitter node is called *raw* here. It must be free of syntax errors. `data` is always the text that was
parsed, in which the raw nodes' offsets count.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Generic, TypeVar

from tree_sitter import Node as Raw

from ..source.diagnostic import Diagnostic
from ..source.place import Anchor, Place
from . import nodes as n
from .declarations import ClassDecl, Decl, FieldDecl, MainDecl, Member, MethodDecl, StateDecl
from .grammar import without_comments
from .lower_expressions import ExpressionLowering, TooDeepError

_D = TypeVar("_D", bound=Decl)


class Pool(Generic[_D]):
    """Declarations from before an edit. Each can be used again, once, where the same text turns up."""

    def __init__(self, declarations: Iterable[_D] = ()) -> None:
        self._by_text: dict[bytes, list[_D]] = {}
        for declaration in declarations:
            self._by_text.setdefault(declaration.text, []).append(declaration)

    def take(self, text: bytes, owner: Anchor, offset: int) -> _D | None:
        """Remove a declaration with this text from the pool, move it to `offset` in `owner`, and give it.
        Give None if there is none.
        """
        same = self._by_text.get(text)
        if not same:
            return None
        declaration = same.pop(0)
        declaration.owner, declaration.offset = owner, offset
        return declaration


def lower_class(raw: Raw, data: bytes, owner: Anchor, previous: ClassDecl | None = None) -> ClassDecl:
    """Lower a class's header, and leave its members to be lowered on first use.

    `previous` is the same class before an edit. If its members were built, the new members are lowered at
    once, so that the unchanged ones can be taken over.
    """
    start, end = raw.byte_range
    lowering = ExpressionLowering(data, start, end)
    modifiers, kind, names = [], None, []
    *header, body = raw.children
    for part in header:
        word = part.type
        if word == "type_identifier":
            names.append(lowering.name(part))
        elif word in ("public", "abstract"):
            modifiers.append(lowering.name(part))
        elif word in ("root", "state"):
            kind = word

    def members(cls: ClassDecl) -> list[Member]:
        return lower_members(body, data, cls, start, Pool())

    superclass = names[1] if len(names) == 2 else None
    text, body_start = data[start:end], body.start_byte - start
    cls = ClassDecl(owner, start, text, modifiers, kind, names[0], superclass, body_start, members)
    if previous and isinstance(previous.contents, list):
        cls.contents = lower_members(body, data, cls, start, reusable_members(previous))
    return cls


def lower_members(body: Raw, data: bytes, cls: ClassDecl, start: int, pool: Pool[Member]) -> list[Member]:
    """Lower the members in a class's body, or take them from the pool. The class begins at `start`
    in `data`.
    """
    return [_member(part, data, cls, start, pool) for part in without_comments(body.named_children)]


def reusable_members(cls: ClassDecl | None) -> Pool[Member]:
    """Pool the fields and methods of a class that have no guessed part. The pool is empty if there is no
    class, or if its members were never built.
    """
    known = cls.declarations() if cls and isinstance(cls.contents, list) else ()
    return Pool(one for one in known if one.broken_at is None and not isinstance(one, StateDecl))


def lower_main(statements: list[Raw], end: int, data: bytes, owner: Anchor) -> MainDecl:
    """Lower a file's top-level statements. `end` is where the file's last token ends, which may be a `;` or
    the `}` of a class.
    """
    start = statements[0].start_byte
    lowering = ExpressionLowering(data, start, end)
    body = _body(lowering, statements, 0, end - start)
    main = MainDecl(owner, start, data[start:end], body, data[end - 1] not in b";}")
    return _with_problems(main, lowering)


def _member(raw: Raw, data: bytes, owner: Decl, owner_start: int, pool: Pool[Member]) -> Member:
    """Lower a field, method, constructor or state block, unless the pool has one with the same text. Its
    owner begins at `owner_start` in `data`.
    """
    start, end = raw.byte_range
    text, offset = data[start:end], start - owner_start
    reused = pool.take(text, owner, offset)
    if reused:
        return reused
    lowering = ExpressionLowering(data, start, end)
    parts = lowering.parts(raw)
    modifiers = []
    if parts[0].type == "modifiers":
        modifiers = [lowering.name(word) for word in without_comments(parts[0].children)]
        parts = parts[1:]
    member: Member
    if raw.type == "field_declaration":
        declarators = [lowering.declarator(part) for part in parts[1:]]
        member = FieldDecl(owner, offset, text, modifiers, lowering.type_name(parts[0]), declarators)
    elif raw.type == "state_declaration":
        attributes = _parameters(lowering, parts[1]) if len(parts) == 3 else []
        member = StateDecl(owner, offset, text, lowering.name(parts[0]), attributes, [])
        for part in lowering.parts(parts[-1]):
            method = _member(part, data, member, start, pool)
            assert isinstance(method, MethodDecl)
            member.methods.append(method)
    else:
        result = None
        if raw.type == "method_declaration":
            result, parts = lowering.type_name(parts[0]), parts[1:]
        name, parameters = lowering.name(parts[0]), _parameters(lowering, parts[1])
        parameters_end = parts[1].end_byte - start
        member = MethodDecl(owner, offset, text, modifiers, result, name, parameters, parameters_end)
        for part in parts[2:]:
            if part.type == "block":
                member.body = _body(lowering, lowering.parts(part), part.start_byte - start, end - start)
            elif part.type == "throws":
                member.throws = [lowering.name(thrown) for thrown in lowering.parts(part)]
            elif part.type == "promise":
                member.promises.append(_promise(lowering, part))
            else:
                member.annotation = _annotation(lowering, part)
    return _with_problems(member, lowering) if lowering.problems else member


def _parameters(lowering: ExpressionLowering, raw: Raw) -> list[n.Parameter]:
    parameters = []
    for parameter in lowering.parts(raw):
        first, second = lowering.parts(parameter)
        declared, name = lowering.type_name(first), lowering.name(second)
        parameters.append(n.Parameter(declared.start, name.end, declared, name))
    return parameters


def _promise(lowering: ExpressionLowering, raw: Raw) -> n.Promise:
    written = [raw.child_by_field_name(field) for field in ("subject", "target", "otherwise")]
    subject, target, otherwise = [lowering.name(part) if part else None for part in written]
    assert target
    return n.Promise(raw.start_byte - lowering.base, (otherwise or target).end, subject, target, otherwise)


def _annotation(lowering: ExpressionLowering, raw: Raw) -> n.Annotation:
    """Lower a method's effect, which is one set of root classes or a pair of them."""
    sets = [_root_set(lowering, one) for one in (lowering.parts(raw) if raw.type == "effect_pair" else [raw])]
    receives = sets[1] if len(sets) == 2 else None
    return n.Annotation(raw.start_byte - lowering.base, raw.end_byte - lowering.base, sets[0], receives)


def _root_set(lowering: ExpressionLowering, raw: Raw) -> n.RootSet:
    names = [lowering.name(root) for root in lowering.parts(raw)]
    return n.RootSet(raw.start_byte - lowering.base, raw.end_byte - lowering.base, names)


def _body(lowering: ExpressionLowering, statements: list[Raw], start: int, end: int) -> n.Block:
    """Lower statements into a block from `start` to `end`. If one is nested too deeply, note the problem and
    keep only those before it.
    """
    lowered = []
    try:
        for statement in statements:
            lowered.append(lowering.lower(statement))
    except TooDeepError as error:
        lowering.problems.append(error.problem)
    return n.Block(start, end, lowered)


def _with_problems(declaration: _D, lowering: ExpressionLowering) -> _D:
    """Turn the problems that lowering noted into errors of the declaration, and give it back. Any problem
    marks all of it as broken.
    """
    for code, start, end, message, remedy in lowering.problems:
        declaration.errors.append(Diagnostic(code, Place(declaration, start, end), message, remedy=remedy))
        declaration.broken_at = 0
    return declaration
