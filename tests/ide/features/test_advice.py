"""Every piece of advice that can be applied is applied: it must parse, help and keep the comments."""

import re

import pytest
from cursors import at_cursor
from editing import apply, errors
from fickle.explanations import blocks, explanation
from fickle.ide.documents import document
from fickle.project.analysis import Analysis
from fickle.source.codes import Code
from fickle.source.dialect import Dialect
from fickle.source.text import Text

DOORS = """root class Door {
  void open() { this⇓Open; text := "hello" } // swings
  MORE
}
state class Shut extends Door { void unlock() ⇓Open { this⇓Open } }
state class Open extends Door {
  /** What the sign says. */
  String text; // painted
  // Reads it.
  String read() {
    text /* as is */
  }
}
"""


ABSTRACT = "root class R { } abstract state class A extends R { int n; } state class B extends A { } "


def doors(member, main=""):
    return DOORS.replace("MORE", member) + main


def offers(source, dialect=Dialect.FICKLE, refactor=False):
    """The text that each action gives, by title. Each has lessened the errors and kept the comments."""
    analysis, path, offset = at_cursor(source, dialect)
    asked, before = document(analysis, path), errors(analysis, path)
    actions = asked.refactorings(offset, True) if refactor else asked.quick_fixes(offset, offset)
    results = {}
    for action in (one for one in actions if not one.title.startswith(("Switch", "Convert", "Write out"))):
        text = results[action.title] = apply(analysis, action.edits)[path]
        after = errors(analysis, path)
        assert len(after) < len(before) or after == [] or "(reveals" in action.title, text
        assert set(comments(text)) == set(comments(source))
        analysis.open(path, Text.of(source.replace("$", "")))
        errors(analysis, path)
    return results


def comments(text):
    return re.findall(r"//[^\r\n]*|/\*.*?\*/", text)


def only(results, start):
    [text] = [text for title, text in results.items() if title.startswith(start)]
    return text


@pytest.mark.parametrize("member", ["unlock()", "read()"])
def test_a_method_that_promises_is_not_told_to(member):
    client = f"var d := new Shut; try {{ 1 / 1; d.unlock(); 1 / 0; }} catch (Exception e) {{ d.${member}; }}"
    analysis, path, _ = at_cursor(doors("", client))
    [error] = [one for one in analysis.diagnostics(path) if one.code is Code.MEMBER_NOT_IN_STATE]
    assert "instanceof" in error.notes[0] and "promise" not in error.notes[0]


@pytest.mark.parametrize("field", ["door", "this.door"])
def test_a_field_is_tested_through_a_local(field):
    hall = "class Hall { Door door; void m() { BODY } }"
    body = f"if ({field} instanceof Open) {field}.$read();"
    analysis, path, _ = at_cursor(doors("", hall.replace("BODY", body)))
    [error] = analysis.diagnostics(path)
    assert "copy the field to a local" in error.notes[0]
    advised = f"Door d := {field}; if (d instanceof Open) d.read();"
    analysis.open(path, Text.of(doors("", hall.replace("BODY", advised))))
    assert errors(analysis, path) == []


@pytest.mark.parametrize(
    "main",
    [
        "Door d; spawn(1); d.text;",
        "Door d; spawn(1); if (d instanceof Open) d.text;",
        "class Hall { Door door; void m(Hall h) { spawn(h.door.text) } }",
        "var d := new Shut; spawn(d.text);",
    ],
)
def test_no_test_is_advised_where_another_thread_may_outdate_it(main):
    analysis, path, _ = at_cursor(doors("", main))
    [error] = analysis.diagnostics(path)
    assert "inside a method" in error.notes[0] and "instanceof" not in error.notes[0]


def test_the_ways_to_a_member_of_this():
    results = offers(doors("void show() {\n    open();\n    print($read()); // loud\n  }"))
    assert list(results) == [
        "Let `Door.open` promise `⇓Open`",
        "Run this statement only if `this instanceof Open`",
        "Assert `this instanceof Open` first, which fails the run otherwise",
        "Move `read` and `text` up to `Door`, where `⇓` no longer resets `text`",
    ]
    assert "void open() ⇓Open {" in only(results, "Let")
    assert "    if (this instanceof Open) {\n      print(read()); // loud\n    }\n" in only(results, "Run")
    assert "state class Open extends Door {\n}" in only(results, "Move")
    assert "  /** What the sign says. */\n  String text; // painted\n}" in only(results, "Move")


