"""Parses one piece of a `.sharing` file. A piece usually runs from one entity's header to the next."""

from __future__ import annotations

from bisect import bisect_left

import tree_sitter

from ..source.codes import Code
from ..source.diagnostic import Diagnostic
from ..source.dialect import Dialect
from ..source.place import Source
from ..source.text import Text
from ..syntax.grammar import SHARING, parsable
from ..syntax.lower_expressions import identifier
from ..syntax.recovery.chunks import recover
from ..syntax.recovery.patch import HOLE, Patch
from ..syntax.recovery.restore import skipped_names
from ..syntax.recovery.search import NEXT_CLASS
from . import tree as t
from .foreign import with_foreign_constructs
from .tree import Name, Node


class Piece:
    """The bytes from `base` to `end` of a file, with the entities, statements and errors found in them."""

    def __init__(self, source: Source, base: int, end: int) -> None:
        self.source = source
        self.base = base
        self.data = source.text.data[base:end]
        self.entities: list[t.EntityDecl] = []
        self.main: list[t.Statement] = []
        """The top-level statements."""
        self.keywords: list[Name] = []
        self.errors: list[Diagnostic] = []
        self.skipped_names: frozenset[str] = frozenset()
        """The names that broken text may have been meant to declare."""
        self.has_moved_braces = False
        """Whether recovery has added or removed a brace."""
        self.is_broken = False
        self._parse(Text(text_to_parse(source.text.data, base, end)))
        self.guessed = {one for one in self.main if one.is_guessed}
        """The top-level statements that are near a mistake in this piece."""

    def _parse(self, text: Text) -> None:
        """Fill in the piece from `text`, which is first repaired if it has syntax errors."""
        data, patch = text.data, Patch([])
        tree = SHARING.parse(data)
        self.is_broken = tree.root_node.has_error
        if self.is_broken:
            recovery = recover(SHARING, data, tree.root_node)
            tree, data, patch = SHARING.parse(recovery.data), recovery.data, recovery.patch
            alone = Source(self.source.path, Text(self.data + text.data[len(self.data) :]), Dialect.SHARING)
            errors = with_foreign_constructs(alone, recovery.diagnostics(alone, tree.root_node))
            self.errors += [error.counted_from(self) for error in errors]
            self.skipped_names = skipped_names(self.data, patch.repairs)
        _Lowering(self, text, data, patch).source_file(tree.root_node)
        # `var x = …` and `A x = …` are read as assignments.
        self.skipped_names |= {
            one.target.name.text for one in self.main if one.is_guessed and isinstance(one, t.Assign)
        }


def text_to_parse(data: bytes, start: int, end: int) -> bytes:
    """Give the text to parse for a piece. A stand-in for the next entity tells recovery that more follows."""
    return parsable(data[start:end]) + (NEXT_CLASS if end < len(data) else b"")


