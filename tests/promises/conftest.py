"""The two promises: programs written against a release keep working, and its stored data keeps opening.

These tests touch public surfaces only. `stored/` holds what users keep, with schedules that a release saved:
never save those again. `released/` lists what releases offer, one fact a line. At a release,
`RECORD_PROMISES=1 pytest tests/promises` adds the new facts; no line is ever removed.
"""

import os
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest
from fickle.cli import main

HERE = Path(__file__).parent


def facts_of(value, path=""):
    """Each key in a JSON value with its type. A set stands for names that are facts themselves."""
    if isinstance(value, set):
        return {f"{path} {name}".strip() for name in value}
    if isinstance(value, dict) and value:
        return {fact for key, part in value.items() for fact in facts_of(part, f"{path}.{key}".lstrip("."))}
    if isinstance(value, list):
        return {fact for part in value for fact in facts_of(part, f"{path}[]")}
    return set() if value in (None, {}) else {f"{path}: {type(value).__name__}"}


@pytest.fixture
def still_offers():
    def compare(name, value):
        file, facts = HERE / "released" / f"{name}.txt", facts_of(value)
        if os.environ.get("RECORD_PROMISES"):
            file.touch()
            lines = sorted(facts.union(file.read_text("utf-8").splitlines()))
            file.write_text("".join(f"{line}\n" for line in lines), "utf-8")
        promised = file.read_text("utf-8").splitlines()
        assert promised
        assert [fact for fact in promised if fact not in facts] == [], "a release offered these"

    return compare


@pytest.fixture
def stored(tmp_path, monkeypatch):
    """A copy of `stored/`, as the current folder."""
    folder = shutil.copytree(HERE / "stored", tmp_path / "stored")
    monkeypatch.chdir(folder)
    return folder


@pytest.fixture
def command(stored, capsys):
    def run(line):
        status = main(line.split())
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return run
