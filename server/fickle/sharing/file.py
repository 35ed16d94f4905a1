"""One `.sharing` file as entities and statements. It stands alone, and is read anew after each edit."""

from __future__ import annotations

from bisect import bisect_left

import tree_sitter

from ..source.codes import Code
from ..source.diagnostic import Diagnostic
from ..source.dialect import Dialect
from ..source.place import Source, Span
from ..source.text import Text
from ..syntax.file import too_large
from ..syntax.grammar import SHARING, parsable
from ..syntax.lower_expressions import identifier
from ..syntax.nodes import Name, Node
from ..syntax.recovery.chunks import recover
from ..syntax.recovery.patch import HOLE, Patch
from ..syntax.recovery.restore import skipped_names
from . import tree as t


class SharingFile(Source):
    __slots__ = ("entities", "errors", "keywords", "main", "skipped_names")

    def __init__(self, path: str, text: Text) -> None:
        super().__init__(path, text, Dialect.SHARING)
        self.entities: list[t.EntityDecl] = []
        self.main: list[t.Statement] = []
        self.keywords: list[Name] = []
        """In source order."""
        self.errors = too_large(self)
        self.skipped_names: frozenset[str] = frozenset()
        """Names in text that recovery skipped. They may be entities, so may be missing."""
        if not self.errors:
            self._parse()

    def span(self, node: Node) -> Span:
        return Span(self, node.start, node.end)

    def syntax_errors(self) -> list[Diagnostic]:
        return self.errors

    def _parse(self) -> None:
        data, patch = parsable(self.text.data), Patch([])
        tree = SHARING.parse(data)
        if tree.root_node.has_error:
            recovery = recover(SHARING, data, tree.root_node)
            tree, data, patch = SHARING.reparse(tree, data, recovery.data), recovery.data, recovery.patch
            self.errors += recovery.diagnostics(self, tree.root_node)
            self.skipped_names = skipped_names(self.text.data, patch.repairs)
        _Lowering(self, data, patch).source_file(tree.root_node)


class _Lowering:
    """`data` is the text that was parsed: with repairs, not quite the user's."""

    def __init__(self, file: SharingFile, data: bytes, patch: Patch) -> None:
        self._file = file
        self._data = data
        self._patch = patch
        text = file.text
        self._repaired_lines = sorted(text.line_of(at) for one in patch.repairs for at in one[:2])
        self._moved_braces = [
            one.start
            for one in patch.repairs
            if any(brace in one.text + text.slice(one.start, one.end) for brace in "{}")
        ]

    def source_file(self, root: tree_sitter.Node) -> None:
        file = self._file
        for raw in _parts(root):
            if raw.type != "class_declaration":
                file.main.append(self._statement(raw, bool(self._moved_braces)))
            else:
                file.entities.append(self._entity(raw))
        early = file.entities and file.main and file.main[0].start < file.entities[-1].start
        if early and not file.main[0].is_guessed:
            self._report(file.main[0], "top-level statements must come after the last entity")

    def _entity(self, raw: tree_sitter.Node) -> t.EntityDecl:
        start, end = self._range(raw)
        lost_braces = [offset for offset in self._moved_braces if start <= offset <= end]
        head = self._keyword(_field(raw, "head"))
        link, parent, body = raw.child_by_field_name("link"), None, _field(raw, "body")
        if link:
            self._keyword(link)
            parent = self._name(_field(raw, "parent"))
        members = [self._member(member, min(lost_braces, default=end + 1)) for member in _parts(body)]
        bodies = [member.body for member in members if isinstance(member, t.MethodDecl)]
        is_broken = bool(lost_braces) or any(
            not any(body.start < repair.start < body.end for body in bodies)
            for repair in self._patch.within(*raw.byte_range)
        )
        name = self._name(_field(raw, "name"))
        return t.EntityDecl(start, end, head, name, parent, Node(*self._range(body)), members, is_broken)

    def _member(self, raw: tree_sitter.Node, guessed_from: int) -> t.FieldDecl | t.MethodDecl:
        name = self._name(_field(raw, "name"))
        if raw.type == "field_declaration":
            written = raw.child_by_field_name("marker")
            marker = self._keyword(written) if written else None
            return t.FieldDecl(*self._range(raw), marker, self._name(_field(raw, "type")), name)
        body = _field(raw, "body")
        statements = [self._statement(one, self._range(raw)[1] >= guessed_from) for one in _parts(body)]
        return t.MethodDecl(*self._range(raw), name, Node(*self._range(body)), statements)

    def _statement(self, raw: tree_sitter.Node, is_guessed: bool) -> t.Statement:
        start, end = self._range(raw)
        statement: t.Statement
        if raw.type == "assignment":
            statement = t.Assign(
                start, end, self._path(_field(raw, "left")), self._value(_field(raw, "right"))
            )
        elif raw.type == "invocation":
            statement = t.Call(start, end, self._path(_field(raw, "path")))
        else:
            dot = next((Node(*self._range(child)) for child in raw.children if child.type == "."), None)
            keyword = self._keyword(_field(raw, "keyword"))
            statement = t.OverriddenCall(start, end, keyword, dot, self._name(_field(raw, "name")))
        statement.is_guessed = is_guessed or self._is_near_repair(statement)
        return statement

    def _is_near_repair(self, node: Node) -> bool:
        lines, line_of = self._repaired_lines, self._file.text.line_of
        index = bisect_left(lines, line_of(node.start)) if lines else 0
        return index < len(lines) and lines[index] <= line_of(node.end)

    def _value(self, raw: tree_sitter.Node) -> t.Create | t.Receiver | t.Path | None:
        if raw.type == "creation":
            self._keyword(_field(raw, "keyword"))
            return t.Create(*self._range(raw), self._name(_field(raw, "type")))
        if raw.type == "receiver":
            self._keyword(raw)
            return t.Receiver(*self._range(raw))
        if raw.type == "null":
            note = "A field is `null` until it is first assigned."
            self._report(
                Node(*self._range(raw)), "expected a value, found `null`, which cannot be written", note
            )
            return None
        return self._path(raw)

    def _path(self, raw: tree_sitter.Node) -> t.Path:
        if raw.type == "identifier":
            return t.Path(*self._range(raw), None, self._name(raw))
        return t.Path(*self._range(raw), self._name(_field(raw, "holder")), self._name(_field(raw, "name")))

    def _keyword(self, raw: tree_sitter.Node) -> Name:
        keyword = self._name(raw)
        if not self._patch.within(*raw.byte_range) and self._file.span(keyword).text == keyword.text:
            self._file.keywords.append(keyword)
        return keyword

    def _name(self, raw: tree_sitter.Node) -> Name:
        text = identifier(self._data[raw.start_byte : raw.end_byte])
        return Name(*self._range(raw), "" if text == HOLE else text)

    def _range(self, raw: tree_sitter.Node) -> tuple[int, int]:
        start, end = raw.byte_range
        return (
            (self._patch.original(start), self._patch.original(end)) if self._patch.repairs else (start, end)
        )

    def _report(self, node: Node, message: str, *notes: str) -> None:
        self._file.errors.append(Diagnostic(Code.SYNTAX_ERROR, self._file.span(node), message, notes=notes))


def _parts(raw: tree_sitter.Node) -> list[tree_sitter.Node]:
    return [child for child in raw.named_children if not (child.is_extra or child.has_error)]


def _field(raw: tree_sitter.Node, name: str) -> tree_sitter.Node:
    child = raw.child_by_field_name(name)
    assert child
    return child
