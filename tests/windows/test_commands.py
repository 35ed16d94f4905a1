import csv
import json
import subprocess
import tempfile
from pathlib import Path

import fickle as api
import pytest

ROOT = Path(__file__).parents[2]
WRONG = "int größe := 1;\nprint(größer);\n"
# The arguments for each command that only prints, and something that it must print.
PRINTING = {
    "run": ([r"sub\bank.fickle"], "größe ⇓ 7\n"),
    "explore": ([r"SUB\BANK.FICKLE", "--format=json"], '"files": ["Bank.fickle", "Till.fickle", '),
    "derive": ([r"sub\b*.fickle", "Bank.größe"], "⊢"),
    "diagram": ([r"sub\till.fickle"], "Till"),
    "reduce": ([r"sub\bank.fickle"], "größe"),
    "loaders": ([r"LOADERS\Main.mcl"], "(Loaders/host/"),
    "compare": ([r"loaders\MAIN.mcl"], "CMS"),
    "explain": (["member-not-in-state"], "⇓"),
}


@pytest.mark.parametrize("command", PRINTING)
def test_a_command_takes_names_in_another_case_and_prints_utf_8(fickle, command):
    example = ROOT / "examples/loaders/parent-first"
    for path in example.rglob("*.*"):
        fickle.write("Loaders" / path.relative_to(example), path.read_text("utf-8"))
    arguments, expected = PRINTING[command]
    status, out, err = fickle(command, *arguments)
    assert (status, err) == (0, "") and expected in out


def test_check_takes_each_file_once_however_it_is_named(fickle):
    fickle.write("Sub/Wrong.fickle", WRONG)
    names = [
        r"sub\*.fickle",
        r"SUB\wrong.fickle",
        str(fickle.folder).upper(),
        '.\\sub"',
        "Fickle.toml",
        "*.mcl",
    ]
    status, out, err = fickle("check", *names)
    assert (status, err) == (2, "fickle: error: cannot read `*.mcl`: no file or folder matches\n")
    assert out.count("error[") == 1 and "─ Sub/Wrong.fickle:2:7" in out and "3 files" in out


def test_an_error_on_another_drive_has_its_own_path_and_its_accents(fickle):
    if ROOT.drive == fickle.folder.drive:
        pytest.skip("needs the repository and the temporary folder on different drives")
    with tempfile.TemporaryDirectory(dir=ROOT / "build") as folder:
        path = Path(folder, "Wrong.fickle")
        path.write_text(WRONG, "utf-8")
        status, _, err = fickle("run", path)
    assert status == 1 and f"─ {path.as_posix()}:2:7" in err and "`größer`" in err


def test_fmt_keeps_the_name_and_the_line_ends(fickle):
    path = fickle.write("Sub/Messy.fickle", 'print( "é" );\n')
    assert fickle("fmt", r"sub\messy.fickle") == (0, "formatted Sub/Messy.fickle\n", "")
    assert path.read_bytes() == 'print("é");\r\n'.encode()
    assert "Messy.fickle" in [one.name for one in path.parent.iterdir()]


def test_translate_writes_into_a_folder(fickle):
    assert fickle("translate", r"sub\bank.fickle", "--to", "java", "-o", fickle.folder / "Java é")[0] == 0
    assert b"class Till" in (fickle.folder / "Java é" / "Till.java").read_bytes()


def test_tests_are_run_without_fork(fickle):
    fickle.write("Sub/a_test.fickle", "print(new Till().count()); //~ prints 7\n")
    fickle.write("Sub/b_test.fickle", 'print("ö"); //~ prints ü\n')
    status, out, _ = fickle("test", "SUB", "--format=json")
    failed = [one["path"] for one in json.loads(out)["tests"] if not one["passed"]]
    assert status == 1 and [Path(path) for path in failed] == [Path("Sub/b_test.fickle")]


def test_submissions_are_marked_without_fork(fickle):
    fickle.write("Tests/a_test.fickle", "print(new A().m()); //~ prints 1\n")
    fickle.write("Class/Åsa/a.fickle", "class A { int m() { 1 } }\n")
    fickle.write("Class/Bo/a.fickle", "class A { int m() { 2 } }\n")
    status, out, _ = fickle("test", "--with", "tests", r"Class\*", "--format=csv")
    heading, *rows = csv.reader(out.splitlines())
    assert (status, heading[1]) == (1, "a_test.fickle")
    assert sorted(rows) == [["Class/Bo", "fail", "0"], ["Class/Åsa", "pass", "1"]]


def test_the_stack_is_deep_enough(fickle):
    fickle.write("deep.fickle", f"print({'-(' * 245}1{')' * 245});\nprint({' + '.join('1' * 3000)});\n")
    assert fickle("run", "deep.fickle") == (0, "-1\n3000\n", "")


def test_a_closed_pipe_ends_a_run_quietly(fickle):
    fickle.write("endless.fickle", "while (true) print(1);\n")
    words = [*fickle.launcher, "run", "endless.fickle"]
    with subprocess.Popen(words, stdin=-1, stdout=-1, stderr=-1, **fickle.options) as process:
        try:
            assert process.stdout.read(1) == b"1"
            process.stdout.close()
            assert (process.wait(300), process.stderr.read()) == (141, b"")
        finally:
            process.kill()


@pytest.mark.parametrize("fickle", ["native"], indirect=True)
def test_the_python_functions_take_names_in_another_case(fickle):
    path = str(fickle.folder / "Sub" / "Bank.fickle").lower()
    assert api.check_path(path) == [] and api.run_path(path).verdict == "ok"


@pytest.mark.parametrize("fickle", ["portable"], indirect=True)
def test_a_junction_is_followed_and_an_unreadable_entry_is_passed_over(fickle):
    """Wine has neither, so `odd_entries.cjs` gives Node's answers for them."""
    target = fickle.write("../Far away/Wrong.fickle", WRONG).parent.resolve()
    fickle.write("../Odd/junction", f"{target}\\")
    fickle.write("../Odd/locked", "")
    fickle.launcher[1:1] = ["--require", str(Path(__file__).with_name("odd_entries.cjs"))]
    status, out, _ = fickle("check", r"..\Odd")
    assert status == 1 and "─ ../Odd/junction/Wrong.fickle:2:7" in out
