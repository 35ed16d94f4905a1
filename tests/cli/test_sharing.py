import json

import pytest

NULL = "class A { A a; m() { a.m() } }\nm()"


def test_a_failure_has_a_stack_trace(write, fickle):
    write("a.sharing", NULL)
    status, out, err = fickle("run", "a.sharing", "--trace")
    assert (status, out) == (3, "")
    assert "(CALL1)" in err and "`a` is `null`" in err and "at A.m (a.sharing:1:22)" in err


def test_its_one_schedule_is_explored_and_replayed(write, fickle):
    write("a.sharing", NULL)
    assert (
        json.loads(fickle("explore", "a.sharing", "--format=json", "--save-schedule=s").out)["verdict"]
        == "exception"
    )
    assert fickle("run", "a.sharing", "--schedule=s").status == 3
    write("a.sharing", "class A { m() { } } m()")
    assert json.loads(fickle("explore", "a.sharing", "--format=json").out)["outputs"] == [["#1 A { }"]]
    assert fickle("run", "a.sharing", "--schedule=s").status == 2


@pytest.mark.parametrize(
    ("source", "arguments", "status", "said"),
    [
        ("class A { m() { m() } } m()", ["run"], 4, "100,000 deep"),
        ("class A { } m()", ["run"], 1, "unknown-name"),
        ("class A { } m()", ["run", "--unchecked"], 3, "missing member"),
        ("class A { }", ["run"], 0, "nothing to run"),
        ("class A { }", ["translate", "--to=java", "-o", "out"], 2, "`.sharing` file"),
    ],
)
def test_endings(write, fickle, source, arguments, status, said):
    write("a.sharing", source)
    outcome = fickle(*arguments, "a.sharing")
    assert (outcome.status, outcome.out) == (status, "") and said in outcome.err


def test_a_file_stands_alone_whatever_the_manifest_says(write, fickle):
    write("fickle.toml", "nonsense = 1")
    write("a.sharing", "class A { }")
    write("b.sharing", "class A { }")
    assert fickle("check", "a.sharing", "b.sharing").status == 0


def test_a_translation_that_would_be_too_large_is_refused(write, fickle):
    heirs = "".join(f"class C{n + 1} extends C{n} {{ C0 {'long' * 50}{n} }}" for n in range(500))
    write("a.sharing", "class C0 { }" + heirs)
    status, out, err = fickle("translate", "a.sharing", "--to=concatenation")
    assert (status, out) == (4, "") and "16 MiB" in err
