import os

import pytest
from fickle.project import disk
from fickle.source.limits import MAX_FILE_BYTES
from tools import needs_unix


def create(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()


def relative(paths, folder):
    return [os.path.relpath(path, folder).replace(os.sep, "/") for path in paths]


def test_walk_finds_sources_and_manifests_outside_skipped_folders(tmp_path):
    wanted = ["a.FICKLE", "b/c.mcl", "b/fickle.toml"]
    skipped = [".git/x.fickle", "node_modules/x.fickle", "env/x.fickle", "env/pyvenv.cfg", "notes.txt"]
    create(tmp_path, *wanted, *skipped)
    assert relative(disk.walk(str(tmp_path)), tmp_path) == wanted
    assert relative(disk.walk(str(tmp_path), lambda _: False), tmp_path) == ["a.FICKLE"]
    assert relative(disk.sources_in(str(tmp_path / "b")), tmp_path) == ["b/c.mcl"]
    assert disk.sources_in(str(tmp_path / "gone")) == []


def test_walk_follows_links_and_gives_each_file_once(tmp_path):
    create(tmp_path, "top/real/a.fickle", "outside/b.fickle")
    top = tmp_path / "top"
    links = {"alias": "real", "loop": ".", "out": "../outside", "a.fickle": "real/a.fickle"}
    for name, target in {**links, "broken.fickle": "gone", "self.fickle": "self.fickle"}.items():
        (top / name).symlink_to(target)
    assert relative(disk.walk(str(top)), top) == ["out/b.fickle", "real/a.fickle"]


@needs_unix
def test_only_regular_files_have_a_stamp_and_it_changes(tmp_path):
    os.mkfifo(tmp_path / "pipe.fickle")
    assert [disk.stamp(str(tmp_path / name)) for name in ("pipe.fickle", ".", "gone", "\0")] == [None] * 4
    assert disk.walk(str(tmp_path)) == []
    path = tmp_path / "a.fickle"
    path.write_text("1")
    before = disk.stamp(str(path))
    path.write_text("12")
    assert before is not None and disk.stamp(str(path)) != before


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_read_decodes_and_can_write_back(tmp_path, codec):
    path = tmp_path / "a.fickle"
    path.write_bytes("é€\r\n".encode(codec))
    text, encoding = disk.read(str(path))
    assert str(text) == "é€\r\n" and encoding.encode(str(text)) == path.read_bytes()


def test_huge_file_is_read_only_until_it_is_over_the_limit(tmp_path):
    create(tmp_path, "a.fickle")
    os.truncate(tmp_path / "a.fickle", 4 * MAX_FILE_BYTES)
    assert len(disk.read(str(tmp_path / "a.fickle"))[0].data) == MAX_FILE_BYTES + 1
