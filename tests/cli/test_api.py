import dataclasses
import doctest
import subprocess
import sys
from pathlib import Path

import fickle
import pytest


def test_string_gives_frozen_records():
    (found,) = fickle.check_string("\ufeffint n := true;")
    assert str(found).startswith("<string>:1:10: error[type-mismatch]: ")
    with pytest.raises(dataclasses.FrozenInstanceError):
        found.line = 2


def test_string_stands_alone_in_its_dialect(write):
    write("a.fickle", "class A { }")
    assert [found.code for found in fickle.check_string("new A()")] == ["unknown-class"]
    assert [found.code for found in fickle.check_string("null", dialect="mcl")] == ["wrong-dialect"]


def test_paths(write):
    write("a.fickle", "class A { }")
    path = write("b.fickle", "int n := new A();")
    assert [(found.path, found.code) for found in fickle.check_path(path)] == [("b.fickle", "type-mismatch")]
    assert fickle.check_path(".") == fickle.check_path("a.fickle", path)


def test_bad_arguments(write):
    with pytest.raises(FileNotFoundError):
        fickle.check_path("gone.fickle")
    with pytest.raises(ValueError, match="not a source file"):
        fickle.check_path(write("a.txt", ""))
    with pytest.raises(ValueError, match="unknown dialect"):
        fickle.check_string("", dialect="java")
    with pytest.raises(TypeError, match="check_path"):
        fickle.check_string(Path("a.fickle"))


def test_import_is_lazy_and_every_name_is_there():
    script = "import sys, fickle; sys.exit('fickle.api' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
    assert all(hasattr(fickle, name) for name in fickle.__all__)


def test_documented_examples():
    page = Path(__file__).parents[2] / "docs" / "python-api.md"
    for failed, attempted in (doctest.testmod(fickle), doctest.testfile(str(page), False, encoding="utf-8")):
        assert attempted and not failed
