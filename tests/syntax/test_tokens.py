"""The lexical rules agree with the parser, and sealing follows them."""

import pytest
from fickle.syntax.grammar import FICKLE
from fickle.syntax.sealing import sealed_bodies, without_bodies
from fickle.syntax.tokens import brace_surplus, scan

TEXTS = [
    '"}"',
    r'"\"}"',
    r'"\\"',
    '"//"',
    '"/*"',
    '/* " } */',
    "/*/ } */",
    "/* {\n// */",
    '// " }',
    "// /* {",
]


@pytest.mark.parametrize("text", TEXTS)
def test_a_comment_or_string_is_one_token_whose_braces_do_not_count(text):
    head = b"class A { void f() { "
    data = head + text.encode() + b"\n} }"
    place = len(head), len(head) + len(text)
    assert FICKLE.parse(data).root_node.descendant_for_byte_range(*place).byte_range == place
    token = next(scan(data, len(head)))
    assert token == (text, *place)
    assert not token.is_unclosed_comment and not token.is_unclosed_string
    assert brace_surplus(data) == 0
    assert sealed_bodies(data) == {len(data): data.index(b"{")}


@pytest.mark.parametrize("text", ['"', '"a', r'"a\"', '"a\\'])
def test_an_unclosed_string_ends_with_its_line(text):
    string, below = scan(text.encode() + b"\nb")
    assert (string.text, string.is_unclosed_string, below.text) == (text, True, "b")


@pytest.mark.parametrize("text", ["/*", "/*/", "/* a\n}"])
def test_an_unclosed_comment_ends_with_the_text(text):
    (comment,) = scan(text.encode())
    assert (comment.text, comment.is_unclosed_comment) == (text, True)


def test_the_worked_example_of_sealing():
    data = b"class A { int n; }\nclass B { int m; }\nprint(1)"
    assert sealed_bodies(data) == {18: 8}
    assert without_bodies(data, {18: 8}) == b"class A {        }\nclass B { int m; }\nprint(1)"
