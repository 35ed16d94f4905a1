"""The paper's three translations, which form a ring, and their compositions."""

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
from .program import Program
from .rewording import Rewording
from .traits import Splitting


class NotTranslatableError(Exception):
    def __init__(self, diagnostics: list[Diagnostic]) -> None:
        super().__init__(diagnostics[0].message)
        self.diagnostics = diagnostics


def translate(program: Program, goal: Core) -> str:
    """A program without errors, in another core. Raises `NotTranslatableError`."""
    if goal is program.core:
        return str(program.file.text)
    return next(text for core, text in translations(program) if core is goal)


def translations(program: Program) -> Iterator[tuple[Core, str]]:
    """Into the next core of the ring, and from there into the last."""
    ring = list(Core)
    start = ring.index(program.core)
    middle, last = ring[(start + 1) % 3], ring[(start + 2) % 3]
    text = _STEPS[program.core](program)
    yield middle, text
    # The core is not read back: a program that shares nothing does not show which it is in.
    yield last, _STEPS[middle](Program(_parsed(program, text)))


def inheritance_to_delegation(program: Program) -> str:
    # Each prototype repeats the fields of its chain, which in a deep hierarchy is a great deal.
    _require_room(
        program, sum(len(str(one)) + 4 for entity in program.entities.written for one in entity.fields())
    )
    file = _parsed(program, Splitting(program).text())
    return decode(apply_changes(file.text.data, format_changes(file)))


def _parsed(original: Program, text: str) -> SharingFile:
    written = Text.of(text)
    _require_room(original, len(written.data))
    return SharingFile(original.file.path, written)


def _require_room(program: Program, size: int) -> None:
    if size > MAX_FILE_BYTES:
        message = f"its translation would be larger than {MAX_FILE_BYTES >> 20} MiB, the limit for a file"
        raise NotTranslatableError([Diagnostic(Code.LIMIT_EXCEEDED, Span(program.file, 0, 0), message)])


def delegation_to_concatenation(program: Program) -> str:
    if writes := delegated_writes(program, Code.NOT_TRANSLATABLE):
        raise NotTranslatableError(writes)
    delegates = [one for one in program.entities.written if one.children and one not in program.created]
    fields = [field.decl.start for entity in delegates for field in entity.own_fields()]
    return Rewording(
        program, Core.CONCATENATION, [Change(start, start, b"shared ") for start in fields]
    ).text()


def concatenation_to_inheritance(program: Program) -> str:
    return Rewording(program, Core.INHERITANCE).text()


_STEPS = {
    Core.INHERITANCE: inheritance_to_delegation,
    Core.DELEGATION: delegation_to_concatenation,
    Core.CONCATENATION: concatenation_to_inheritance,
}
