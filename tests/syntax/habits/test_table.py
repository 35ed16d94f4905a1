"""The manual's page lists the table, and each of its examples gets that habit's message and no other."""

import re
from pathlib import Path

import pytest
from editing import apply, errors, project
from fickle import check_path
from fickle.cli import main
from fickle.ide.features.actions import quick_fixes, rewrite_habits
from fickle.project.analysis import Analysis
from fickle.syntax.habits.table import HABITS

PAGE = (Path(__file__).parents[3] / "docs" / "from-java.md").read_text("utf-8")
ROWS = [
    (heading, *[cell.replace("\\|", "|") for cell in row])
    for heading, section in re.findall(r"^## (.*)\n((?:(?!## ).*\n)*)", PAGE, re.MULTILINE)
    for row in re.findall(r"^\| (.*?) \| `(.*?)` \| (.*?)\. \|$", section, re.MULTILINE)
]


def test_page_lists_the_table():
    written = {(construct, advice[0].lower() + advice[1:]) for _, construct, _, advice in ROWS}
    assert written == {
        (one.construct, one.advice + f", but {one.loss}" * bool(one.loss))
        for one in HABITS
        if not one.only_in
    }


@pytest.mark.parametrize(("heading", "construct", "example", "advice"), ROWS, ids=[row[1] for row in ROWS])
def test_example_gets_one_message(heading, construct, example, advice, tmp_path):
    analysis, path, _ = project(tmp_path, a="$" + example)
    (found,) = analysis.diagnostics(path)
    assert found.message.startswith(construct)
    fixes = quick_fixes(analysis, path, *found.span[1:])
    assert fixes or heading != "With a quick fix"
    for fix in fixes:
        apply(analysis, fix.edits)
        assert analysis.diagnostics(path) == []


def test_dozens_are_all_reported_and_the_rest_is_checked(tmp_path):
    lines = "".join(f"    final int n{k} = n > 0 ? 0x1 : ++n;\n" for k in range(40))
    analysis, path, _ = project(
        tmp_path, a=f"$class A {{\n  void m(int n) {{\n{lines}    n = true;\n  }}\n}}"
    )
    assert errors(analysis, path) == ["syntax-error"] * 160 + ["type-mismatch"]
    apply(analysis, rewrite_habits(analysis, path)[0].edits)
    assert errors(analysis, path) == ["type-mismatch"]


@pytest.mark.parametrize(
    ("source", "construct", "count"),
    [
        ("class A { A next = new A(); int k = 2 * 3; int[] q = {1}; int n = -1; }", "a computed field", 3),
        ("try { } catch (Exception e) { } finally { } try { } finally { }", "`finally`", 1),
        ("try { } catch (Exception e) { } finally { }\ntry { } finally { }", "`finally`", 2),
        (
            "class A { public static final long N = 1L, M = N; void m() { print(A.N + M); } }",
            "a `static f",
            1,
        ),
        ("class A { private final static int[] N = {1, 2}; }", "a `static final`", 1),
        ("class A { static final Map<A, B> M = new HashMap<A, B>(); }", "a `static final`", 1),
        ("class A { static A one = new A(); A m() { one } }", "a static field", 1),
        ("class A { int n; A g() { this } void m() {\n++ n;\n++g().n;\n++(n); } }", "`++i`", 3),
        ("int n; print(n&1);\nn>>=1;\nprint(n | -1);", "an operator on bits", 3),
        ("int n = +1; n = n * +2; n = n++ +1;", "a `+` sign", 2),
        ("print(2f);\nprint(.5);\nprint(1e3);", "a number with a fraction", 3),
        ("int i; int j; for (i = 0, j = 9; i < j; i++, j--) { }", "a `,` between", 1),
        ("int i, a[], b[][];\nint c[], d[];", "`int a[]`", 2),
        ("print((int) -1);\nprint((char)(1));", "a cast to", 2),
        ("int i; print(i + +i); print(i - +i); print(i++ +i);", "a `+` sign", 2),
        ("int[] a = {1}, b = {2};", "an array written", 2),
        ("var g = new int[2][3]; g[0][1] = g.length;", "`new T[a][b]`", 1),
        ("int n = new int[2][1]; var m = new int[2][1] + 1; var k = new int[2][];", "", 0),
        ("class Car { } class J { void run() { } } Car c = new Car(); c.start();", "`Car` has no", 1),
        ("class A { int m() { return 1; };\nA() { m(); }; }", "a `;` after", 2),
        ("abstract class A { abstract void m() { }; final int n; }", "`final`", 1),
        ("String s;\nprint(s != null);\ns = null;\nprint(null == s);", "`null` for", 3),
        ('print("a".getBytes());', "a method of `String`", 1),
        ("bool c; boolean b; if (c) b = true; else b = false;", "", 0),
        ("boolean[] b = new boolean[1]; b[0] = false;", "", 0),
        ("root class A { void m() { this⇓File;\nthis!!Queue } }", "there is no class", 2),
        ("Object o = Object::new;", "a lambda", 1),
        ('print(Integer.parseInt("1"));', "a library class", 1),
        ("class A { int n; private int m() { n = 1; } int k() { n = 2; } }", "a method that ends", 2),
        ("class A { int n; A() { n = 1; } void m() { if (true) { } else if (true) { n = 1; } } }", "", 0),
    ],
)
def test_each_use_is_named_and_nothing_else(source, construct, count, tmp_path):
    analysis, path, _ = project(tmp_path, a="$" + source.replace("; int", ";\n int"))
    assert [one.message[: len(construct)] for one in analysis.diagnostics(path)] == [construct] * count


