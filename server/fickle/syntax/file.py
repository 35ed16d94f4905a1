"""One source file as declarations, kept up to date as it is edited."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import replace
from typing import NamedTuple

import tree_sitter

from ..source.codes import Code
from ..source.diagnostic import Diagnostic
from ..source.dialect import Dialect
from ..source.limits import MAX_FILE_BYTES, deep_recursion
from ..source.place import Source, Span
from ..source.text import Text, changed_range
from .declarations import ANY_NAME, ClassDecl, Decl, MainDecl, Member
from .grammar import FICKLE, parsable
from .lower_declarations import Pool, lower_class, lower_main, lower_members, reusable_members
from .lower_expressions import identifier
from .recovery.chunks import recover
from .recovery.patch import Patch, Repair
from .recovery.restore import restore_class, restore_main, skipped_names
from .sealing import sealed_bodies, sealed_end, without_bodies


def size_errors(file: Source) -> list[Diagnostic]:
    """Give the error for a file that is over the size limit, or no error."""
    if len(file.text.data) <= MAX_FILE_BYTES:
        return []
    message = f"this file is larger than {MAX_FILE_BYTES >> 20} MiB, which is more than can be checked"
    return [Diagnostic(Code.LIMIT_EXCEEDED, Span(file, 0, 0), message)]


class _Parse(NamedTuple):
    """What lowering must know about the text that a tree was parsed from."""

    data: bytes
    """The text that the tree's offsets count in. After recovery it differs from the user's by `patch`."""
    patch: Patch
    sealed: dict[int, int]
    """The sealed bodies, as `sealed_bodies` gives them."""


class ParsedFile(Source):
    """A `.fickle`, `.statej` or `.mcl` file, parsed into its classes and top-level statements.

    After `update`, each declaration whose text has not changed is still the same object, so the checker can
    keep its results. If `seals` is false, no class body is put off for later (see `sealing.py`).
    """

    __slots__ = ("_parsed", "_repaired", "_sealed", "_seals", "classes", "errors", "main", "skipped_names")

    def __init__(self, path: str, text: Text, dialect: Dialect, seals: bool = True) -> None:
        super().__init__(path, text, dialect)
        self.classes: list[ClassDecl] = []
        self.main: MainDecl | None = None
        self.errors: list[Diagnostic] = []
        """The errors that belong to no single declaration. `syntax_errors` gives these and all the others."""
        self.skipped_names: frozenset[str] = frozenset()
        """The names in the top-level text that recovery skipped. Each may be a class, so the checker does not
        report it as missing.
        """
        self._seals = seals
        self._sealed: set[ClassDecl] = set()
        self._parsed: tuple[tree_sitter.Tree, bytes] | None = None
        """The last tree and the text that it was parsed from, for parsing the next edit incrementally."""
        self._repaired: set[Decl] = set()
        """The declarations that recovery changed. Their trees depend on the text around them, so they are
        never used again.
        """
        self._parse(keep_tree=False)

    def update(self, text: Text) -> None:
        """Replace the file's text, and parse as little of it again as the edit allows."""
        old, self.text = self.text, text
        if not self._replace_sealed_body(old.data):
            self._parse(keep_tree=True)

    def declarations(self) -> list[Decl]:
        """Give each class followed by its members, and last the top-level statements."""
        found: list[Decl] = [one for cls in self.classes for one in (cls, *cls.declarations())]
        return [*found, self.main] if self.main else found

    def syntax_errors(self) -> list[Diagnostic]:
        in_classes = [error for cls in self.classes for error in cls.syntax_errors()]
        return [*self.errors, *in_classes, *(self.main.errors if self.main else ())]

    def _replace_sealed_body(self, old: bytes) -> bool:
        """Take in an edit that stays inside one sealed body, as most keystrokes do, without parsing the file.

        `old` is the text before the edit. For any other edit, change nothing and give False.
        """
        data = self.text.data
        start, old_end, new_end = changed_range(old, data)
        index = bisect_right(self.classes, start, key=lambda cls: cls.offset) - 1
        if index < 0 or self.errors or len(data) > MAX_FILE_BYTES:
            return False
        cls, shift = self.classes[index], new_end - old_end
        body, end = cls.offset + cls.body_start, cls.offset + len(cls.text)
        is_inside = cls in self._sealed and body < start and old_end < end
        if not is_inside or sealed_end(data, body) != end + shift or (self.main and self.main.offset < start):
            return False
        new = self.classes[index] = replace(cls, text=data[cls.offset : end + shift], errors=[])
        self._sealed.remove(cls)
        self._seal(new, cls)
        for later in [*self.classes[index + 1 :], *([self.main] if self.main else ())]:
            later.offset += shift
        return True

    def _parse(self, keep_tree: bool) -> None:
        """Parse the whole text apart from its sealed bodies, repair it if need be, and lower it."""
        self.errors = size_errors(self)
        if self.errors:
            self.classes, self.main, self._parsed, self.skipped_names = [], None, None, frozenset()
            return
        bodies = sealed_bodies(self.text.data) if self._seals else {}
        data = parsable(without_bodies(self.text.data, bodies))
        tree = FICKLE.reparse(*self._parsed, data) if self._parsed else FICKLE.parse(data)
        # A tree is many times the size of its text, and most files are never edited.
        self._parsed = (tree, data) if keep_tree else None
        with deep_recursion():
            if tree.root_node.has_error:
                recovery = recover(FICKLE, data, tree.root_node, self.dialect)
                root = FICKLE.reparse(tree, data, recovery.data).root_node
                self.errors += recovery.diagnostics(self, root)
                self._lower(root, _Parse(recovery.data, recovery.patch, bodies))
            else:
                self._lower(tree.root_node, _Parse(self.text.data, Patch([]), bodies))

    def _lower(self, root: tree_sitter.Node, parse: _Parse) -> None:
        """Set `classes`, `main` and `skipped_names` from a tree, keeping the declarations that have not
        changed.
        """
        pool = Pool(cls for cls in self.classes if cls not in self._repaired)
        previous = {cls.name.text: cls for cls in self.classes}
        classes: list[ClassDecl | tree_sitter.Node] = []
        in_classes: set[Repair] = set()
        statements, end = [], 0
        data, patch, original = parse.data, parse.patch, parse.patch.original
        for raw in root.children:
            if raw.is_extra or raw.has_error:
                continue
            start, end = raw.byte_range
            if raw.type != "class_declaration":
                statements += [raw] if raw.is_named else []
            elif patch.repairs and (repairs := patch.within(start, end)):
                in_classes.update(repairs)
                classes.append(raw)
            else:
                kept = pool.take(self.text.data[original(start) : original(end)], self, original(start))
                if kept and previous.get(kept.name.text) is kept:
                    del previous[kept.name.text]
                classes.append(kept or raw)
        was_main_repaired, self._repaired = self.main in self._repaired, set()
        self.classes = [c if isinstance(c, ClassDecl) else self._class(c, parse, previous) for c in classes]
        self._sealed = {cls for cls in self.classes if cls.offset + len(cls.text) in parse.sealed}
        outside = [repair for repair in patch.repairs if repair not in in_classes]
        self.skipped_names = skipped_names(self.text.data, outside)
        if not statements:
            self.main = None
            return
        start = statements[0].start_byte
        if outside or patch.within(start, end):
            self.main = lower_main(statements, end, data, self)
            restore_main(self.main, patch, self.text.data, outside)
            self._repaired.add(self.main)
            return
        text = self.text.data[original(start) : original(end)]
        if was_main_repaired or self.main is None or self.main.text != text:
            self.main = lower_main(statements, end, data, self)
        self.main.offset, self.main.text = original(start), text

    def _class(self, raw: tree_sitter.Node, parse: _Parse, previous: dict[str, ClassDecl]) -> ClassDecl:
        """Lower a class that is new or has changed, with offsets in the user's text.

        `previous` has the classes from before the edit by name. The one with this name is removed from it,
        and gives up its unchanged members.
        """
        data, patch, bodies = parse
        name = raw.child_by_field_name("name") if previous else None
        before = previous.pop(identifier(data[name.start_byte : name.end_byte]), None) if name else None
        end = patch.original(raw.end_byte) if patch.repairs else raw.end_byte
        is_repaired = bool(patch.repairs and patch.within(*raw.byte_range))
        cls = lower_class(raw, data, self, None if is_repaired or end in bodies else before)
        if is_repaired:
            restore_class(cls, patch, self.text.data, None if end in bodies else before)
            self._repaired.add(cls)
        elif data is not self.text.data:
            cls.offset = patch.original(cls.offset)
            cls.text = self.text.data[cls.offset : end]
        if end in bodies:
            cls.body_start = bodies[end] - cls.offset
            self._seal(cls, before)
        return cls

    def _seal(self, cls: ClassDecl, previous: ClassDecl | None) -> None:
        """Mark a class's body as sealed, to be parsed when its members are first needed.

        If `previous`, the same class before an edit, has its members built, parse the body at once to take
        them over.
        """
        self._sealed.add(cls)
        cls.contents = _sealed_members
        if previous and isinstance(previous.contents, list):
            cls.contents = _sealed_members(cls, previous)


