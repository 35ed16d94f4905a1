"""What it takes to run or translate a file: its main program, the classes that it needs, and their errors."""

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
    """Good until the analysis next changes."""

    file: ParsedFile
    program: Program
    main: Main | None
    classes: list[Class]
    """All of the file and of the files that it needs, in path order; none that is built in."""
    diagnostics: list[Diagnostic]
    environment: Environment | None
    """λ, under loaders."""
    is_runnable: bool
    """Its errors, if it has any, are type errors, which a run can be told to ignore."""

    @property
    def errors(self) -> list[Diagnostic]:
        return [found for found in self.diagnostics if found.severity is Severity.ERROR]


@deep_recursion()
def link(analysis: Analysis, path: str) -> Linked | None:
    """None if the path is no file of classes."""
    group, file = analysis.group(path), analysis.file(path)
    if group is None or not isinstance(file, ParsedFile):
        return None
    views = group.views(path)
    program = views[0].program if views else group.program
    main = next((found for view in views if (found := program.main(view.scope, file))), None)
    paths, classes = [path], []
    for needed in paths:
        defined = [c for view in group.views(needed) for c in program.table.classes_in(view.scope, view.file)]
        classes += defined
        used = {cls.order[0] for cls in _used_classes(program, defined, main if needed == path else None)}
        paths += sorted(used.difference(paths))
    manifest = analysis.manifest_path(path)
    setup = [manifest] if manifest else []
    environment = None
    if isinstance(group, LoaderProject):
        environment = group.environment
        setup += [group.manifest.loaders.program] if group.manifest.loaders else []
    diagnostics = in_order(found for one in [*paths, *setup] for found in analysis.diagnostics(one))
    is_runnable = not any(found.code in _LEAVES_NO_PROGRAM for found in diagnostics)
    is_runnable &= environment is not None or not isinstance(group, LoaderProject)
    classes.sort(key=lambda cls: (cls.order[0], cls.span.start, cls.order[2]))
    return Linked(file, program, main, classes, diagnostics, environment, is_runnable)


def _used_classes(program: Program, classes: list[Class], main: Main | None) -> set[Class]:
    bodies = [body for cls in classes for body in cls.members.bodies() if not body.is_built_in]
    types: list[Type | None] = [cls.declared_superclass for cls in classes]
    types += [field.type for cls in classes for field in cls.members.fields.values()]
    for method in bodies:
        types += [method.result, *method.throws, *[declared for _, declared in method.parameters]]
        types += method.declared.roots if method.declared else method.declared_phi or ()
    checked: list[Body] = [*bodies, main] if main else [*bodies]
    for body in checked:
        types += [target for target in program.types(body).targets.values() if isinstance(target, Class)]
    return {cls for of in types if of and isinstance(cls := innermost(of), Class) and cls.decl}
