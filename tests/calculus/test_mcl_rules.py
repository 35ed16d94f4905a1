from collections import Counter
from pathlib import Path

import pytest
from fickle.calculus.records import ChoiceError, ReduceOptions
from fickle.ide.programs import RefusedError, RunOptions, open_program
from fickle.project.analysis import Analysis
from random_mcl import OWN, loader_files, loaders_and_classes
from sequential_reductions import part, redex_sequence, rules

PARENT_FIRST = Path(__file__).parents[2] / "examples" / "loaders" / "parent-first"


def reduced(path, unchecked=False, **options):
    return open_program(Analysis(), str(path), unchecked).reduce(ReduceOptions(**options))


def project(folder, policies, classes, main):
    for loader in policies:
        (folder / loader).mkdir(parents=True)
    for name, text in loader_files(policies, classes, main).items():
        (folder / name).write_text(text)
    return folder / "main.mcl"


def test_a_request_is_reduced_as_the_premise_of_load():
    reduction = reduced(PARENT_FIRST / "main.mcl")
    assert " ".join(rules(reduction)) == (
        "load-class has-cdec if-t load-class get-cdec define-class load-class-ret load-class-ret "
        "load meth ret"
    )
    assert redex_sequence(reduction)[:2] == ["Guest.loadClass(Greeting)", "Host.hasClassDec(Greeting)"]
    assert redex_sequence(reduction)[-3:] == ["Greeting.text()"] * 2 + ['ret("hello from the host")']
    assert [step.via for step in reduction.steps[:2]] == [("load",), ("𝒞[]", "load")]
    assert [part(step.after, "loaders")[""] for step in reduction.steps[-2:]] == ["Host, Guest", "Guest"]
    assert [step.rule for step in reduction.steps if step.is_ours] == ["has-cdec"]


def test_one_request_uses_the_cache(tmp_path):
    policies = {"Lib": OWN, "App": "last(Lib.loadClass(c), Lib.loadClass(c))"}
    main = project(tmp_path, policies, {"Lib/C.mcl": "class C { }"}, "new Absent()")
    for path in (main, tmp_path / "loaders.mcl"):
        reduction = reduced(path, request="App.loadClass(C)")
        assert " ".join(rules(reduction)) == (
            "load-class load-class get-cdec define-class load-class-ret "
            "loaded-class-cache meth load-class-ret"
        )
        cache = part(reduction.steps[-1].after, "cache")
        assert cache == dict.fromkeys(["(Lib, C)", "(App, C)"], "(Lib, cd(Lib/C))")


def test_a_class_that_is_not_found_is_an_error_at_both_levels(tmp_path):
    reduction = reduced(project(tmp_path, {"App": OWN}, {}, "1 + Absent.f()"), unchecked=True)
    assert [(step.rule, step.via) for step in reduction.steps] == [
        ("load-class", ("load-err",)),
        ("get-cdec", ("𝒞[]-err", "load-err")),
        ("load-err", ("𝒞[]-err",)),
    ]
    assert reduction.ending.message == "err(Absent): no folder of `App` declares `Absent`"


def test_an_error_for_another_class_is_not_passed_on_by_the_papers_rule(tmp_path):
    main = project(tmp_path, {"App": "defineClass(getClassDec(Other))"}, {}, "Absent.f()")
    last = reduced(main, unchecked=True).steps[-1]
    assert (last.rule, last.is_ours) == ("load-err*", True) and "Other" in last.departure


@pytest.mark.parametrize(("engine", "expected"), [(None, ["sum", "op"]), ("cms", ["c-sum", "c-op"])])
def test_a_sum_that_overflows_is_not_the_papers(tmp_path, engine, expected):
    (tmp_path / "a.mcl").write_text("2147483646 + 1 + 1")
    assert rules(reduced(tmp_path / "a.mcl", engine=engine)) == expected


def test_a_loader_that_diverges_meets_the_bound(tmp_path):
    main = project(tmp_path, {"App": "App.loadClass(c)"}, {}, "1")
    reduction = reduced(main, request="App.loadClass(C)", max_steps=30)
    assert (rules(reduction), reduction.ending.verdict) == (["load-class"] * 30, "incomplete")
    assert "output's size" in reduced(main, request="App.loadClass(C)", max_size=2000).ending.message


def test_namesakes_in_a_folder_stay_apart(tmp_path):
    (tmp_path / "b.mcl").write_text("class A { static int f() { 1 } } class B { static int g() { A.f() } }")
    (tmp_path / "a.mcl").write_text('class A { static int f() { 20 } } "" + new Object() + (A.f() + B.g())')
    reduction = reduced(tmp_path / "a.mcl")
    assert reduction.steps[-1].printed == "Object21"
    assert [step.rule for step in reduction.steps if step.departure] == ["load*", "meth*"]


@pytest.mark.parametrize("main", ["A.f(true)", "A.f(x)", "A.g()", "if (1) { 2 } else { 3 }", "1 && true"])
def test_an_ill_typed_program_gets_stuck(tmp_path, main):
    (tmp_path / "a.mcl").write_text("class A { static int f(int n) { n + 1 } } " + main)
    assert reduced(tmp_path / "a.mcl", unchecked=True).ending.verdict == "stuck"


@pytest.mark.parametrize(
    ("file", "options", "message"),
    [
        ("main.mcl", {"request": "Guest"}, "is no request"),
        ("main.mcl", {"request": "Gest.loadClass(C)"}, "no loader `Gest`.*`Guest`"),
        ("main.mcl", {"request": "Guest.loadClass(C)", "engine": "cms"}, "CMS has no requests"),
        ("main.mcl", {"threads": (1, 2)}, "only thread 1"),
        ("../../game.fickle", {"engine": "cms"}, "only `.mcl` programs"),
        ("../../game.fickle", {"request": "A.loadClass(C)"}, "fickle.toml"),
        ("loaders.mcl", {}, "Give a request to a loader"),
    ],
)
def test_refusals_name_their_cause(file, options, message):
    with pytest.raises((RefusedError, ChoiceError), match=message):
        reduced((PARENT_FIRST / file).resolve(), **options)


def test_random_projects_reduce_as_they_run(tmp_path):
    seen = Counter()
    for seed in range(40):
        program = open_program(Analysis(), str(project(tmp_path / str(seed), *loaders_and_classes(seed))))
        lines, events = [], []
        halt = program.run(lines.append, RunOptions(trace=events.append))
        for engine in ("cms", None):
            reduction = program.reduce(ReduceOptions(max_steps=5000, engine=engine))
            assert [step.printed for step in reduction.steps if step.printed is not None] == lines, seed
            assert reduction.ending.verdict == (halt.verdict if halt else "ok"), seed
            assert len(redex_sequence(reduction)) == len(reduction.steps)
            seen.update([*rules(reduction), reduction.ending.verdict])
        loads = [event.text.split() for event in events if event.rule == "load"]
        cached = [*part(reduction.steps[-1].after, "cache")]
        assert cached == [f"({words[0]}, {words[5][:-1]})" for words in loads], seed
    expected = (
        "ok exception sum op if-t if-f meth meth-own ret new load loaded-class-cache c-let c-meth link⁻"
    )
    assert all(seen[one] for one in expected.split()), seen
