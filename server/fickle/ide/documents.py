"""Every question that an editor or a command can ask about a file.

`document` chooses the dialect, so that no caller has to. Each method passes its question on to a module of
`features`, which describes the answer in full. Offsets count bytes from the start of the file.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..project.analysis import Analysis
from ..sharing.program import Program
from ..source.diagnostic import Diagnostic
from ..source.dialect import Dialect
from ..source.place import Place, Span
from ..source.text import Text, Unit
from ..syntax.habits.habit import Rewrite
from ..syntax.marks import MARK_START
from . import features
from . import records as r
from .graphs import Graph
from .support import info_page


def document(analysis: Analysis, path: str) -> Document:
    """Give the object that answers questions about a file, which is good until the analysis next changes.

    If the path is not a source file, the answers are empty.
    """
    program = analysis.sharing_program(path)
    return SharingDocument(analysis, path, program) if program else Document(analysis, path)


def may_have_marks(analysis: Analysis, path: str) -> bool:
    """Tell at a glance whether a file may have a `//~` mark. If not, `testing` need not even be imported."""
    source = analysis.source(path)
    return source is not None and MARK_START.encode() in source.text.data


def workspace_symbols(analysis: Analysis, paths: Sequence[str], query: str) -> list[r.SymbolMatch]:
    """Search the given files, of any dialect, for the classes, entities and members that match `query`."""
    programs = filter(None, map(analysis.sharing_program, paths))
    entities = [one for program in programs for one in features.sharing.structure.document_symbols(program)]
    return features.outline.workspace_symbols(analysis, paths, query, entities)


def formatted(path: str, text: Text, dialect: Dialect) -> str | None:
    """Give a text in the standard layout, or None if it is in that layout already.

    The text need not belong to any analysis. This raises `RefusedError` if it cannot be formatted.
    """
    return features.formatting.formatted(path, text, dialect)


class Document:
    """The questions about a Fickle, StateJ or MCL file. What cannot be done raises `RefusedError`."""

    def __init__(self, analysis: Analysis, path: str) -> None:
        self._analysis = analysis
        self._path = path

    @property
    def text(self) -> Text:
        source = self._analysis.source(self._path)
        return source.text if source else Text(b"")

    def diagnostics_on_lines(self, start: int, end: int) -> list[Diagnostic]:
        """Give the diagnostics that share a line with the range from offset `start` to offset `end`."""
        line_of = self.text.line_of
        return [
            one
            for one in self._analysis.diagnostics(self._path)
            if line_of(one.span.start) <= line_of(end) and line_of(start) <= line_of(one.span.end)
        ]

    def hover(self, offset: int) -> r.Hover | None:
        """Describe what stands at the offset, with a short lesson if it is a keyword or a mark."""
        return features.keywords.with_lesson(
            self._analysis, self._path, offset, self._hover_without_lesson(offset)
        )

    def _hover_without_lesson(self, offset: int) -> r.Hover | None:
        """Give the part of a hover that depends on the dialect's checker."""
        return features.hover.hover(self._analysis, self._path, offset)

    def this_class(self, offset: int) -> str | None:
        """Give the class of `this` at the offset as text, such as `this: Open`, or None if there is none."""
        return features.this_class.this_class(self._analysis, self._path, offset)

    def info(self, offset: int) -> r.Info:
        """Give the contents of the panel that follows the cursor, with the problems on the line last."""
        errors = info_page.problems(self.diagnostics_on_lines(offset, offset))
        return info_page.page(self.body_name_at(offset), [*self._info_sections(offset), *errors])

    def _info_sections(self, offset: int) -> list[r.Section]:
        """Give the sections of the panel that depend on the dialect."""
        return features.info.sections(self._analysis, self._path, offset)

    def definitions(self, offset: int) -> list[Span]:
        return features.definition.definitions(self._analysis, self._path, offset)

    def declarations(self, offset: int) -> list[Span]:
        """Give the definitions of the name at the offset, but for a method the topmost that it overrides."""
        return features.navigation.declarations(self._analysis, self._path, offset)

    def type_definitions(self, offset: int) -> list[Span]:
        return features.navigation.type_definitions(self._analysis, self._path, offset)

    def implementations(self, offset: int) -> list[Span]:
        """Give the overriding bodies of the method at the offset, or the subclasses of the class there."""
        return features.navigation.implementations(self._analysis, self._path, offset)

    def references(self, offset: int, with_declarations: bool) -> list[Span]:
        return features.references.references(self._analysis, self._path, offset, with_declarations)

    def highlights(self, offset: int) -> list[r.Highlight]:
        """Give the mentions in this file of the name at the offset, each marked if it reads or writes."""
        return features.references.highlights(self._analysis, self._path, offset)

    def completions(self, offset: int) -> r.Completions | None:
        in_mark = features.completion.completions_in_mark(self._analysis, self._path, offset)
        return in_mark or self._completions_in_code(offset)

    def _completions_in_code(self, offset: int) -> r.Completions | None:
        return features.completion.completions(self._analysis, self._path, offset)

    def signature_help(self, offset: int) -> r.SignatureHelp | None:
        return features.signature_help.signature_help(self._analysis, self._path, offset)

    def quick_fixes(self, start: int, end: int) -> list[r.Action]:
        """Give the fixes for the diagnostics that touch a range.

        If one of them rewrites a Java habit, the action that rewrites all habits is offered too.
        """
        if features.actions.fixable(self._analysis, self._path, start, end):
            # A fix may edit a closed file, so it must fit what is on disk now.
            self._analysis.refresh()
        fixes = features.actions.quick_fixes(self._analysis, self._path, start, end)
        mends_a_habit = any(fix.fixes and isinstance(fix.fixes.remedy, Rewrite) for fix in fixes)
        return fixes + self.fix_all() if mends_a_habit else fixes

    def fix_all(self) -> list[r.Action]:
        """Give the one action that rewrites all the Java habits in the file, or no action if none applies."""
        return features.actions.rewrite_habits(self._analysis, self._path)

    def refactorings(self, offset: int, whole_file: bool) -> list[r.Action]:
        """Give the actions at the offset that answer no diagnostic.

        Those that rewrite or recheck the whole file cost more, and are included only if `whole_file` is set.
        """
        return features.actions.refactorings(self._analysis, self._path, offset, whole_file)

    def extractions(self, start: int, end: int) -> list[r.Action]:
        """Give the action that extracts the selected expression to a local, if that can be done."""
        return features.actions.extractions(self._analysis, self._path, start, end)

    def notation_switches(self, at: int | None = None) -> list[r.Action]:
        """Give the actions that switch the file between ASCII and Unicode marks.

        If an offset `at` is given, there are none unless it touches such a mark.
        """
        file = self._analysis.class_file(self._path)
        return features.actions.switch_notation(file, at) if file else []

    def prepare_rename(self, offset: int) -> Span:
        """Give the span of the name at the offset, or raise `RefusedError` if it cannot be renamed."""
        return features.rename.prepare_rename(self._analysis, self._path, offset)

    def rename(self, offset: int, new_name: str) -> list[r.Edit]:
        return features.rename.rename(self._analysis, self._path, offset, new_name)

    def formatting(self) -> list[r.Edit] | None:
        """Give the edits that put the file in the standard layout, or None if it cannot be formatted."""
        return features.formatting.formatting(self._analysis, self._path)

    def outline(self) -> list[r.Entry]:
        return features.outline.document_symbols(self._analysis, self._path)

    def folds(self) -> list[r.Fold]:
        return features.folding.folding_ranges(self._analysis, self._path)

    def selections(self, offset: int) -> list[Span]:
        """Give the ever larger pieces of syntax around the offset, for growing a selection."""
        return features.selection.selection_ranges(self._analysis, self._path, offset)

    def tokens(self, start: int, end: int) -> list[r.SemanticToken]:
        """Say what each name in a range means, so that the editor can colour it."""
        return features.semantic_tokens.semantic_tokens(self._analysis, self._path, start, end)

    def hints(self, start: int, end: int, kinds: frozenset[r.HintKind]) -> list[r.Hint]:
        """Give the inlay hints of the chosen kinds in a range."""
        return features.inlay_hints.inlay_hints(self._analysis, self._path, start, end, kinds)

    def lenses(self) -> list[r.Lens]:
        """Give the links that list a root's states or a method's overrides."""
        return features.code_lenses.code_lenses(self._analysis, self._path)

    def main_start(self) -> r.MainStart | None:
        """Tell where the file's main program begins, or give None if it has none."""
        file = self._analysis.class_file(self._path)
        main = file.main if file else None
        return r.MainStart(Place(main, 0, 0).span, has_schedules=True) if main else None

    def types_at(self, offset: int) -> list[r.Entry]:
        """Give the class at the offset as the starting point of a type hierarchy."""
        return features.type_hierarchy.prepare_type_hierarchy(self._analysis, self._path, offset)

    def supertypes(self, offset: int) -> list[r.Entry]:
        return features.type_hierarchy.supertypes(self._analysis, self._path, offset)

    def subtypes(self, offset: int) -> list[r.Entry]:
        return features.type_hierarchy.subtypes(self._analysis, self._path, offset)

    def methods_at(self, offset: int) -> list[r.Entry]:
        """Give the method at the offset as the starting point of a call hierarchy."""
        return features.call_hierarchy.prepare_call_hierarchy(self._analysis, self._path, offset)

    def incoming_calls(self, offset: int) -> list[r.CallsBetween]:
        return features.call_hierarchy.incoming_calls(self._analysis, self._path, offset)

    def outgoing_calls(self, offset: int) -> list[r.CallsBetween]:
        return features.call_hierarchy.outgoing_calls(self._analysis, self._path, offset)

    def calls_of_main(self) -> list[r.CallsBetween]:
        """Give the calls that the file's top-level statements make."""
        return features.call_hierarchy.calls_of_main(self._analysis, self._path)

    def views_at(self, offset: int) -> r.ThreeViews | None:
        """Give the three views of the class that is named at the offset, or else of the class around it."""
        return features.views.views_at(self._analysis, self._path, offset)

    def views_named(self, name: str) -> r.ThreeViews | None:
        """Give the three views of the class that `name` means in this file."""
        return features.views.views_named(self._analysis, self._path, name)

    def diagrams(self) -> list[Graph]:
        return features.diagrams.diagrams(self._analysis, self._path)

    def body_name_at(self, offset: int) -> str | None:
        """Give the name of the body around the offset, in the form that `derivation` accepts."""
        return features.derivations.name_at(self._analysis, self._path, offset)

    def derivation(
        self, subject: str | r.LooseExpression, notation: str, unit: Unit = "utf-32"
    ) -> r.Derivation:
        """Give the proof that a named body or a loose expression is well typed, written in `notation`.

        `unit` says how the columns of its positions are counted.
        """
        return features.derivations.derivation(self._analysis, self._path, subject, notation, unit)


