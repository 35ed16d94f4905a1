"""Projects of several files, and edits applied to them, for tests of fixes and rename."""

from fickle.ide.support.draft import edited
from fickle.project.analysis import Analysis
from fickle.source.codes import Severity
from fickle.source.text import Text, encode


def project(folder, **sources):
    """Files on disk, of which the one with a `$` is open: an analysis, its path and the offset."""
    analysis, found = Analysis(), None
    for name, source in sources.items():
        path = folder / f"{name}.fickle"
        path.write_bytes(encode(source.replace("$", "")))
        if "$" in source:
            found = str(path), len(encode(source.partition("$")[0]))
            analysis.open(str(path), Text.of(source.replace("$", "")))
    return analysis, *found


def apply(analysis, edits):
    """Gives the new text of each file that changed, by path."""
    texts = {
        source.path: edited(source.text, [edit for edit in edits if edit.span.source is source])
        for source in {edit.span.source for edit in edits}
    }
    for path, text in texts.items():
        analysis.open(path, text)
    return {path: str(text) for path, text in texts.items()}


def errors(analysis, path):
    found = [one for other in sorted(analysis.group(path).paths) for one in analysis.diagnostics(other)]
    return [str(one.code) for one in found if one.severity is Severity.ERROR]
