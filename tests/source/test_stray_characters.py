import pytest
from fickle import check_path
from fickle.source.encoding import decode_file

STRAY = "root class A { void m() { this⇓A } }\n// caf".encode() + b"\xe9\n"


def test_a_stray_byte_is_named_at_its_place_and_kept(tmp_path):
    (tmp_path / "a.fickle").write_bytes(STRAY)
    [hint] = check_path(tmp_path)
    assert (hint.code, hint.line, hint.column) == ("encoding", 2, 7) and "0xE9" in hint.message
    text, encoding = decode_file(STRAY)
    assert encoding.encode(str(text)) == STRAY


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ('sources =\xa0["."]', "no-break space"),
        ("sources = [“.”]", "quotation mark"),
        ('\u200bsources = ["."]', "zero width"),
    ],
)
def test_a_pasted_character_in_a_manifest_is_named(tmp_path, line, name):
    (tmp_path / "fickle.toml").write_text(line, "utf-8")
    (tmp_path / "a.fickle").write_text("")
    [error] = check_path(tmp_path)
    assert name in error.message
