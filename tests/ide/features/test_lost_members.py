"""The fixes for a member that is gone, and the extraction of an expression, are judged by running them."""

import pytest
from cursors import at_cursor
from editing import apply
from fickle.ide.documents import document
from fickle.source.codes import Severity
from fickle.source.text import Text
from lost_members import check
from programs import linked, outcome

STATES = """root class R { int kept; void leave() { this⇓B } int next() { kept += 1 } }
state class B extends R { }
state class A extends R { int n; A() { n := 7 } int go(bool c, R other) { BODY } }
print(new A().go(true, null));
"""


def test_every_fix_does_what_its_title_says():
    titles = [title for seed in range(50) for title in check(seed)]
    assert {title.split()[0] for title in titles} >= {"Copy", "Run", "Assert", "Move"}
    assert any("miss later" in title for title in titles) and any("earlier" in title for title in titles)


@pytest.mark.parametrize("seed", [30167, 30274, 30380, 30510, 30599])
def test_programs_with_a_try_or_with_two_locals_of_one_name(seed):
    assert check(seed)[0].startswith("Copy")


def fixes(source):
    """The text that each fix at the `$` gives, by title."""
    analysis, path, offset = at_cursor(source)
    results = {}
    for fix in document(analysis, path).quick_fixes(offset, offset):
        results[fix.title] = apply(analysis, fix.edits)[path]
        analysis.open(path, Text.of(source.replace("$", "")))
        analysis.diagnostics(path)
    return results


@pytest.mark.parametrize(
    ("body", "fixed"),
    [
        ("this⇓B; $n + this.n", "int oldN := n; this⇓B; oldN + oldN"),
        ("if (c) print((leave(); 1) + $n); 0", "if (c) { int oldN := n; print((leave(); 1) + oldN); } 0"),
        ("n := 2; leave(); int oldN := 1; $n", "n := 2; int oldN2 := n; leave(); int oldN := 1; oldN2"),
    ],
)
def test_the_first_fix_copies_the_field(body, fixed):
    assert next(iter(fixes(STATES.replace("BODY", body)).values())) == STATES.replace("BODY", fixed)


@pytest.mark.parametrize(
    "body",
    [
        "leave(); $n := 1",
        "while ($n > 0) { n--; if (c) leave() } 0",
        "var x := new A; x := other; x.$n",
        "var x := new A; spawn(print(x.$n)); 0",
        "var x := new A; x := null; try { x.leave() } catch (RuntimeException e) { } if (c) x.$n else 0",
    ],
)
def test_no_copy_is_offered_that_would_mean_something_else(body):
    assert not [title for title in fixes(STATES.replace("BODY", body)) if title.startswith("Copy")]


@pytest.mark.parametrize(
    "body",
    [
        "if (other instanceof A) 0 else other.n",
        "R r := new B; r.n",
        "R r; r.n",
        "(new R).n",
        "other.leave(); other.n",
        "{ R r := other; r.leave(); } { R r := this; r.next(); } other.n",
        "{ R r := this; r.next(); } { R r := other; other.leave(); r.n }",
        "var x := new A; { R r := x; r.leave(); } { R r := new A; r.leave(); } x.n",
    ],
)
def test_no_test_is_advised_that_cannot_hold(body):
    analysis, path, _ = at_cursor(STATES.replace("BODY", body))
    [error] = analysis.diagnostics(path)
    assert "instanceof" not in error.notes[0] and error.remedy is None


@pytest.mark.parametrize(
    "body",
    [
        "{ R r := other; r.next(); } { R r := this; r.leave(); } other.n",
        "{ R r := other; r := new A; r.leave(); } other.n",
    ],
)
def test_a_test_is_advised_if_another_object_may_have_changed(body):
    analysis, path, _ = at_cursor(STATES.replace("BODY", body))
    [error] = analysis.diagnostics(path)
    assert "instanceof" in error.notes[0]


def test_the_advice_follows_an_edit_of_the_called_method():
    source = STATES.replace("BODY", "leave(); n")
    analysis, path, _ = at_cursor(source)
    assert "instanceof" not in analysis.diagnostics(path)[0].notes[0]
    analysis.open(path, Text.of(source.replace("{ this⇓B }", "{ if (kept > 0) this⇓B }")))
    assert "instanceof" in analysis.diagnostics(path)[0].notes[0]


