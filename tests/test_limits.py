"""The documented limits hold on the real command, under a cap on memory and processor time."""

import resource
import subprocess
import sys

import pytest
from fickle.source.limits import MAX_FILE_BYTES
from large_programs import LONG


def capped(folder, *arguments):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
        resource.setrlimit(resource.RLIMIT_CPU, (90, 90))

    command = [sys.executable, "-m", "fickle", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, preexec_fn=cap)
    return done.returncode, done.stdout + done.stderr


@pytest.mark.parametrize("name", LONG)
def test_length_is_not_nesting(name, tmp_path):
    size, write = LONG[name]
    (tmp_path / name).write_text(write(size), "utf-8")
    status, said = capped(tmp_path, "run", name)
    assert status == 0, said[:500]


TOO_MUCH = {
    "brackets.fickle": "(" * 100_000 + "1" + ")" * 100_000,
    "blocks.statej": "class A { void m() " + "{" * 100_000 + "}" * 100_000 + " }",
    "signs.mcl": "- " * 100_000 + "1",
    "loops.fickle": "while (true) " * 510 + "1;",
    **{f"large.{dialect}": " " * (MAX_FILE_BYTES + 1) for dialect in ("fickle", "statej", "mcl", "sharing")},
}


@pytest.mark.parametrize("name", TOO_MUCH)
def test_past_a_limit_the_rest_goes_on(name, tmp_path):
    (tmp_path / name).write_text(TOO_MUCH[name])
    (tmp_path / "other.fickle").write_text("1 + true")
    status, said = capped(tmp_path, "check")
    assert (status, said.count("error[limit-exceeded]"), said.count("error[")) == (1, 1, 2), said[:500]


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("a.fickle", "class A { int m() { 1 + m() } } (new A).m()"),
        ("a.statej", "state class A { state S { int m() { 1 + m() } } } new A().m()"),
        ("a.mcl", "class A { static int m() { 1 + A.m() } } A.m()"),
        ("a.sharing", "class A { m() { m() } } m()"),
    ],
)
def test_endless_recursion_meets_the_limit_on_calls(name, source, tmp_path):
    (tmp_path / name).write_text(source)
    status, said = capped(tmp_path, "run", name)
    assert status == 4 and "100,000 deep" in said and len(said) < 2000


def test_many_unclosed_comments_are_one_quick_error(tmp_path):
    (tmp_path / "a.fickle").write_text("class A { int m() { true } }\n" + "/* open\n" * 2000)
    status, said = capped(tmp_path, "check")
    assert (status, said.count("error["), said.count("expected `*/`")) == (1, 2, 1)