class _Lowering:
    """Turns tree-sitter's nodes into those of `tree.py`, and adds them to a piece.

    `text` is what the user wrote, `data` is what was parsed, and `patch` has the repairs that lead from one
    to the other.
    """

    def __init__(self, piece: Piece, text: Text, data: bytes, patch: Patch) -> None:
        self._piece = piece
        self._text = text
        self._data = data
        self._patch = patch
        self._repaired_lines = sorted(text.line_of(at) for r in patch.repairs for at in (r.start, r.end))
        self._moved_braces = [
            one.start
            for one in patch.repairs
            if any(brace in one.text + text.slice(one.start, one.end) for brace in "{}")
        ]

    def source_file(self, root: tree_sitter.Node) -> None:
        """Add the entities and top-level statements under `root` to the piece, but not the stand-in."""
        piece = self._piece
        piece.has_moved_braces = bool(self._moved_braces)
        for raw in _parts(root):
            if raw.type != "class_declaration":
                piece.main.append(self._statement(raw, False))
            elif self._range(raw)[0] < len(piece.data):
                piece.entities.append(self._entity(raw))

    def _entity(self, raw: tree_sitter.Node) -> t.EntityDecl:
        """Lower an entity, and mark it as broken if a syntax error may hide some of its members.

        That is so if a repair moves a brace or lies outside its methods' bodies, or if it has a construct of
        another dialect.
        """
        start, end = self._range(raw)
        lost_braces = [offset for offset in self._moved_braces if start <= offset <= end]
        head = self._keyword(_child(raw, "head"))
        link, parent, body = raw.child_by_field_name("link"), None, _child(raw, "body")
        if link:
            self._keyword(link)
            parent = self._name(_child(raw, "parent"))
        members = [self._member(member, min(lost_braces, default=end + 1)) for member in _parts(body)]
        bodies = [member.body for member in members if isinstance(member, t.MethodDecl)]
        # A `var` would declare a name, whose uses must not become expectations.
        is_foreign = any(
            one.code is Code.WRONG_DIALECT and start <= one.span.start - self._piece.base < end
            for one in self._piece.errors
        )
        repairs = self._patch.within(*raw.byte_range)
        only_in_bodies = all(any(one.low < repair.start < one.high for one in bodies) for repair in repairs)
        is_broken = bool(lost_braces) or is_foreign or not only_in_bodies
        name, braces = self._name(_child(raw, "name")), Node(*self._place(body))
        return t.EntityDecl(self._piece, start, end, head, name, parent, braces, members, is_broken)

    def _member(self, raw: tree_sitter.Node, guessed_from: int) -> t.FieldDecl | t.MethodDecl:
        """Lower a field or method. A method that reaches the offset `guessed_from` has guessed statements."""
        name = self._name(_child(raw, "name"))
        if raw.type == "field_declaration":
            written = raw.child_by_field_name("marker")
            marker = self._keyword(written) if written else None
            return t.FieldDecl(*self._place(raw), marker, self._name(_child(raw, "type")), name)
        body = _child(raw, "body")
        statements = [self._statement(one, self._range(raw)[1] >= guessed_from) for one in _parts(body)]
        return t.MethodDecl(*self._place(raw), name, Node(*self._place(body)), statements)

    def _statement(self, raw: tree_sitter.Node, is_guessed: bool) -> t.Statement:
        """Lower a statement, which is guessed if `is_guessed` is set or a repair is on its lines."""
        place = self._place(raw)
        statement: t.Statement
        if raw.type == "assignment":
            statement = t.Assign(*place, self._path(_child(raw, "left")), self._value(_child(raw, "right")))
        elif raw.type == "invocation":
            statement = t.MethodCall(*place, self._path(_child(raw, "path")))
        else:
            dot = next((Node(*self._place(child)) for child in raw.children if child.type == "."), None)
            keyword = self._keyword(_child(raw, "keyword"))
            statement = t.OverriddenCall(*place, keyword, dot, self._name(_child(raw, "name")))
        statement.is_guessed = is_guessed or self._is_near_repair(statement)
        return statement

    def _is_near_repair(self, node: Node) -> bool:
        """Whether a repair starts or ends on one of the node's lines."""
        lines, line_of = self._repaired_lines, self._text.line_of
        index = bisect_left(lines, line_of(node.low)) if lines else 0
        return index < len(lines) and lines[index] <= line_of(node.high)

    def _value(self, raw: tree_sitter.Node) -> t.Value | None:
        """Lower the right side of an assignment. For `null`, report an error and give None."""
        if raw.type == "creation":
            self._keyword(_child(raw, "keyword"))
            return t.Create(*self._place(raw), self._name(_child(raw, "type")))
        if raw.type == "receiver":
            self._keyword(raw)
            return t.Receiver(*self._place(raw))
        if raw.type == "null":
            note = "A field is `null` until it is first assigned."
            at, message = Node(*self._place(raw)), "expected a value, found `null`, which cannot be written"
            self._piece.errors.append(Diagnostic(Code.SYNTAX_ERROR, at, message, notes=(note,)))
            return None
        return self._path(raw)

    def _path(self, raw: tree_sitter.Node) -> t.Path:
        if raw.type == "identifier":
            return t.Path(*self._place(raw), None, self._name(raw))
        return t.Path(*self._place(raw), self._name(_child(raw, "holder")), self._name(_child(raw, "name")))

    def _keyword(self, raw: tree_sitter.Node) -> Name:
        """Lower a keyword, and add it to the piece's keywords unless a repair has touched it."""
        keyword = self._name(raw)
        if not self._patch.within(*raw.byte_range) and keyword.span.text == keyword.text:
            self._piece.keywords.append(keyword)
        return keyword

    def _name(self, raw: tree_sitter.Node) -> Name:
        """Lower an identifier. One that recovery has made up gets empty text."""
        text = identifier(self._data[raw.start_byte : raw.end_byte])
        return Name(*self._place(raw), "" if text == HOLE else text)

    def _place(self, raw: tree_sitter.Node) -> tuple[Piece, int, int]:
        """Give the anchor and the two offsets with which every node of `tree.py` begins."""
        return self._piece, *self._range(raw)

    def _range(self, raw: tree_sitter.Node) -> tuple[int, int]:
        """Give the offsets of a node in the user's text of the piece, undoing the shifts of any repairs."""
        (start, end), patch = raw.byte_range, self._patch
        return (patch.original(start), patch.original(end)) if patch.repairs else (start, end)


def _parts(raw: tree_sitter.Node) -> list[tree_sitter.Node]:
    """List a node's named children, without comments and without those that still hold an error."""
    return [child for child in raw.named_children if not (child.is_extra or child.has_error)]


def _child(raw: tree_sitter.Node, name: str) -> tree_sitter.Node:
    """Give the child in the grammar's field `name`, which the node must have."""
    child = raw.child_by_field_name(name)
    assert child
    return child