@pytest.mark.parametrize(
    ("code", "titles"),
    [
        ("Door d := new Shut; d.$unlock();", ["Declare", "Run", "Assert", "Move"]),
        ("Door d := new Door; d.open(); print(d.$text);", ["Let", "Run", "Assert", "Move"]),
        ("Door d := if (1 < 2) new Door else new Open; String s := d.$text; print(s);", ["Assert", "Move"]),
        ("Door d; if (1 < 2) d := new Open; if (true) print(d.$text); else 1;", ["Run", "Assert", "Move"]),
        ("print((new Door).$text);", ["Move"]),
    ],
)
@pytest.mark.parametrize("around", ["{}", "class C {{ void m() {{ {} }} }}"])
def test_only_the_ways_that_apply_are_offered(code, titles, around):
    assert [title.split()[0] for title in offers(doors("", around.format(code)))] == titles


def test_no_test_is_offered_for_a_state_that_the_object_is_not_in():
    assert [title.split()[0] for title in offers(doors("void m() { this⇓Shut; print($text) }"))] == ["Move"]


def test_a_promise_that_would_be_broken_is_not_offered():
    source = doors("void try1(bool b) { if (b) { this⇓Open } } void m() { try1(true); print($text) }")
    titles = list(offers(source))
    assert titles and not any("promise" in title for title in titles)


@pytest.mark.parametrize(
    ("code", "dialect", "created"),
    [
        (doors("void jam() { this⇓$Wedged }"), Dialect.FICKLE, "}\n\nstate class Wedged extends Door { }"),
        (doors("void jam() { this!!$Wedged }"), Dialect.FICKLE, "state class Wedged extends Door { }"),
        (
            "state class T { T() { this!!A } state A { void go(int n) { this!!$Busy(n, true) } } }",
            Dialect.STATEJ,
            "state Busy(int n, bool value2) { }",
        ),
        (
            doors("", "Door d := new Door; d.$knock(3, new Open);"),
            Dialect.FICKLE,
            "void knock(int value1, Door value2)",
        ),
        (doors("void m() { if ($creaks()) { } }"), Dialect.FICKLE, "bool creaks()"),
        (doors("void m() { bool b := $bolts[0]; }"), Dialect.FICKLE, "bool[] bolts;"),
        (doors('void m() { $colour := "red" }'), Dialect.FICKLE, "String colour;"),
        (doors("", "Door d := Door.$build();"), Dialect.FICKLE, "static Door build()"),
        ("class A { static bool f(int n) { A.$even(n) } }", Dialect.MCL, "static bool even(int n)"),
        (
            "object M { C c } object C { M m /* x */ } c.$owner = self",
            Dialect.SHARING,
            "M m; /* x */\n  M owner",
        ),
        ("object M { C c } object C { } c.$tick()", Dialect.SHARING, "tick() { }"),
    ],
)
def test_what_is_unknown_can_be_created(code, dialect, created):
    assert created in only(offers(code, dialect), "Create")


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_field_that_states_repeat_moves_up_once(newline):
    source = "root class R {\n}\nstate class A extends R {\n  int $n; // a\n}\n"
    source += "state class B extends R { int n; /* b */\n}"
    text = only(offers(source.replace("\n", newline), refactor=True), "Move")
    assert text.count("int n") == 1 and text.count("\n") == text.count(newline)


@pytest.mark.parametrize(
    ("body", "left"),
    [
        ("int $n;/ /int a;", "int a;"),
        ("int a;/ /int $n;/ /int b;", "int a;/ /int b;"),
        ("int a;/int $n;/ /int b;", "int a;/ /int b;"),
    ],
)
def test_a_moved_member_leaves_no_spare_blank_line(body, left):
    def state(members):
        return "state class A extends R {\n" + members.replace("/", "\n") + "\n}"

    assert only(offers("root class R { }\n" + state(body), refactor=True), "Move").endswith(state(left))


@pytest.mark.parametrize(
    "source",
    [
        "class A { int m() { 1 } } class B extends A { } class C extends B { int $m() { 2 } }",
        "class A { int k() { 1 } } class B extends A { int k() { 2 } }"
        " class C extends B { int $m() { super.k() } }",
        "class A { void k() { print(1) } } class B extends A { void $print(int n) { } }",
    ],
)
def test_nothing_moves_that_would_then_run_otherwise(source):
    assert offers(source, refactor=True) == {}


def test_a_statej_method_that_leaves_its_state_no_longer_waits():
    source = "state class T { T() { this!!A } state A { int $one() { 1 } void b() { this!!B } } state B { } }"
    assert list(offers(source, Dialect.STATEJ, True)) == [
        "Move `one` up to `T`, where it no longer waits for `A`"
    ]


def test_siblings_lift_what_they_repeat():
    source = """class Shape { Shape next }
class Dot extends Shape {
  // Of a dot.
  $link() { next = this };
  Dot twin
}
class Ring extends Shape { link() { /* same */ next = this } }
class Box extends Shape { link() { next = next } }
"""
    [(title, text)] = offers(source, Dialect.SHARING, True).items()
    assert title == "Move `link` up from `Dot` and `Ring` to `Shape`" and text.count("link()") == 2


