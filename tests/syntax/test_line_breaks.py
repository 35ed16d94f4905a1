"""Where the lines of a program that parses are broken changes none of its codes."""

from dataclasses import replace

import pytest
from fickle.project import analysis
from fickle.source.codes import Code
from fickle.source.dialect import Dialect
from line_breaks import line_breaks


@pytest.mark.parametrize("dialect", [one.value for one in Dialect])
def test_a_break_after_any_kind_of_token_keeps_the_codes(dialect):
    assert line_breaks(dialect, seed=1) > 20


def test_a_step_that_judges_by_the_layout_is_caught(monkeypatch):
    def by_layout(found):
        return [
            replace(one, code=Code.SYNTAX_ERROR)
            if one.span.source.text.data.endswith(b"\n", 0, one.span.start)
            else one
            for one in found
        ]

    monkeypatch.setattr(analysis, "drop_follow_on_errors", by_layout)
    with pytest.raises(AssertionError, match="instead of"):
        line_breaks("mcl", seed=1)
