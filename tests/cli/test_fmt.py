import codecs
import os

import pytest
from tools import needs_unix

MESSY, TIDY = 'print( "é" );1', 'print("é");\n1\n'


def test_each_dialect_is_formatted_once(fickle, write):
    files = [write(name, MESSY) for name in ("a.fickle", "b.statej", "deep/c.mcl")]
    sharing = write("d.sharing", "m( );")
    manifest = write("fickle.toml", 'sources  =  ["."]')
    assert fickle("fmt").status == 0
    assert [file.read_text("utf-8") for file in files] == [TIDY] * 3
    assert sharing.read_text() == "m();\n"
    assert manifest.read_text() == 'sources  =  ["."]'
    assert fickle("fmt") == fickle("fmt", "--check") == (0, "", "")


def test_check_writes_nothing(fickle, write):
    file = write("a.fickle", MESSY)
    assert fickle("fmt", "--check") == (1, "would format a.fickle\n", "")
    assert file.read_text("utf-8") == MESSY


@pytest.mark.parametrize(
    ("mark", "codec"),
    [
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "cp1252"),
    ],
)
def test_encoding_and_line_ends_are_kept(fickle, write, mark, codec):
    file = write("a.fickle", mark + f"{MESSY}\r\n".encode(codec))
    assert fickle("fmt").status == 0
    assert file.read_bytes() == mark + TIDY.replace("\n", "\r\n").encode(codec)


@needs_unix
def test_links_and_permissions_are_kept(fickle, write, tmp_path):
    file, link = write("real/a.fickle", MESSY), tmp_path / "link.fickle"
    file.chmod(0o640)
    link.symlink_to(file)
    assert fickle("fmt", "link.fickle") == (0, "formatted link.fickle\n", "")
    assert link.is_symlink()
    assert (file.read_text("utf-8"), file.stat().st_mode & 0o777) == (TIDY, 0o640)


def test_a_syntax_error_spares_its_file_but_not_the_others(fickle, write):
    broken, other = write("a.fickle", "class  {"), write("b.fickle", MESSY)
    status, _, err = fickle("fmt")
    assert status == 1
    assert "`a.fickle` is left as it is: it has syntax errors" in err
    assert (broken.read_text(), other.read_text("utf-8")) == ("class  {", TIDY)


def test_a_failed_write_leaves_the_file_whole(fickle, write, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    file = write("a.fickle", MESSY)
    monkeypatch.setattr(os, "fsync", fail)
    assert fickle("fmt") == (2, "", "fickle: error: cannot format `a.fickle`: No space left on device\n")
    assert (os.listdir(), file.read_text("utf-8")) == (["a.fickle"], MESSY)


def test_a_missing_path_is_bad_usage(fickle):
    assert fickle("fmt", "nowhere").status == 2
