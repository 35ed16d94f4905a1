"""Programs in which `//~ code` ends each line on which an error or warning must start."""

import re

from cursors import at_cursor
from fickle.source.dialect import Dialect


def assert_marked(source, dialect="fickle"):
    analysis, path, _ = at_cursor(source, Dialect(dialect))
    lines = list(enumerate(source.split("\n"), 1))
    wanted = [(number, code) for number, line in lines for code in re.findall(r"//~ (\S+)", line)]
    found = [d for d in analysis.diagnostics(path) if d.severity.value != "hint"]
    assert [(d.span.source.text.line_of(d.span.start) + 1, d.code) for d in found] == wanted, source
