"""Resolves the class names and types written in one declaration, and notes what that read."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...source.diagnostic import Diagnostic
from ...source.dialect import Dialect
from ...syntax.declarations import Decl, FieldDecl
from ...syntax.nodes import Name, Node, TypeName
from ..failures import signatures as failed
from ..model.dependencies import Key
from ..model.proof import ClassNamed, Inference
from ..model.record import Failure
from ..model.scope import Scope
from ..model.subtyping import fits
from ..model.symbols import Class, Symbol
from ..model.types import BUILT_IN_TYPES, ERROR, METATYPES, VOID, Type

if TYPE_CHECKING:
    from .table import ClassTable


class Resolver:
    """Looks up names for the rules that check one declaration, and collects what they read and report."""

    __slots__ = (
        "anchor",
        "diagnostics",
        "is_mcl",
        "is_statej",
        "proof",
        "reads",
        "scope",
        "table",
        "targets",
    )

    def __init__(self, table: ClassTable, scope: Scope, anchor: Decl) -> None:
        self.table = table
        self.scope = scope
        self.anchor = anchor
        """The declaration that is being checked, from which the offsets of nodes count."""
        self.reads: set[Key] = set()
        """The keys of `model.dependencies` on which the outcome depends."""
        self.diagnostics: list[Diagnostic] = []
        self.targets: dict[Node, Symbol] = {}
        """The symbol that each name, or other node, was found to mean."""
        self.proof: Inference | None = None
        """The inference in which the running rule notes its premises, if a proof is asked for."""
        dialect = anchor.source.dialect
        self.is_mcl = dialect is Dialect.MCL
        self.is_statej = dialect is Dialect.STATEJ

    def fail(self, failure: Failure) -> None:
        """Report a failed premise as a diagnostic, and note it in the proof if there is one."""
        last = self.diagnostics[-1] if self.diagnostics else None
        self.table.report(failure, self)
        if self.proof:
            self.proof.note(failure)
            if self.diagnostics and self.diagnostics[-1] is not last:
                self.proof.said[failure] = self.diagnostics[-1]

    def fits(self, actual: Type, wanted: Type) -> bool:
        """Tell whether `actual` is a subtype of `wanted`, and note that the answer was read."""
        if actual is wanted:
            return True
        self.read_ancestry(actual, wanted)
        return fits(actual, wanted)

    def read_ancestry(self, *types: Type) -> None:
        """Note that the outcome depends on the superclasses of each class among `types`."""
        for of in types:
            if isinstance(of, Class):
                self.reads.add(of)

    def class_named(self, name: Name) -> Class | None:
        """Give the class that a name means. If there is none, report that and give None."""
        self.reads.add(name.text)
        found = self.table.resolve(self.scope, name.text)
        if isinstance(found, Class):
            self.reads.add(found)
            self.targets[name] = found
            if self.proof:
                self.proof.note(ClassNamed(name.text, found, self.scope.tag))
            return found
        if name.text in BUILT_IN_TYPES:
            self.fail(failed.ValueTypeAsClass(name))
        elif found is None:
            self.fail(failed.UnknownClass(name))
        elif found.code:
            self.fail(failed.NotLoaded(name, found))
        return None

    def variable_type(self, written: TypeName, role: str) -> Type:
        """Resolve the written type of a field, parameter, local or the like, which `role` names.

        A type that is not allowed there is reported, and gives the error type. Only a "result" may be `void`.
        """
        name = written.name
        declared = BUILT_IN_TYPES.get(name.text) or self._class_type(written, role)
        if declared is VOID and (written.dimensions or role != "result"):
            self.fail(failed.VoidVariable(name))
            return ERROR
        if isinstance(self.anchor, FieldDecl) and any(w.text == "static" for w in self.anchor.modifiers):
            # That is reported on the field, and the error type keeps its uses from being reported too.
            return ERROR
        for _ in range(written.dimensions):
            declared = declared.array()
        return declared

    def exception_type(self, name: Name, named: Type | None) -> Type:
        """Give the type `named` if it is an exception class, and otherwise the error type.

        A type that is no exception is reported at `name`. None stands for a name that has been reported
        already.
        """
        if named is None:
            return ERROR
        if not self.fits(named, self.table.built_ins["Exception"]):
            self.fail(failed.NotAnException(name, named))
            return ERROR
        return named

    def _class_type(self, written: TypeName, role: str) -> Type:
        """Resolve a class name or MCL metatype that is written as the type of a variable.

        It is reported, and gives the error type, if it is unknown, a Fickle state class or a misplaced
        metatype.
        """
        name = written.name
        if name.text in METATYPES and self.scope.is_configuration:
            return METATYPES[name.text]
        if name.text in METATYPES and (self.is_mcl or self.scope.tag or name.text == "class"):
            self.fail(failed.MetatypeOutsideLoader(name))
            return ERROR
        cls = self.class_named(name)
        if cls and cls.root and cls.kind == "state":
            may_have_state = role in ("parameter", "result") and not (written.dimensions or written.state)
            self.fail(failed.StateClassAsType(name, cls, cls.root, role, may_have_state))
            return ERROR
        return cls or ERROR
