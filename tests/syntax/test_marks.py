import pytest
from fickle.source.text import Text
from fickle.syntax.marks import MAY_WAIT, insertion_of_mark, lines_that_may_wait, marks_in


@pytest.mark.parametrize(
    ("line", "marks"),
    [
        ("a(); //~ may-wait", [("may-wait", "")]),
        ("a(); //~may-wait // idle", [("may-wait", "// idle")]),
        ("a(); //~ prints x y //~ may-wait\r", [("prints", "x y"), ("may-wait", "")]),
        ("//~", [("", "")]),
        ('print("//~ may-wait");', []),
        ("// a(); //~ may-wait", []),
        ("/* //~ may-wait */", []),
    ],
)
def test_only_a_comment_that_begins_so_holds_marks(line, marks):
    assert [(one.word, one.rest) for one in marks_in(Text.of(f"{line}\nb();"))] == marks


@pytest.mark.parametrize(
    "line", ["a();", 'a("//");', "a(); // why", "a(); //~ prints 1", "a(); /* x\r\ny */"]
)
def test_an_inserted_mark_counts(line):
    text = Text.of(f"b(); // ⇓\r\n{line}\r\nc();")
    offset, mark = insertion_of_mark(text, 1, MAY_WAIT)
    assert lines_that_may_wait(text) == set()
    assert lines_that_may_wait(text.replace(offset, offset, mark.encode())) == {1}
