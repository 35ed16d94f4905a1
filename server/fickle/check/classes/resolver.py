"""Resolves the class names and types written in one declaration, and notes what that read."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...source.codes import Code
from ...source.diagnostic import Diagnostic, Related, Trail
from ...source.dialect import Dialect
from ...source.wording import a, did_you_mean
from ...syntax.declarations import Decl, FieldDecl
from ...syntax.nodes import Name, Node, TypeName
from ..model.dependencies import ANY, Key
from ..model.remedies import Respell, UseRoot
from ..model.scope import Scope, Unresolved
from ..model.subtyping import fits
from ..model.symbols import Class, Symbol
from ..model.types import BUILT_IN_TYPES, ERROR, METATYPES, VOID, Type

if TYPE_CHECKING:
    from .table import ClassTable


class Resolver:
    __slots__ = ("anchor", "diagnostics", "is_mcl", "is_statej", "reads", "scope", "table", "targets")

    def __init__(self, table: ClassTable, scope: Scope, anchor: Decl) -> None:
        self.table = table
        self.scope = scope
        self.anchor = anchor
        self.reads: set[Key] = set()
        self.diagnostics: list[Diagnostic] = []
        self.targets: dict[Node, Symbol] = {}
        dialect = anchor.source.dialect
        self.is_mcl = dialect is Dialect.MCL
        self.is_statej = dialect is Dialect.STATEJ

    def report(
        self,
        code: Code,
        at: Node,
        message: str,
        label: str = "",
        related: tuple[Related, ...] = (),
        notes: tuple[str, ...] = (),
        trail: Trail | None = None,
        remedy: object = None,
    ) -> None:
        broken_at = self.anchor.broken_at
        if broken_at is None or at.end <= broken_at:
            place = self.anchor.place(at)
            self.diagnostics.append(Diagnostic(code, place, message, label, related, notes, trail, remedy))

    def report_misspelt(
        self, code: Code, name: Name, message: str, meant: str | None, notes: tuple[str, ...] = ()
    ) -> None:
        if meant:
            notes = (did_you_mean(name.text, meant), *notes)
        self.report(code, name, message, notes=notes, remedy=Respell(meant) if meant else None)

    def fits(self, actual: Type, wanted: Type) -> bool:
        if actual is wanted:
            return True
        self.read_ancestry(actual, wanted)
        return fits(actual, wanted)

    def read_ancestry(self, *types: Type) -> None:
        self.reads.update([of for of in types if isinstance(of, Class)])

    def class_named(self, name: Name) -> Class | None:
        """Reports a name that means no class."""
        self.reads.add(name.text)
        found = self.table.resolve(self.scope, name.text)
        if isinstance(found, Class):
            self.reads.add(found)
            self.targets[name] = found
            return found
        if name.text in BUILT_IN_TYPES:
            self.report(
                Code.TYPE_MISMATCH, name, f"`{name.text}` is a value type, and a class is needed here"
            )
        elif found is None:
            self.reads.add(ANY)
            meant = self.table.similar_name(self.scope, name.text)
            self.report_misspelt(Code.UNKNOWN_CLASS, name, f"there is no class `{name.text}`", meant)
        elif found.code:
            meant = self._loadable_like(name.text)
            notes = (did_you_mean(name.text, meant),) if meant else found.notes
            remedy = Respell(meant) if meant else None
            self.report(found.code, name, found.message, related=found.related, notes=notes, remedy=remedy)
        return None

    def _loadable_like(self, name: str) -> str | None:
        """Under loaders, what a name that no class has is likely to be a misspelling of."""
        if name in self.table.named:
            return None
        self.reads.add(ANY)
        meant = self.table.similar_name(self.scope, name)
        return None if meant and isinstance(self.table.resolve(self.scope, meant), Unresolved) else meant

    def variable_type(self, written: TypeName, role: str) -> Type:
        """The type of a field, parameter, local, result, array element or caught exception."""
        name = written.name
        declared = BUILT_IN_TYPES.get(name.text) or self._class_type(name, role)
        if declared is VOID and (written.dimensions or role != "result"):
            message = "`void` can only be the result type of a method"
            self.report(Code.TYPE_MISMATCH, name, message, "there are no values of this type")
            return ERROR
        if isinstance(self.anchor, FieldDecl) and any(w.text == "static" for w in self.anchor.modifiers):
            # That is reported on the field, and the error type keeps its uses from being reported too.
            return ERROR
        for _ in range(written.dimensions):
            declared = declared.array()
        return declared

    def exception_type(self, name: Name, named: Type | None) -> Type:
        if named is None:
            return ERROR
        if not self.fits(named, self.table.built_ins["Exception"]):
            notes = ("Only `Exception` and the classes that extend it can be thrown and caught.",)
            self.report(Code.TYPE_MISMATCH, name, f"`{named}` is not an exception", notes=notes)
            return ERROR
        return named

    def _class_type(self, name: Name, role: str) -> Type:
        if name.text in METATYPES and self.scope.is_configuration:
            return METATYPES[name.text]
        if name.text in METATYPES and (self.is_mcl or self.scope.tag or name.text == "class"):
            code = Code.METATYPE_IN_USER_CODE if self.is_mcl or self.scope.tag else Code.WRONG_DIALECT
            notes = ("That is the file named in `fickle.toml`, or without one a file that has `loadClass`.",)
            self.report(code, name, f"`{name.text}` is a type only in an MCL loader program", notes=notes)
            return ERROR
        cls = self.class_named(name)
        if cls and cls.root and cls.kind == "state":
            self.report(
                Code.STATE_CLASS_AS_TYPE,
                name,
                f"the state class `{cls}` cannot be the type of {_article(role)} {role}",
                f"use its root, `{cls.root}`",
                notes=(f"Any alias may re-classify {a(cls)}: all that lasts is that it is {a(cls.root)}.",),
                remedy=UseRoot(cls.root),
            )
            return ERROR
        return cls or ERROR


def _article(noun: str) -> str:
    return "an" if noun[0] in "aeiou" else "a"
