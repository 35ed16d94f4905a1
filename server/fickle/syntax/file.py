"""One source file as declarations, kept up to date as it is edited."""

from __future__ import annotations

import tree_sitter

from ..source.codes import Code
from ..source.diagnostic import Diagnostic
from ..source.dialect import Dialect
from ..source.limits import MAX_FILE_BYTES, deep_recursion
from ..source.place import Source, Span
from ..source.text import Text
from .declarations import ClassDecl, Decl, MainDecl
from .grammar import FICKLE, parsable
from .lower_declarations import Pool, lower_class, lower_main
from .lower_expressions import identifier
from .recovery.chunks import recover
from .recovery.patch import Patch, Repair
from .recovery.restore import restore_class, restore_main, skipped_names


def too_large(file: Source) -> list[Diagnostic]:
    if len(file.text.data) <= MAX_FILE_BYTES:
        return []
    message = f"this file is larger than {MAX_FILE_BYTES >> 20} MiB, which is more than can be checked"
    return [Diagnostic(Code.LIMIT_EXCEEDED, Span(file, 0, 0), message)]


class ParsedFile(Source):
    """After `update`, each declaration whose text has not changed is still the same object."""

    __slots__ = ("_repaired", "_tree", "classes", "errors", "main", "skipped_names")

    def __init__(self, path: str, text: Text, dialect: Dialect) -> None:
        super().__init__(path, text, dialect)
        self.classes: list[ClassDecl] = []
        self.main: MainDecl | None = None
        self.errors: list[Diagnostic] = []
        """Those that belong to no declaration."""
        self.skipped_names: frozenset[str] = frozenset()
        """Names in top-level text that recovery skipped. They may be classes, so may be missing."""
        self._tree: tree_sitter.Tree | None = None
        self._repaired: set[Decl] = set()
        """Their trees depend on the text around them, so they are never reused."""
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
        self.errors = too_large(self)
        if self.errors:
            self.classes, self.main, self._tree = [], None, None
            return
        data = parsable(self.text.data)
        tree = FICKLE.reparse(self._tree, parsable(old), data) if self._tree else FICKLE.parse(data)
        # A tree is many times the size of its text, and most files are never edited.
        self._tree = tree if keep_tree else None
        with deep_recursion():
            if tree.root_node.has_error:
                self._lower_repaired(tree, data)
            else:
                self._lower(tree.root_node, self.text.data, None)

    def _lower_repaired(self, tree: tree_sitter.Tree, data: bytes) -> None:
        recovery = recover(FICKLE, data, tree.root_node)
        root = FICKLE.reparse(tree, data, recovery.data).root_node
        self.errors += recovery.diagnostics(self, root)
        self._lower(root, recovery.data, recovery.patch)

    def _lower(self, root: tree_sitter.Node, data: bytes, patch: Patch | None) -> None:
        """`data` is the text that was parsed: with a `patch`, not quite the user's."""
        pool = Pool(cls for cls in self.classes if cls not in self._repaired)
        previous = {cls.name.text: cls for cls in self.classes}
        classes: list[ClassDecl | tree_sitter.Node] = []
        in_classes: set[Repair] = set()
        statements, end = [], 0
        for raw in root.children:
            if raw.is_extra or raw.has_error:
                continue
            start, end = raw.byte_range
            if raw.type != "class_declaration":
                statements += [raw] if raw.is_named else []
            elif patch and (repairs := patch.within(start, end)):
                in_classes.update(repairs)
                classes.append(raw)
            else:
                kept = pool.take(data[start:end], self, patch.original(start) if patch else start)
                if kept and previous.get(kept.name.text) is kept:
                    del previous[kept.name.text]
                classes.append(kept or raw)
        was_main_repaired, self._repaired = self.main in self._repaired, set()
        self.classes = [
            c if isinstance(c, ClassDecl) else self._class(c, data, patch, previous) for c in classes
        ]
        outside = [repair for repair in patch.repairs if repair not in in_classes] if patch else []
        self.skipped_names = skipped_names(self.text.data, outside)
        if not statements:
            self.main = None
            return
        start = statements[0].start_byte
        if patch and (outside or patch.within(start, end)):
            self.main = lower_main(statements, end, data, self)
            restore_main(self.main, patch, self.text.data, outside)
            self._repaired.add(self.main)
            return
        if was_main_repaired or self.main is None or self.main.text != data[start:end]:
            self.main = lower_main(statements, end, data, self)
        self.main.offset = patch.original(start) if patch else start

    def _class(
        self, raw: tree_sitter.Node, data: bytes, patch: Patch | None, previous: dict[str, ClassDecl]
    ) -> ClassDecl:
        name = raw.child_by_field_name("name")
        assert name
        before = previous.pop(identifier(data[name.start_byte : name.end_byte]), None)
        if patch and patch.within(*raw.byte_range):
            cls = lower_class(raw, data, self)
            restore_class(cls, patch, self.text.data, before)
            self._repaired.add(cls)
            return cls
        cls = lower_class(raw, data, self, before)
        cls.offset = patch.original(cls.offset) if patch else cls.offset
        return cls