@pytest.mark.parametrize("field", ["Map<A, A> m = new HashMap<A, A>();", "int a[] = {1, 2};"])
def test_a_field_with_two_habits_gets_the_words_of_both(field, tmp_path):
    analysis, path, _ = project(tmp_path, a=f"$class A {{ {field} }}")
    first, second = analysis.diagnostics(path)
    assert "is Java" in first.message and second.message.startswith("a computed field")


@pytest.mark.parametrize(
    ("source", "output"),
    [
        ("int i; int j; for (i = 0, j = 5; i < j; ++i, j--) { if (i == 1) continue; print(j); }", "5 3"),
        ("int m[][] = { { 1, 2 }, { } }; for (int r[] : m) System.out.println(r.length);", "2 0"),
        ("int[] [] m = new int [2] [3]; print(m[1].length > 2 ? 1 : 0);", "1"),
        ("class A { boolean on; void set() { on = true; } } System.out.println(new A().on);", "false"),
    ],
)
def test_fix_all_keeps_the_meaning_in_java(source, output, tmp_path, capsys):
    analysis, path, _ = project(tmp_path, a="$" + source)
    Path(path).write_text(apply(analysis, rewrite_habits(analysis, path)[0].edits)[path])
    assert main(["run", path]) == 0
    assert capsys.readouterr().out.split() == output.split()


@pytest.mark.parametrize(
    "source",
    [
        "class A { boolean equals(Object o) { true } } Object a = new A(); print(a.equals(new A()));",
        "class A { boolean same(Object o) { super.equals(o) } }",
        "class A { static void main(int n) { } }",
    ],
)
def test_no_rewrite_is_offered_that_would_be_wrong(source, tmp_path):
    analysis, path, _ = project(tmp_path, a="$" + source)
    (found,) = analysis.diagnostics(path)
    assert not found.remedy.changes


def test_the_outer_of_two_conditionals_can_be_fixed_first(tmp_path):
    analysis, path, _ = project(tmp_path, a="$int n; print(n > 1 ? n > 2 ? 1 : 2 : 3);")
    for _ in range(2):
        apply(analysis, quick_fixes(analysis, path, *analysis.diagnostics(path)[0].span[1:])[0].edits)
    assert analysis.diagnostics(path) == []


def test_fix_all_leaves_an_accepted_program_alone(tmp_path):
    analysis, path, _ = project(tmp_path, a="$print(010);")
    assert rewrite_habits(analysis, path) == []


def test_a_method_named_print_is_not_made_to_call_itself(tmp_path):
    analysis, path, _ = project(tmp_path, a="$class A { void print(int n) { System.out.println(n); } }")
    assert rewrite_habits(analysis, path) == []


def test_statej_has_its_own_idioms(tmp_path):
    (tmp_path / "a.statej").write_text("class A extends Thread { }\nclass B { synchronized void m() { } }")
    thread, lock = check_path(tmp_path / "a.statej")
    assert "`spawn(worker)`" in thread.message and "`state class`" in lock.message


