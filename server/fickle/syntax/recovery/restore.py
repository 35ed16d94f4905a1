"""Moves the trees of a repaired text back onto the user's text, and marks what is guessed.

Throughout, `data` is the user's text and `patch` is what turned it into the repaired one.
"""

from __future__ import annotations

from dataclasses import replace

from ...source.codes import Code
from ...source.place import Place
from .. import nodes as n
from ..declarations import ANY_NAME, ClassDecl, Decl, FieldDecl, MainDecl, Member, MethodDecl, StateDecl
from ..lower_declarations import Pool, reusable_members
from ..lower_expressions import identifier
from ..tokens import brace_surplus, scan
from .patch import HOLE, Equivalent, Patch, Repair


def skipped_names(data: bytes, repairs: list[Repair]) -> frozenset[str]:
    """Give the names in the text that these repairs blank out, apart from the repairs that guess nothing."""
    tokens = [token for repair in _guesses(repairs) for token in scan(data, repair.start, repair.end)]
    return frozenset(identifier(data[one.start : one.end]) for one in tokens if one.text.isidentifier())


def _guesses(repairs: list[Repair]) -> list[Repair]:
    """Give the repairs that may have changed the meaning, which are all but the equivalents of Java
    habits.
    """
    return [one for one in repairs if not isinstance(one, Equivalent)]


def restore_class(cls: ClassDecl, patch: Patch, data: bytes, previous: ClassDecl | None) -> None:
    """Move a class that was lowered from the repaired text onto the user's, and mark its guessed parts and
    skipped names.

    `previous` is the same class before an edit. A member that no repair touched is swapped for its equal from
    there.
    """
    start = cls.offset
    repairs = _guesses(patch.within(start, start + len(cls.text)))
    in_header = _guesses(patch.within(start, start + cls.body_start + 1))
    pool = reusable_members(previous)
    members = cls.members
    cls.body_start = patch.original(start + cls.body_start) - patch.original(start)
    _restore(cls, start, 0, patch, data)
    cls.contents = [_restore_member(member, cls, start, patch, data, pool) for member in members]
    cls.broken_at = 0 if in_header else None
    # A lost brace can hide the next member inside a body.
    moved_braces = any(_moves_braces(one, data) for one in repairs)
    broken = [m for m in cls.declarations() if m.broken_at is not None]
    unsure = [m for m in broken if m.broken_at == 0 or moved_braces or in_header]
    cls.skipped_names = skipped_names(data, repairs + [Repair(m.base, m.base + len(m.text)) for m in unsure])
    was_open = any(one.start >= cls.offset + len(cls.text) and one.text.endswith("}") for one in repairs)
    is_being_typed = was_open and b"\n" not in cls.text
    if is_being_typed or any(map(_has_no_name, broken)):
        cls.skipped_names |= {ANY_NAME}


def _moves_braces(repair: Repair, data: bytes) -> bool:
    """Whether a repair changes which block the later lines belong to.

    Closing, at the end of a line, only the braces that the line opened does not.
    """
    if b"{" in data[repair.start : repair.end]:
        return True
    if "{" not in repair.text and "}" not in repair.text:
        return False
    line = data[data.rfind(b"\n", 0, repair.start) + 1 : repair.start]
    return not data.startswith((b"\r", b"\n"), repair.end) or brace_surplus(line + repair.inserted) != 0


def _has_no_name(member: Member) -> bool:
    """Whether recovery had to make up the name of a member, or of one of a field's variables."""
    names = [one.name for one in member.declarators] if isinstance(member, FieldDecl) else [member.name]
    return not all(name.text for name in names)


