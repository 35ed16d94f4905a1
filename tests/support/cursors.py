"""Programs with `$` marking the cursor, for tests of editor features."""

from fickle.project.analysis import Analysis
from fickle.source.dialect import Dialect
from fickle.source.text import Text, encode

PATH = "untitled:test"


def at_cursor(source, dialect=Dialect.FICKLE):
    """The first three arguments of an editor feature: an analysis, a path and an offset."""
    before, _, after = source.partition("$")
    analysis = Analysis()
    analysis.open(PATH, Text.of(before + after), dialect)
    return analysis, PATH, len(encode(before))


def place(span):
    """The text of a span and its line, counted from 1."""
    return span.text, span.source.text.line_of(span.start) + 1