def extracted(body):
    """The title and the result of extracting what stands between « and », or None if that is not offered."""
    analysis, path, start = at_cursor(STATES.replace("BODY", body).replace("«", "$").replace("»", ""))
    end = start + len(body.partition("«")[2].partition("»")[0].encode())
    actions = document(analysis, path).extractions(start, end)
    return (actions[0].title, apply(analysis, actions[0].edits)[path]) if actions else None


@pytest.mark.parametrize(
    "body",
    [
        "1 +« n * 2 »",
        "return«(n + 1)»",
        "n + «next()»",
        "if (!c) 0 else «next()» + 1",
        "int sum; for (int i := 0; i < «n - 4»; i++) sum += i; sum",
        "int sum; for (int i := 0; i < 3; i++) sum += «next()»; sum",
        "«new A()».n",
        "if («other instanceof A && other.n > 0») 1 else 2",
    ],
)
def test_an_extraction_without_a_caveat_keeps_the_output(body):
    title, text = extracted(body)
    original = STATES.replace("BODY", body.replace("«", "").replace("»", ""))
    assert title.endswith("to a local") and outcome(linked(text)) == outcome(linked(original))


@pytest.mark.parametrize(
    ("body", "ending", "printed"),
    [
        ("next() + «kept»", "may miss later changes", "1"),
        ("kept + «next()»", "runs earlier", "2"),
        ("this⇓B; «n * 2»", "before `this⇓B`", "14"),
    ],
)
def test_an_extraction_says_what_it_changes(body, ending, printed):
    title, text = extracted(body)
    assert title.endswith(ending) and outcome(linked(text)) == (printed, "ok")


@pytest.mark.parametrize(
    "body",
    [
        "if (other != null && «other.kept» > 0) 1 else 2",
        "while («next()» < 3) { } 0",
        "while («kept < 3») next(); 0",
        "int a := 1, b := «a + 1»; b",
        "int a; a++ + «a»",
        "«n» := 1",
        "«leave()»; 0",
        "«1 + 2» * 3",
        "other == null ? 0 : «other.kept»",
        "«this -> B»; 0",
    ],
)
def test_what_cannot_be_extracted(body):
    assert extracted(body) is None


JOB = 'class Job { Job next; void run() { print("done") } } Job job := new Job; job.next := job; '


@pytest.mark.parametrize("body", ["$new Job()", "$new Job", "($job)", "$job.next", "var j := job; $j"])
def test_an_idle_spawn_is_made_to_run(body):
    [text] = fixes(f"{JOB}spawn({body});").values()
    assert outcome(linked(text)) == ("done", "ok")


@pytest.mark.parametrize("body", ["job.run()", "job.run(); job", "new Object"])
def test_a_spawn_that_has_nothing_left_to_run_is_not_idle(body):
    analysis, path, _ = at_cursor(f"{JOB}spawn({body});")
    assert analysis.diagnostics(path) == []


def test_two_minus_signs_are_a_warning_whose_fix_subtracts():
    source = "int count := 2; print($--count * 5); print(count);"
    analysis, path, _ = at_cursor(source)
    assert [one.severity for one in analysis.diagnostics(path)] == [Severity.WARNING]
    [text] = fixes(source).values()
    assert outcome(linked(text)) == ("5|1", "ok")


def test_new_of_an_abstract_root_has_a_fix_for_each_state():
    source = "abstract root class M { } state class On extends M { } state class Idle extends M { } new $M();"
    assert [text.split()[-1] for text in fixes(source).values()] == ["Idle();", "On();"]


def test_var_comes_before_the_root_even_if_a_true_error_then_shows():
    source = STATES.replace("BODY", "$A a := new A; a.n := 3; a.leave(); a.n")
    assert list(fixes(source)) == ["Declare `a` with `var` (reveals 1 other error)"]


@pytest.mark.parametrize("local", ["$A a := 5", "$A a := new Object", "$A[] a := new R[2]"])
def test_var_is_not_offered_where_it_follows_no_state(local):
    assert not [title for title in fixes(STATES.replace("BODY", f"{local}; 0")) if "`var`" in title]


@pytest.mark.parametrize(
    ("start", "is_copied"),
    [("var x := new A;", True), ("var x := none(); if (c) x := new A;", False)],
)
def test_no_copy_leaves_its_branch_if_the_variable_may_be_null_on_some_way(start, is_copied):
    source = f"""root class R {{ }} state class B extends R {{ }}
    state class A extends R {{ int n; void go() {{ this⇓B }} }}
    class C {{ R⇓A none() {{ null }} void m(bool c) {{ {start} if (c) x.go(); if (c) print(x.$n); }} }}"""
    assert any(title.startswith("Copy") for title in fixes(source)) == is_copied