def _restore_member(
    member: Member, owner: Decl, owner_start: int, patch: Patch, data: bytes, pool: Pool[Member]
) -> Member:
    """Move a member onto the user's text and mark what is guessed in it. Give it, or its equal from the pool
    if no repair touched it.

    `owner` has been moved already, and `owner_start` is where it began in the repaired text.
    """
    start = owner_start + member.offset
    repairs = patch.within(start, start + len(member.text))
    if not repairs and not isinstance(member, StateDecl):
        member.offset = patch.original(start) - owner.base
        return pool.take(member.text, owner, member.offset) or member
    first_method = member.methods[0] if isinstance(member, StateDecl) and member.methods else None
    header_end = first_method.offset if first_method else len(member.text)
    if isinstance(member, MethodDecl):
        member.parameters_end = patch.original(start + member.parameters_end) - patch.original(start)
    _restore(member, start, owner.base, patch, data)
    if isinstance(member, MethodDecl) and not (member.result or member.name.text):
        # With no name, nothing says that it is a constructor.
        at = member.name.start
        member.result = n.TypeName(at, at, n.Name(at, at, ""), 0)
    if isinstance(member, StateDecl):
        methods = [_restore_member(method, member, start, patch, data, pool) for method in member.methods]
        member.methods = [method for method in methods if isinstance(method, MethodDecl)]
        member.broken_at = 0 if patch.within(start, start + header_end) else member.broken_at
    else:
        _mark_broken(member, member.body if isinstance(member, MethodDecl) else None, repairs, data)
    return member


def restore_main(main: MainDecl, patch: Patch, data: bytes, repairs: list[Repair]) -> None:
    """Move the top-level statements onto the user's text, and mark what is guessed. `repairs` are those
    outside all classes.
    """
    start = main.offset
    _restore(main, start, 0, patch, data)
    main.body.end = len(main.text)
    if repairs:
        _mark_broken(main, main.body, repairs, data)


def _restore(decl: Decl, start: int, owner_base: int, patch: Patch, data: bytes) -> None:
    """Map the offsets of a declaration, its own nodes and its errors to the user's text, in place. Holes
    become empty names.

    `start` is where it begins in the repaired text, and `owner_base` is where its owner begins in the user's.
    """
    base = patch.original(start)
    repairs = patch.within(start, start + len(decl.text))
    # A long body has few nodes between its first repair and its last, and the rest only shift.
    first = repairs[0].start - base - 1 if repairs else len(decl.text)
    shift = patch.original(start + len(decl.text)) - base - len(decl.text)
    last = repairs[-1].start - base - shift if repairs else 0

    def moved(offset: int) -> int:
        """Map an offset that counts from the declaration's start."""
        return offset + shift if offset > last else patch.original(start + offset) - base

    decl.offset, decl.text = base - owner_base, data[base : base + len(decl.text) + shift]
    pending: list[n.Node] = [*getattr(decl, "modifiers", ()), *decl.parts()]
    while pending:
        node = pending.pop()
        if node.end > first:
            pending += n.children(node)
            node.start, node.end = moved(node.start), moved(node.end)
            if isinstance(node, n.Name) and node.text == HOLE:
                node.text = ""
    places = [(error, error.at) for error in decl.errors if isinstance(error.at, Place)]
    decl.errors = [replace(error, at=Place(decl, moved(at.start), moved(at.end))) for error, at in places]


def _lacks_only_semicolon(decl: Decl, repairs: list[Repair]) -> bool:
    """Whether a declaration is a field whose only mistake is a missing `;`, so that its type can be trusted.

    With `void` or `abstract` it can only be the beginning of a method, and does not count.
    """
    is_field = isinstance(decl, FieldDecl) and {b"void", b"abstract"}.isdisjoint(decl.text.split())
    return is_field and not decl.errors and all(one.start == one.end and one.text == ";" for one in repairs)


def _mark_broken(decl: Decl, body: n.Block | None, repairs: list[Repair], data: bytes) -> None:
    """Set `broken_at`, from which on the checker is silent, for a declaration that has these repairs.

    That is the start of the statement with the first guess. It is the start of the body if a guess moves a
    brace, and of the whole declaration if the header is guessed.
    """
    if not (repairs := _guesses(repairs)):
        return
    first = repairs[0].start - decl.base
    decl.errors = [error for error in decl.errors if error.code is not Code.SYNTAX_ERROR]
    if _lacks_only_semicolon(decl, repairs):
        return
    if body is None or first <= body.start or decl.errors:
        decl.broken_at = 0
    elif any(brace_surplus(one.text.encode()) or brace_surplus(data[one.start : one.end]) for one in repairs):
        decl.broken_at = body.start
    else:
        decl.broken_at = max([body.start, *[one.start for one in body.statements if one.start < first]])
