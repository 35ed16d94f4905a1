"""Parentheses do not hide the literal `true`, and an MCL `if` has one type wherever it stands."""

import pytest
from fickle.project.analysis import Analysis
from fickle.source.text import Text


@pytest.mark.parametrize(
    ("name", "text", "codes"),
    [
        ("a.fickle", "class A { int m() { while ((true)) { return 1 } } }", []),
        ("a.statej", "state class A { A() { while (((true))) { this!!S; break } } state S { } }", []),
        ("a.mcl", "if (true) { 1 } else { false }", ["type-mismatch"]),
        ("a.mcl", "class A { static int m() { if (true) { 1 } else { false } } }", ["type-mismatch"]),
        ("a.mcl", "class A { } class B { } if (true) { new A() } else { new B() }", []),
        ("a.fickle", "if (true) { 1 } else { false }", []),
    ],
)
def test_codes(name, text, codes, tmp_path):
    analysis, path = Analysis(), str(tmp_path / name)
    analysis.open(path, Text.of(text))
    assert [found.code for found in analysis.diagnostics(path)] == codes
