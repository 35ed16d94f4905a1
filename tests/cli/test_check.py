import json
import os
import subprocess
import sys

import pytest
from fickle import __version__
from fickle.project.analysis import Analysis
from tools import needs_linux, needs_unix

WRONG = "int n := true;"
WARNED = """\
root class Door { bool slam() <{Door}, {}> { this!!Shut; true } void go() <{Door}, {}> { print(slam()) } }
state class Shut extends Door { }
"""


def paths_in(outcome):
    return [entry["path"].replace(os.sep, "/") for entry in json.loads(outcome.out)["diagnostics"]]


def process(*arguments, env=None, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    command = [sys.executable, *arguments]
    return subprocess.run(command, env=os.environ | (env or {}), check=False, timeout=60, **options)


def test_clean_folder(fickle, write):
    write("a.fickle", "print(new B());")
    write("b.fickle", "class B { }")
    assert fickle("check") == (0, "Checked 2 files: no problems.\n", "")


def test_empty_folder_is_pointed_out(fickle):
    assert fickle("check") == (0, "", "fickle: warning: there are no source files in `.`\n")


def test_only_named_files_are_reported_each_once_and_in_order(fickle, write):
    for name in "abc":
        write(f"{name}.fickle", WRONG)
    outcome = fickle("check", "c.fickle", "--format", "json", "a.fickle", "./c.fickle")
    assert (outcome.status, paths_in(outcome)) == (1, ["a.fickle", "c.fickle"])


def test_name_that_looks_like_an_option(fickle, write):
    write("-a.fickle", WRONG)
    assert fickle("check", "--", "-a.fickle").status == 1


def test_warnings_fail_only_when_denied_and_hints_never(fickle, write):
    write("warned.fickle", WARNED)
    write("hinted.fickle", "root class R { } class A { void m() {R} { } }")
    assert "hint[" in fickle("check", "hinted.fickle").out
    assert fickle("check").status == 0
    assert fickle("check", "--deny-warnings", "warned.fickle").status == 1
    assert fickle("check", "--deny-warnings", "hinted.fickle").status == 0


def test_what_keeps_a_file_from_being_checked_is_reported_with_it(fickle, write):
    write("fickle.toml", 'odd = 1\n[loaders]\nprogram = "policy.mcl"\ninitial = "App"')
    write("policy.mcl", "class App { }")
    write("main.mcl", "1")
    assert paths_in(fickle("check", "main.mcl", "--format=json")) == ["fickle.toml", "policy.mcl"]


@pytest.mark.parametrize(
    ("path", "message"),
    [("gone", "cannot read `gone`: "), ("main", "Did you mean `main.fickle`?"), ("a.txt", "must end in")],
)
def test_bad_path_is_named_and_the_rest_is_checked(fickle, write, path, message):
    write("main.fickle", WRONG)
    write("a.txt", "")
    status, out, err = fickle("check", path, "main.fickle")
    assert status == 2 and "type-mismatch" in out and message in err


@needs_unix
def test_pipe_is_not_opened(fickle):
    os.mkfifo("pipe.fickle")
    status, _, err = fickle("check", "pipe.fickle")
    assert status == 2 and "neither a regular file nor a folder" in err


@needs_unix
def test_unreadable_file_or_folder(fickle, write, obey_modes):
    write("file/a.fickle", "").chmod(0)
    assert fickle("check", "file").status == 2
    closed = write("folder/closed/a.fickle", "").parent
    closed.chmod(0)
    outcomes = [fickle("check", "folder"), fickle("check", "folder/closed")]
    closed.chmod(0o755)
    for status, _, err in outcomes:
        assert (status, err) == (2, "fickle: error: cannot read `folder/closed`: Permission denied\n")


def test_version_help_and_typos(fickle):
    assert fickle("--version") == (0, f"fickle {__version__}\n", "")
    assert "explain" in fickle("--help").out
    assert "--deny-warnings" in fickle("help", "check").out
    assert fickle("chekc") == (2, "", "fickle: error: there is no command `chekc`. Did you mean `check`?\n")
    assert fickle("check", "--format", "xml").status == fickle("--nonsense").status == 2


@pytest.mark.parametrize(("error", "status"), [(KeyboardInterrupt, 130), (MemoryError, 4), (KeyError, 70)])
def test_nothing_escapes_as_a_traceback(fickle, write, monkeypatch, error, status):
    def fail(*_):
        raise error

    write("a.fickle", "")
    monkeypatch.setattr(Analysis, "diagnostics", fail)
    assert fickle("check").status == status


def test_closed_pipe_is_quiet(write):
    write("a.fickle", WRONG)
    reader, writer = os.pipe()
    os.close(reader)
    done = process("-m", "fickle", "check", stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_ascii_output_keeps_marks_aligned(write):
    write("a.fickle", 'print("é⇓"); int n := true;')
    done = process("-m", "fickle", "check", env={"PYTHONIOENCODING": "ascii"})
    _, _, quoted, marks, *_ = done.stdout.decode("ascii").splitlines()
    assert '"<U+00E9>!!"' in quoted and quoted.index("true") == marks.index("^^^^")


@pytest.mark.parametrize("format_name", ["text", "json", "sarif", "github"])
@needs_linux
def test_undecodable_file_name(fickle, write, format_name):
    write(os.fsdecode(b"caf\xe9.fickle"), WRONG)
    status, out, err = fickle("check", "--format", format_name)
    assert (status, err) == (1, "") and "caf" in out


def test_check_imports_no_more_than_it_needs(write):
    write("a.fickle", WRONG)
    script = "import sys, fickle.cli; fickle.cli.main(['check']); print(*sys.modules, file=sys.stderr)"
    loaded = set(process("-c", script).stderr.decode().split())
    assert "fickle.check" in loaded
    assert not loaded & {"pygls", "lsprotocol", "rich", "asyncio", "fickle.ide", "fickle.explanations"}
