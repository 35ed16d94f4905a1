"""Sets a program beside its translations: MCL beside CMS, and a `.sharing` program in all three cores."""

from __future__ import annotations

import json

from ...calculus.cms.sums import compare_sums
from ...calculus.records import ReduceOptions
from ...calculus.side_by_side import Comparison, as_json, as_latex, as_text
from ...project.analysis import Analysis
from ...project.linking import link
from ...source.dialect import Dialect
from ...translate.cms_simulation import simulate
from ..records import RefusedError
from .program import HasErrorsError
from .sharing import SharingProgram

__all__ = ["compare", "compare_sums", "in_notation"]


def compare(analysis: Analysis, path: str, name: str, max_steps: int) -> Comparison:
    """Compare the program in a file, which messages call `name`, with its translations.

    This raises `RefusedError` if the file has no such program, and `UntranslatableError` or `HasErrorsError`
    if the program has no translation.
    """
    dialect, options = analysis.files.dialect(path), ReduceOptions(max_steps)
    if dialect is Dialect.SHARING:
        return SharingProgram(analysis, path, False, name).compare(options)
    if dialect is not Dialect.MCL:
        raise RefusedError(
            f"`{name}` is neither an `.mcl` nor a `.sharing` file, which alone can be compared"
        )
    linked = link(analysis, path)
    if linked is None:
        raise RefusedError(f"there is no file `{name}`")
    if linked.errors:
        raise HasErrorsError(linked.errors)
    return simulate(linked, options)


def in_notation(comparison: Comparison, notation: str) -> str:
    """Write a comparison as `text`, `latex` or `json`."""
    if notation == "json":
        return json.dumps(as_json(comparison), ensure_ascii=False) + "\n"
    return as_latex(comparison) if notation == "latex" else as_text(comparison)
