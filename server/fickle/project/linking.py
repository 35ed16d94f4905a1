"""Gathers what it takes to run or translate a file: its main program, the classes it needs, and
their errors.
"""

from __future__ import annotations

from dataclasses import dataclass

from ..check.model.symbols import Body, Class, Main
from ..check.model.types import Type, innermost
from ..check.program import Program
from ..loaders.environment import Environment
from ..source.codes import Code, Severity
from ..source.diagnostic import Diagnostic, in_order
from ..source.limits import deep_recursion
from ..syntax.file import ParsedFile
from .analysis import Analysis
from .loader_group import LoaderProject

_LEAVES_NO_PROGRAM = (Code.SYNTAX_ERROR, Code.LIMIT_EXCEEDED, Code.UNREADABLE_FILE, Code.WRONG_DIALECT)


@dataclass(slots=True)
class Linked:
    """A file's program with all that it needs. It is good until the analysis next changes."""

    file: ParsedFile
    program: Program
    main: Main | None
    classes: list[Class]
    """The classes of the file and of the files that it needs, in path order. Built-in ones are left out."""
    paths: list[str]
    """The paths of those files, the file's own first, and of their manifest and loader program."""
    diagnostics: list[Diagnostic]
    """The diagnostics of all those files."""
    environment: Environment | None
    """λ, which tells the class that each loader gives for each name. It is None if there are no loaders."""
    is_runnable: bool
    """Whether all errors, if there are any, are type errors, which a run can be told to ignore."""

    @property
    def errors(self) -> list[Diagnostic]:
        return [found for found in self.diagnostics if found.severity is Severity.ERROR]


@deep_recursion()
def link(analysis: Analysis, path: str) -> Linked | None:
    """Gather the program in a file, with every file that it needs, directly or not.

    The result is None unless the path is that of a `.fickle`, `.statej` or `.mcl` file.
    """
    group, file = analysis.group(path), analysis.class_file(path)
    if group is None or not isinstance(file, ParsedFile):
        return None
    views = group.views(path)
    program = views[0].program if views else group.program
    main = next((found for view in views if (found := program.main(view.scope, file))), None)
    paths, classes = [path], []
    # The list grows while it is read, until the files in it need no others.
    for needed in paths:
        defined = [c for view in group.views(needed) for c in program.table.classes_in(view.scope, view.file)]
        classes += defined
        used = _used_classes(program, defined, main if needed == path else None)
        paths += sorted({cls.span.source.path for cls in used}.difference(paths))
    manifest = analysis.manifest_path(path)
    setup = [manifest] if manifest else []
    environment = None
    if isinstance(group, LoaderProject):
        environment = group.environment
        setup += [group.manifest.loaders.program] if group.manifest.loaders else []
    paths += setup
    diagnostics = in_order(found for one in paths for found in analysis.diagnostics(one))
    is_runnable = not any(found.code in _LEAVES_NO_PROGRAM for found in diagnostics)
    is_runnable &= environment is not None or not isinstance(group, LoaderProject)
    classes.sort(key=lambda cls: (cls.span.source.path, cls.span.start, cls.order))
    return Linked(
        file=file,
        program=program,
        main=main,
        classes=classes,
        paths=paths,
        diagnostics=diagnostics,
        environment=environment,
        is_runnable=is_runnable,
    )


def _used_classes(program: Program, classes: list[Class], main: Main | None) -> set[Class]:
    """The declared classes that `classes` and `main` name, in their headers, signatures and bodies."""
    bodies = [body for cls in classes for body in cls.members.bodies() if not body.is_built_in]
    types: list[Type | None] = [cls.declared_superclass for cls in classes]
    types += [field.type for cls in classes for field in cls.members.fields.values()]
    for method in bodies:
        types += [method.result, *method.throws, *[declared for _, declared in method.parameters]]
        types += [method.result_state, *method.parameter_states]
        types += [cls for promise in method.promises for cls in (promise.if_true, promise.if_false)]
        types += method.declared_effect.roots if method.declared_effect else method.declared_phi or ()
    checked: list[Body] = [*bodies, main] if main else [*bodies]
    for body in checked:
        types += [
            target
            for target in program.details_without_states(body).targets.values()
            if isinstance(target, Class)
        ]
    return {cls for of in types if of and isinstance(cls := innermost(of), Class) and cls.decl}
