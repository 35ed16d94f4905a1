"""The documented limits hold, and a runaway recursion ends, under a cap on memory and processor time."""

import json
import subprocess
import sys

import pytest
from connections import Process
from fickle.source.limits import MAX_FILE_BYTES, deep_recursion
from language_client import PULLS, Client
from large_programs import DENSE, LONG


def caps(gibibytes):
    """Python code that caps its own process. Only Linux enforces both caps, so elsewhere there are none."""
    if sys.platform != "linux":
        return ""
    return f"""
import resource
resource.setrlimit(resource.RLIMIT_AS, ({gibibytes} << 30, {gibibytes} << 30))
resource.setrlimit(resource.RLIMIT_CPU, (90, 90))
"""


def python(folder, program):
    done = subprocess.run([sys.executable, "-c", program], cwd=folder, capture_output=True, text=True)
    return done.returncode, done.stdout + done.stderr


def capped(folder, *arguments, prelude=""):
    return python(folder, f"{caps(2)}{prelude}\nimport fickle.cli\nexit(fickle.cli.main({arguments!r}))")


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


def test_a_loader_that_recurses_deep_in_an_expression_meets_the_limit_on_steps(tmp_path):
    (tmp_path / "fickle.toml").write_text('[loaders]\nprogram = "loaders.mcl"\ninitial = "L"')
    (tmp_path / "loaders.mcl").write_text(
        "class L { static int m() { ((((((L.m())))))) + 1 + 1 + 1 + 1 + 1 + 1 }"
        "static class loadClass(cname c) { if (L.m() == 0) { L.loadClass(c) } else { L.loadClass(c) } } }"
    )
    (tmp_path / "main.mcl").write_text("new Token()")
    status, said = capped(tmp_path, "check")
    assert status == 1 and "no answer after 100,000 steps" in said, said[:500]


def test_many_unclosed_comments_are_one_quick_error(tmp_path):
    (tmp_path / "a.fickle").write_text("class A { int m() { true } }\n" + "/* open\n" * 2000)
    status, said = capped(tmp_path, "check")
    assert (status, said.count("error["), said.count("expected `*/`")) == (1, 2, 1)


# With so small a base, only the room that is made for the program's own text lets it through.
SMALL_BASE = """
import sys
from fickle.source import limits
limits._recursion_limit = limits._BASE_FRAMES = 150
sys.setrecursionlimit(150)
"""


@pytest.mark.parametrize("name", DENSE)
def test_the_recursion_limit_grows_with_the_program(name, tmp_path):
    (tmp_path / name).write_text(DENSE[name])
    commands = [["fmt", name], ["run", name], ["derive", name, "main"]]
    commands.append(
        ["translate", name, *(["--to=cms"] if name.endswith(".mcl") else ["--to=java", "-o=out"])]
    )
    program = f"{SMALL_BASE}\nimport fickle.cli\nprint([fickle.cli.main(one) for one in {commands!r}])"
    _, said = python(tmp_path, program)
    assert "[0, 0, 0, " in said and "internal error" not in said, said[-500:]


def test_the_recursion_limit_covers_a_chain_through_many_files(tmp_path):
    for n in range(40):
        (tmp_path / f"c{n:02}.fickle").write_text(f"class C{n}{{int m(){{(new C{n + 1}).m(){'+1' * 20}}}}}")
    (tmp_path / "last.fickle").write_text("class C40 { int m() { 0 } }")
    assert capped(tmp_path, "check", "c00.fickle", prelude=SMALL_BASE)[0] == 0


def test_the_recursion_limit_grows_with_an_edit(start):
    pipe = Client(start("lsp", SMALL_BASE), PULLS)
    pipe.open("untitled:1", "1 + true")
    assert pipe.codes("untitled:1") == ["type-mismatch"]
    pipe.edit("untitled:1", (0, 0), (0, 0), "1+" * 1000)
    assert pipe.codes("untitled:1") == ["type-mismatch"]


@pytest.mark.parametrize(("depth", "is_deep"), [(1, False), (5_000, True)])
def test_python_3_11_without_room_for_a_frame_is_out_of_memory(depth, is_deep):
    def walk(levels):
        if not levels:
            raise SystemError("error return without exception set")
        walk(levels - 1)

    expected = MemoryError if is_deep and sys.version_info < (3, 12) else SystemError
    with pytest.raises(expected), deep_recursion():
        walk(depth)


# From here on, checking a file that holds the word `runaway` recurses for ever.
RUNAWAY = f"""{caps(1)}
from fickle.project.groups import Group
def run_away(group, path):
    return run_away(group, path)
def diagnostics(group, path, sound=Group.diagnostics):
    return (run_away if b"runaway" in group.files.text(path).data else sound)(group, path)
Group.diagnostics = diagnostics
"""


@pytest.fixture
def start():
    started = []

    def start(command, prelude):
        started.append(Process(command, prelude))
        return started[-1]

    yield start
    for one in started:
        one.close()


def test_a_runaway_recursion_is_an_internal_error_of_the_command(tmp_path):
    (tmp_path / "a.fickle").write_text("int runaway;")
    status, said = python(tmp_path, f"{RUNAWAY}\nimport fickle.cli\nexit(fickle.cli.main(['check']))")
    assert status == 70 and "internal error (RecursionError" in said and len(said) < 500


def test_a_runaway_recursion_reaches_python_with_a_short_traceback(tmp_path):
    program = """
import fickle, sys, traceback
before = sys.getrecursionlimit()
try:
    fickle.check_string("int runaway;")
except RecursionError as error:
    frames = traceback.extract_tb(error.__traceback__)
    print(len(frames) < 300, frames[-1].name, sys.getrecursionlimit() == before)
print(fickle.check_string("1 + true")[0].code)
"""
    assert python(tmp_path, RUNAWAY + program) == (0, "True run_away True\ntype-mismatch\n")


def test_the_server_goes_on_after_a_runaway_recursion(start):
    pipe = Client(start("lsp", RUNAWAY), PULLS)
    pipe.open("untitled:1", "int runaway;")
    error = pipe.ask("textDocument/diagnostic", {"textDocument": {"uri": "untitled:1"}})["error"]
    assert error["code"] == -32603 and "RecursionError" in error["message"]
    pipe.edit("untitled:1", (0, 0), (0, 12), "1 + true")
    assert pipe.codes("untitled:1") == ["type-mismatch"]


def test_a_runaway_recursion_in_the_background_costs_only_its_file(start):
    pipe = Client(start("lsp", RUNAWAY), {})
    pipe.open("untitled:1", "1 + true")
    assert pipe.pushed("untitled:1") == ["type-mismatch"]
    pipe.edit("untitled:1", (0, 4), (0, 8), "nothing")
    # The file that was opened last is checked first.
    pipe.open("untitled:2", "int runaway;")
    assert pipe.pushed("untitled:1") == ["unknown-name"]


def test_the_debugger_goes_on_after_a_runaway_recursion(start, tmp_path):
    adapter = start("dap", RUNAWAY)

    def launch(name, source):
        (tmp_path / name).write_text(source)
        arguments = {"program": str(tmp_path / name)}
        adapter.send(json.dumps({"seq": 1, "command": "launch", "arguments": arguments}).encode())
        return next(message for message in iter(adapter.receive, None) if message["type"] == "response")

    assert launch("a.fickle", "int runaway;")["message"].startswith("internal error: RecursionError")
    assert launch("b.statej", "print(1);")["success"]