def _sealed_members(cls: ClassDecl, previous: ClassDecl | None = None) -> list[Member]:
    """Parse a sealed body on its own and give its members, taking the unchanged ones from `previous`."""
    # The real header has been parsed, and may have a mistake that is reported already.
    data = b"class A".ljust(cls.body_start) + cls.text[cls.body_start :]
    root, pool = FICKLE.parse(parsable(data)).root_node, reusable_members(previous)
    with deep_recursion():
        if not root.has_error:
            return lower_members(root.children[0].children[-1], data, cls, 0, pool)
        alone = ParsedFile(cls.source.path, Text(data), cls.source.dialect or Dialect.FICKLE, seals=False)
        return _adopt(cls, alone, pool)


def _adopt(cls: ClassDecl, alone: ParsedFile, pool: Pool[Member]) -> list[Member]:
    """Move to `cls` the errors and skipped names of `alone`, which is its broken body repaired as a file.

    Give the members that were found there, each replaced by its equal from the pool if it is sound.
    """
    cls.errors += [error.counted_from(cls) for error in alone.errors]
    repaired = alone.classes[0] if alone.classes else None
    skipped = repaired.skipped_names if repaired else frozenset()
    is_whole = repaired is not None and len(repaired.text) == len(cls.text)
    cls.skipped_names = skipped if is_whole else skipped | {ANY_NAME}
    members = repaired.members if repaired else []
    for member in members:
        member.owner = cls
    return [(one.broken_at is None and pool.take(one.text, cls, one.offset)) or one for one in members]
