"""Tabulates a project's loading environment λ: which class each loader gives for each name."""

from __future__ import annotations

from typing import NamedTuple

from ...loaders.environment import Environment, Failure
from ...project.analysis import Analysis
from ...project.targets import diagnose
from ...source.codes import Code, Severity
from ...source.limits import deep_recursion
from .program import HasErrorsError

_REQUEST_FAILURES = (
    Code.CLASS_NOT_FOUND,
    Code.LOADER_DIVERGES,
    Code.WRONG_CLASS_LOADED,
    Code.LOADER_CONFLICT,
)


class Definition(NamedTuple):
    """A class that was loaded: the loader that defines it, and the file that declares it."""

    loader: str
    path: str


class LoadingTable(NamedTuple):
    loaders: list[str]
    rows: dict[str, list[Definition | Code]]
    """For each name that is declared or used, what each loader gives for it, or how the request fails."""


@deep_recursion()
def loading_table(analysis: Analysis, path: str) -> LoadingTable | None:
    """Give the table for the project that holds a file or folder, or None if that has no loaders.

    This raises `HasErrorsError` if errors keep the loaders from running at all.
    """
    manifest = analysis.manifest_path(path)
    project = analysis.loader_project(manifest) if manifest else None
    if manifest is None or project is None:
        return None
    found = diagnose(analysis, [manifest, *sorted(project.paths)])
    environment = project.environment
    if environment is None:
        raise HasErrorsError([one for one in found if one.severity is Severity.ERROR])
    used = {one.span.text for one in found if one.code in _REQUEST_FAILURES}
    rows = {
        name: [_answer(environment, loader, name) for loader in environment.loaders]
        for name in sorted({*environment.declared_names, *used})
    }
    return LoadingTable(list(environment.loaders), rows)


def _answer(environment: Environment, loader: str, name: str) -> Definition | Code:
    """Give the class that a loader gives for a name, or the error code if the request fails."""
    outcome = environment.request(loader, name)
    if isinstance(outcome, Failure):
        return outcome.code
    return Definition(loader=outcome.loader, path=outcome.declaration.path)