def test_mcl_is_not_told_to_print(tmp_path):
    (tmp_path / "a.mcl").write_text("class A { static int m() { System.out.println(1) } }")
    (found,) = check_path(tmp_path / "a.mcl")
    assert "has no `print`" in found.message


@pytest.mark.parametrize(
    ("method", "is_hinted"),
    [
        ("int m() { while (n > 0) { n = 0; } n = 5; }", True),
        ("public int m(int x, int y)\n{ n = 2; this.n = 3;\n}", True),
        ("int m() { n = 1; return n; }", False),
        ("int m() { if (n > 0) { n = 2; } return n; }", False),
        ("void m() { n = 1; }", False),
        ("public A() { n = 1; }", False),
    ],
)
def test_only_an_assignment_that_gives_the_result_is_hinted(method, is_hinted, tmp_path):
    analysis, path, _ = project(tmp_path, a=f"$class A {{ int n; {method} }}")
    assert [one.code for one in analysis.diagnostics(path)] == ["java-meaning"] * is_hinted


def fixed(folder, source, suffix="fickle"):
    """The text after fix-all, and the diagnostics before it."""
    path, analysis = folder / f"a.{suffix}", Analysis()
    path.write_text(source, "utf-8")
    found = analysis.diagnostics(str(path))
    for action in rewrite_habits(analysis, str(path)):
        source = apply(analysis, action.edits)[str(path)]
    return source, found


@pytest.mark.parametrize(
    "around",
    [
        "class A implements S { void m(String s) { BODY } }",
        "interface S { } class A implements S, T { void m(String s) { BODY } }",
        "class A { void m(String s) { switch (1) { case 1: BODY } } }",
        "String s; print((int) 1.5); BODY",
    ],
)
def test_fix_all_reaches_past_a_habit_that_has_no_fix(around, tmp_path):
    body = 's += "é"; System.out.println(s.equals("a"));'
    text, _ = fixed(tmp_path, around.replace("BODY", body))
    assert text == around.replace("BODY", 's = s + "é"; print(s == "a");')


def test_fix_all_reaches_into_a_nested_class(tmp_path):
    source = "class A { class B { void m() { System.out.println(1); } } }"
    assert fixed(tmp_path, source)[0] == source.replace("System.out.println", "print")


@pytest.mark.parametrize("padding", ["", "  // more\n" * 300], ids=["short", "long"])
@pytest.mark.parametrize(
    ("suffix", "header", "method", "is_implied"),
    [
        ("statej", "state class", "synchronized void m() { }", True),
        ("statej", "state class", "void m() { synchronized (this) { } }", True),
        ("statej", "state class", "void m(A a) { synchronized (a) { } }", False),
        ("statej", "state class", "static synchronized void m() { }", False),
        ("statej", "class", "synchronized void m() { }", False),
        ("fickle", "root class R { } state class", "synchronized void m() { }", False),
    ],
)
def test_synchronized_goes_only_where_it_is_implied(suffix, header, method, is_implied, padding, tmp_path):
    parent = "extends R" if suffix == "fickle" else ""
    state = "state S { }" if header == "state class" else ""
    text, (found,) = fixed(tmp_path, f"{header} A {parent} {{\n{padding}  {method} {state}\n}}\n", suffix)
    assert ("implied" if is_implied else "mutual exclusion") in found.message
    assert ("synchronized" not in text) == is_implied


def test_for_each_names_the_type_of_the_array_where_there_is_no_var(tmp_path):
    source = "class Pet { } class Dog extends Pet { }"
    source += " class K { Dog[] dogs; void m() { for (Pet p : dogs) print(p); } }"
    text, (_,) = fixed(tmp_path, source, "statej")
    assert "Dog[] items = dogs" in text and fixed(tmp_path, text, "statej")[1] == []


def test_a_matrix_in_a_var_is_no_syntax_error_and_does_not_run(tmp_path):
    _, (found,) = fixed(tmp_path, "var grid = new int[2][1];")
    assert found.code == "type-mismatch" and main(["run", str(tmp_path / "a.fickle")]) == 1


def test_an_increment_after_a_cast_keeps_its_value(tmp_path):
    assert fixed(tmp_path, "int i; int k = (int) ++i;")[0] == "int i; int k = (int) (i += 1);"
