"""Finds where a run could start, for a user who asks to run a file that has no top-level statements."""

from __future__ import annotations

from typing import NamedTuple

from ..check.model.symbols import Body, Method
from ..source.limits import deep_recursion
from ..syntax.file import ParsedFile
from .analysis import Analysis
from .groups import View


class Entries(NamedTuple):
    """What may have been meant by running a file that is no program."""

    programs: list[ParsedFile]
    """The files that are checked together with it and have top-level statements, in path order."""
    uncalled_main: Method | None
    """A method of the file that is named `main`, as if Java were to start it, and that nothing calls."""

    @property
    def advice(self) -> str:
        """A sentence on making the file a program. It is empty if another file is probably the program."""
        if self.uncalled_main:
            return (
                f"Nothing calls `{self.uncalled_main}`, and it does not start by itself as in Java: "
                "call it from a statement after the classes."
            )
        return "" if self.programs else "A program starts at the statements that you write after its classes."


@deep_recursion()
def other_entries(analysis: Analysis, path: str) -> Entries | None:
    """Give what could be run in place of a file, or None if it has top-level statements or is no source."""
    file = analysis.parsed(path)
    if file is None or file.main:
        return None
    related = analysis.related_views(path)
    programs = {view.file.path: view.file for view in related if view.file.main}
    mains = [
        method
        for program, scope, own in analysis.views(path)
        for cls in program.table.classes_in(scope, own)
        for method in cls.members.methods.values()
        if method.name == "main"
    ]
    is_uncalled = mains and not any(_calls_any(view, mains) for view in related)
    return Entries(list(programs.values()), mains[0] if is_uncalled else None)


def _calls_any(view: View, mains: list[Method]) -> bool:
    """Whether some body in a file calls one of these methods, which are all named `main`."""
    program, scope, file = view
    if b"main" not in file.text.data:
        return False
    classes = program.table.classes_in(scope, file)
    bodies: list[Body] = [body for cls in classes for body in cls.members.bodies() if not body.is_built_in]
    if statements := program.main(scope, file):
        bodies.append(statements)
    return any(
        target in mains for body in bodies for target in program.details_without_states(body).targets.values()
    )
