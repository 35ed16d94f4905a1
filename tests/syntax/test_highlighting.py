"""What an editor colours with tree-sitter's own recovery, which is not ours."""

import re
from pathlib import Path

import tree_sitter
import tree_sitter_fickle

ROOT = Path(__file__).parents[2]
LANGUAGE = tree_sitter.Language(tree_sitter_fickle.language())
QUERY = tree_sitter.Query(LANGUAGE, (ROOT / "tree-sitter-fickle/queries/highlights.scm").read_text("utf-8"))


def colours(data, but_row):
    captures = tree_sitter.QueryCursor(QUERY).captures(tree_sitter.Parser(LANGUAGE).parse(data).root_node)
    found = {(*node.start_point, name) for name, nodes in captures.items() for node in nodes}
    return {colour for colour in found if colour[0] != but_row}


def test_a_string_with_no_closing_quote_changes_no_other_line():
    texts = [path.read_bytes() for path in (ROOT / "examples").glob("*.fickle")]
    quotes = [(data, string.end() - 1) for data in texts for string in re.finditer(rb'"[^"\n]*"', data)]
    assert quotes
    for data, at in quotes:
        row = data.count(b"\n", 0, at)
        assert colours(data[:at] + data[at + 1 :], row) == colours(data, row)
