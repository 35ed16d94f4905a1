import os

import pytest
from fickle.project.disk import MANIFEST_NAME
from fickle.project.manifest import read_manifest
from fickle.source.place import Source
from fickle.source.text import Text

FILES = ["a.fickle", "policy.mcl", "src/b.fickle", "src/old/c.fickle"]
LOADERS = '[loaders]\nprogram = "policy.mcl"\ninitial = "App"\n'


@pytest.fixture
def read(tmp_path):
    for name in [*FILES, ".hidden/d.fickle"]:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    return lambda text: read_manifest(Source(str(tmp_path / MANIFEST_NAME), Text.of(text), None))


def files(manifest):
    return [os.path.relpath(path, manifest.folder).replace(os.sep, "/") for path in manifest.files()]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", FILES),
        ('sources = ["src", "src/old"]', FILES[2:]),
        ('exclude = ["src/old/**"]', FILES[:3]),
        ('exclude = ["src/"]', FILES[:2]),
        ('exclude = ["*.fickle"]', FILES[1:]),
        ('exclude = ["**/?.fickle"]', ["policy.mcl"]),
        ('sources = [".hidden"]', [".hidden/d.fickle"]),
    ],
)
def test_which_files_belong(read, tmp_path, text, expected):
    manifest = read(text)
    assert (manifest.errors, files(manifest)) == ([], expected)
    assert [
        name for name in [*FILES, ".hidden/d.fickle"] if manifest.includes(str(tmp_path / name))
    ] == expected


def test_inner_project_is_left_out(read, tmp_path):
    (tmp_path / "src" / MANIFEST_NAME).touch()
    assert files(read("")) == FILES[:2]


def test_loaders(read, tmp_path):
    loaders = read(LOADERS + '[loaders.folders]\nApp = ["src", "."]').loaders
    assert loaders.program == str(tmp_path / "policy.mcl")
    assert loaders.folders == {"App": [str(tmp_path / "src"), str(tmp_path)]}
    assert (loaders.initial_span.text, loaders.name_spans["App"].text) == ('"App"', "App")


@pytest.mark.parametrize(
    ("text", "marked", "message"),
    [
        ("# é\nsources = oops", "oops", "not valid TOML"),
        ("# é\r\nexclde = []", "exclde", "unknown key"),
        ('sources = "src"', '"src"', "list of strings"),
        ('sources = [\n  "src", # fine\n  "gone",\n]', '"gone"', "no folder"),
        ("loaders = 3", "3", "must be a table"),
        ('[loaders]\nprogram = "policy.mcl"', "loaders", "needs `initial`"),
        ('loaders = { program = "gone.mcl", initial = "App" }', '"gone.mcl"', "no file"),
        (LOADERS + 'folders.App = ["gone"]', '"gone"', "no folder"),
    ],
)
def test_each_mistake_is_one_error_at_its_place(read, text, marked, message):
    (error,) = read(text).errors
    assert (error.code, error.span.text) == ("bad-manifest", marked) and message in error.message


def test_the_rest_still_applies(read):
    manifest = read('exclde = []\nsources = ["src"]')
    assert manifest.errors[0].notes == ("Did you mean `exclude`?",)
    assert files(manifest) == FILES[2:]


def test_an_empty_name_of_a_loader_is_a_missing_one(read):
    (error,) = read(LOADERS.replace("App", "")).errors
    assert "needs `initial`" in error.message
