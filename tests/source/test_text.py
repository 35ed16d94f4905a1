import random

import pytest
from fickle.source.encoding import decode_file
from fickle.source.text import Text, changed_range
from hypothesis import given, settings
from hypothesis import strategies as st

PIECES = st.lists(st.sampled_from([b"a", b"\r", b"\n", b"\r\n"]), max_size=8).map(b"".join)


@settings(derandomize=True, max_examples=500, deadline=None)
@given(PIECES, PIECES, PIECES, PIECES)
def test_a_patched_line_index_and_a_derived_edit_are_right(before, old, new, after):
    text = Text(before + old + after)
    assert text.line_starts[0] == 0
    edited = text.replace(len(before), len(before + old), new)
    assert edited.line_starts == Text(before + new + after).line_starts
    start, old_end, new_end = changed_range(text.data, edited.data)
    assert text.data[:start] + edited.data[start:new_end] + text.data[old_end:] == edited.data


@pytest.mark.parametrize(("unit", "column"), [("utf-8", 7), ("utf-16", 3), ("utf-32", 2)])
def test_columns_in_each_unit(unit, column):
    text = Text.of("\r\n⇓🐢x\n")
    assert text.position(9, unit) == (1, column)
    assert text.offset(1, column, unit) == 9
    assert text.offset(1, 99, unit) == 10


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_is_read_and_written_back_in_its_encoding(codec):
    raw = "café €\r\n".encode(codec)
    text, encoding = decode_file(raw)
    assert str(text) == "café €\r\n"
    assert encoding.encode(str(text)) == raw


def test_the_line_index_follows_edits():
    choose, text = random.Random(1), Text(b"ab\ncd\r\nef\rgh")
    start = 0
    for _ in range(2000):
        start = min(len(text.data), choose.choice([start, start + 1, choose.randrange(len(text.data) + 1)]))
        end = min(len(text.data), start + choose.randrange(3))
        text = text.replace(start, end, choose.choice([b"", b"x", b"xy", b"xy", b"\n", b"\r"]))
        fresh = Text(text.data)
        for offset in (0, start, end, len(text.data)):
            assert text.position(offset) == fresh.position(offset)
            assert text.line_span(text.line_of(offset)) == fresh.line_span(fresh.line_of(offset))
