"""The paper's three translations between the cores, which form a ring, and their compositions."""

from __future__ import annotations

from collections.abc import Iterator

from ..source.codes import Code
from ..source.diagnostic import Diagnostic
from ..source.limits import MAX_FILE_BYTES
from ..source.place import Span
from ..source.text import Text, decode
from ..syntax.format import Change, apply_changes, format_changes
from .cores import Core
from .delegated_writes import delegated_writes
from .file import SharingFile
from .keyword_swap import KeywordSwap
from .program import Program
from .traits import Splitting


class NotTranslatableError(Exception):
    """The program has no translation, for the reasons in `diagnostics`."""

    def __init__(self, diagnostics: list[Diagnostic]) -> None:
        super().__init__(diagnostics[0].message)
        self.diagnostics = diagnostics


def translate(program: Program, goal: Core) -> str:
    """Give the text of a program without errors in the core `goal`, or raise `NotTranslatableError`."""
    if goal is program.core:
        return str(program.file.text)
    return next(text for core, text in translations(program) if core is goal)


def translations(program: Program) -> Iterator[tuple[Core, str]]:
    """Yield the program's text in each of the other two cores, in the order of the ring."""
    ring = list(Core)
    start = ring.index(program.core)
    middle, last = ring[(start + 1) % 3], ring[(start + 2) % 3]
    text = _STEPS[program.core](program)
    yield middle, text
    # The core is not read back: a program that shares nothing does not show which it is in.
    yield last, _STEPS[middle](Program(_parsed(program, text)))


def inheritance_to_delegation(program: Program) -> str:
    """Split each class into a prototype and a traits object, and format the result."""
    # Each prototype repeats the fields of its chain, which in a deep hierarchy is a great deal.
    size = sum(len(str(field)) + 4 for entity in program.entities.written for field in entity.fields())
    _require_room(program, size)
    file = _parsed(program, Splitting(program).text())
    return decode(apply_changes(file.text.data, format_changes(file)))


def _parsed(original: Program, text: str) -> SharingFile:
    """Parse the text of a translation of `original`, unless it is too large for a file."""
    written = Text.of(text)
    _require_room(original, len(written.data))
    return SharingFile(original.file.path, written)


def _require_room(program: Program, size: int) -> None:
    """Raise `NotTranslatableError` if a translation of `size` bytes is over the limit for a file."""
    if size > MAX_FILE_BYTES:
        message = f"its translation would be larger than {MAX_FILE_BYTES >> 20} MiB, the limit for a file"
        raise NotTranslatableError([Diagnostic(Code.LIMIT_EXCEEDED, Span(program.file, 0, 0), message)])


def delegation_to_concatenation(program: Program) -> str:
    """Change the keywords, and share the fields of objects that are only delegated to.

    Raise `NotTranslatableError` if the program has a write that only delegation can express.
    """
    if writes := delegated_writes(program, Code.NOT_TRANSLATABLE):
        raise NotTranslatableError(writes)
    delegates = [one for one in program.entities.written if one.children and one not in program.created]
    starts = [field.decl.start for entity in delegates for field in entity.own_fields()]
    return KeywordSwap(program, Core.CONCATENATION, [Change(at, at, b"shared ") for at in starts]).text()


def concatenation_to_inheritance(program: Program) -> str:
    """Change the keywords, which is all that this translation needs."""
    return KeywordSwap(program, Core.INHERITANCE).text()


_STEPS = {
    Core.INHERITANCE: inheritance_to_delegation,
    Core.DELEGATION: delegation_to_concatenation,
    Core.CONCATENATION: concatenation_to_inheritance,
}
"""The translation from each core to the next."""