def test_a_lifted_field_says_that_it_is_now_shared():
    source = "object S { } object A delegates S { S $x } object B delegates S { S x }"
    [title] = offers(source, Dialect.SHARING, True)
    assert "where all share one value" in title


def test_every_fix_of_every_failing_example_helps(tmp_path):
    with_fixes = [code for code in Code if try_fixes_of_failing_example(code, tmp_path / code)]
    # Most codes have no fix.
    assert len(with_fixes) >= 15, with_fixes


def try_fixes_of_failing_example(code, folder):
    """Asserts that each fix for the example on the code's page helps, and gives how many there are."""
    failing = explanation(code).split("\n## Failing\n")[1].split("\n## ")[0]
    analysis, texts = Analysis(), {}
    for block in (block for block in blocks(failing) if block.language):
        path = folder / block.attributes.get("title", f"example.{block.language}")
        path.parent.mkdir(exist_ok=True, parents=True)
        path.write_text(block.text, "utf-8")
        texts[str(path)] = block.text

    def codes():
        return [one.code for path in texts for one in analysis.diagnostics(path)]

    before, tried = codes(), 0
    for path, text in texts.items():
        for action in document(analysis, path).quick_fixes(0, len(text.encode())):
            changed = apply(analysis, action.edits)
            after, mended = codes(), action.fixes.code
            assert after.count(mended) < before.count(mended), (code, action.title)
            assert after.count(Code.SYNTAX_ERROR) <= before.count(Code.SYNTAX_ERROR), (code, action.title)
            for other in changed:
                analysis.open(other, Text.of(texts[other]))
            assert codes() == before, code
            tried += 1
    return tried


@pytest.mark.parametrize(
    ("source", "told"),
    [
        (doors("void m() { open(); print(text) }").replace("open() {", "open() «» {"), r"promise `(.*?)`"),
        (doors("void m() { open(); if («true») print(text) }"), r"test for it with `(.*?)`"),
        (
            doors("", "var d := new Door; d.open(); d.text;").replace("open() {", "open() «» {"),
            r"promise `(.*?)`",
        ),
        (doors("", "Door d := new Open; if («true») print(d.text);"), r"Test for it with `(.*?)`"),
        (doors("", "var d := new Shut; «1»; print(d.text);"), r"Call `(.*?)` first"),
        (doors("void m() { this⇓«Shut»; print(text) }"), r"Re-classify to `(.*?)`"),
        (doors("void m() {«»} { open() }"), r"Add `(.*?)` to the effect"),
        (doors("void m() ⟨{«»}, {}⟩ { open() }"), r"Add `(.*?)` to the first set"),
        (
            doors("void m() ⟨{«»}, {«Door»}⟩ { open() }"),
            r"Name `(.*?)` in the first set .* not in the second",
        ),
        (doors("void m(Door d) ⟨{}, {«»}⟩ { d.k() } void k() { }"), r"Add `(.*?)` to the second set"),
        (
            "root class R { void m() ⟨{«»}, {«R»}⟩ { } } state class S extends R { void m() { this⇓R } }",
            r"Name `(.*?)` in the first set",
        ),
        (
            ABSTRACT + "state class C extends R { int m() { «1»; n } }",
            r"Change state with `(.*?)`, which resets",
        ),
        (ABSTRACT + "state class C extends R { int m() { this⇓«C»; n } }", r"Re-classify to `(.*?)`"),
        (ABSTRACT + "state class C extends R { void m() ⇓A { «1» } }", r"do `(.*?)`, which resets"),
        ("class A { } class B extends A { B m(A a) { assert a «== a»; a } }", r"Test a local with `(.*?)`"),
        (doors("", "«Shut» d := new Shut; d.unlock();"), r"declare it with `(.*?)`"),
        (
            "class A { A() throws Exception { } } class B extends A { B() «» { } }",
            r"constructor with `(.*?)`",
        ),
        ("int a; int b; print(«a, b»);", r"as in `(.*?)`"),
        ('class A { void m() «» { throw new Exception("") } }', r"declare it with `(.*?)`"),
        ("root class R { } «class S» extends R { }", r"Declare `(.*?)`"),
        ("«class R» { } state class S extends R { }", r"Declare `(.*?)`"),
        ("abstract class A { } class B extends A { } new «A»;", r"Create `(.*?)`"),
        ("root class R { void m() { this⇓«A» } } class A { }", r"can become `(.*?)`"),
        ("class A { } A a := «A»;", r"`(new .*?)` makes"),
    ],
)
def test_the_code_that_a_note_asks_for_mends_the_error(source, told):
    """The code goes between the first « and », and what stands between any others is removed."""
    analysis, path, _ = at_cursor(re.sub("[«»]", "", source))
    [error] = analysis.diagnostics(path)
    code = re.search(told, " ".join(error.notes))[1]
    analysis.open(path, Text.of(re.sub("«.*?»", "", re.sub("«.*?»", code, source, count=1))))
    assert errors(analysis, path) == []
