"""One source file as declarations, kept up to date as it is edited."""

from __future__ import annotations

import tree_sitter

from ..source.codes import Code
from ..source.diagnostic import Diagnostic
from ..source.dialect import Dialect
from ..source.limits import MAX_FILE_BYTES, deep_recursion
from ..source.place import Source, Span
from ..source.text import Text
from . import grammar
from .declarations import ClassDecl, Decl, MainDecl
from .lower_declarations import Pool, lower_class, lower_main


class ParsedFile(Source):
    """After `update`, each declaration whose text has not changed is still the same object."""

    __slots__ = ("_tree", "classes", "errors", "main", "skipped_names")

    def __init__(self, path: str, text: Text, dialect: Dialect) -> None:
        super().__init__(path, text, dialect)
        self.classes: list[ClassDecl] = []
        self.main: MainDecl | None = None
        self.errors: list[Diagnostic] = []
        """Those that belong to no declaration."""
        self.skipped_names: frozenset[str] = frozenset()
        """Names in top-level text that recovery skipped. They may be classes, so their absence is no error."""
        self._tree: tree_sitter.Tree | None = None
        self._parse(b"", keep_tree=False)

    def update(self, text: Text) -> None:
        old, self.text = self.text, text
        self._parse(old.data, keep_tree=True)

    def declarations(self) -> list[Decl]:
        found: list[Decl] = []
        for cls in self.classes:
            found += [cls, *cls.declarations()]
        return [*found, self.main] if self.main else found

    def syntax_errors(self) -> list[Diagnostic]:
        return [*self.errors, *[error for decl in self.declarations() for error in decl.errors]]

    def _parse(self, old: bytes, keep_tree: bool) -> None:
        self.errors = []
        if len(self.text.data) > MAX_FILE_BYTES:
            message = (
                f"this file is larger than {MAX_FILE_BYTES >> 20} MiB, which is more than can be checked"
            )
            self.errors.append(Diagnostic(Code.LIMIT_EXCEEDED, Span(self, 0, 0), message))
            self.classes, self.main, self._tree = [], None, None
            return
        data = grammar.parsable(self.text.data)
        tree = grammar.reparse(self._tree, grammar.parsable(old), data) if self._tree else grammar.parse(data)
        # A tree is many times the size of its text, and most files are never edited.
        self._tree = tree if keep_tree else None
        with deep_recursion():
            self._lower(tree.root_node)

    def _lower(self, root: tree_sitter.Node) -> None:
        data = self.text.data
        pool = Pool(self.classes)
        previous = {cls.name.text: cls for cls in self.classes}
        classes: list[ClassDecl | tree_sitter.Node] = []
        statements, end = [], 0
        for raw in root.children:
            if raw.has_error:
                self.errors.append(Diagnostic(Code.SYNTAX_ERROR, Span(self, *raw.byte_range), "syntax error"))
            elif raw.type == "class_declaration":
                start, end = raw.byte_range
                kept = pool.take(data[start:end], self, start)
                if kept and previous.get(kept.name.text) is kept:
                    del previous[kept.name.text]
                classes.append(kept or raw)
            elif not raw.is_extra:
                end = raw.end_byte
                if raw.is_named:
                    statements.append(raw)
        self.classes = [cls if isinstance(cls, ClassDecl) else self._class(cls, previous) for cls in classes]
        if not statements:
            self.main = None
        elif self.main and self.main.text == data[statements[0].start_byte : end]:
            self.main.offset = statements[0].start_byte
        else:
            self.main = lower_main(statements, end, data, self)

    def _class(self, raw: tree_sitter.Node, previous: dict[str, ClassDecl]) -> ClassDecl:
        name = raw.child_by_field_name("name")
        assert name
        return lower_class(raw, self.text.data, self, previous.pop(self.text.slice(*name.byte_range), None))