class SharingDocument(Document):
    """The questions about a `.sharing` file.

    Such a file has entities instead of classes, so an inherited method that looks for classes gives an empty
    answer.
    """

    def __init__(self, analysis: Analysis, path: str, program: Program) -> None:
        super().__init__(analysis, path)
        self._program = program

    def _hover_without_lesson(self, offset: int) -> r.Hover | None:
        return features.sharing.hover.hover(self._program, offset)

    def _info_sections(self, offset: int) -> list[r.Section]:
        return features.sharing.info.sections(self._program, offset)

    def definitions(self, offset: int) -> list[Span]:
        return features.sharing.navigation.definitions(self._program, offset)

    def declarations(self, offset: int) -> list[Span]:
        return features.sharing.navigation.declarations(self._program, offset)

    def type_definitions(self, offset: int) -> list[Span]:
        return features.sharing.navigation.type_definitions(self._program, offset)

    def implementations(self, offset: int) -> list[Span]:
        return features.sharing.navigation.implementations(self._program, offset)

    def references(self, offset: int, with_declarations: bool) -> list[Span]:
        return features.sharing.navigation.references(self._program, offset, with_declarations)

    def highlights(self, offset: int) -> list[r.Highlight]:
        return features.sharing.navigation.highlights(self._program, offset)

    def _completions_in_code(self, offset: int) -> r.Completions | None:
        return features.sharing.completion.completions(self._program, offset)

    def refactorings(self, offset: int, whole_file: bool) -> list[r.Action]:
        if not whole_file:
            return []
        moves = features.sharing.lift.move_up(self._program, offset)
        return moves + features.sharing.convert.conversions(self._program)

    def quick_fixes(self, start: int, end: int) -> list[r.Action]:
        """Give the usual fixes and then those that create a member, which are preferred only if alone."""
        created = features.sharing.lift.creations(self._program, start, end)
        others = super().quick_fixes(start, end)
        return others + [action._replace(is_preferred=not others) for action in created]

    def prepare_rename(self, offset: int) -> Span:
        return features.sharing.rename.prepare_rename(self._program, offset)

    def rename(self, offset: int, new_name: str) -> list[r.Edit]:
        return features.sharing.rename.rename(self._program, offset, new_name)

    def outline(self) -> list[r.Entry]:
        return features.sharing.structure.document_symbols(self._program)

    def selections(self, offset: int) -> list[Span]:
        return features.sharing.structure.selection_ranges(self._program, offset)

    def tokens(self, start: int, end: int) -> list[r.SemanticToken]:
        return features.sharing.structure.semantic_tokens(self._program, start, end)

    def main_start(self) -> r.MainStart | None:
        file = self._program.file
        return (
            r.MainStart(Span(file, file.main[0].start, file.main[0].start), has_schedules=False)
            if file.main
            else None
        )

    def views_at(self, offset: int) -> r.ThreeViews | None:
        return features.sharing.views.views_at(self._program, offset)

    def views_named(self, name: str) -> r.ThreeViews | None:
        return features.sharing.views.views_named(self._program, name)

    def diagrams(self) -> list[Graph]:
        return [features.sharing.structure.entity_hierarchy(self._program)] if self._program.first else []
