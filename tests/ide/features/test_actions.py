import pytest
from cursors import at_cursor
from editing import apply, errors, project
from fickle.ide.documents import document
from fickle.ide.features.actions import quick_fixes, refactorings, switch_notation
from fickle.ide.support.draft import edited
from fickle.source.dialect import Dialect
from fickle.source.text import Text

LAMPS = """root class Lamp { } state class Lit extends Lamp { int watts; }
root class Fuse { void blow() { this⇓Fuse } }
"""


def fixes_at(analysis, path, offset):
    return quick_fixes(analysis, path, offset, offset)


def fixed(source):
    analysis, path, offset = at_cursor(LAMPS + source)
    action = fixes_at(analysis, path, offset)[0]
    assert action.is_preferred
    text = apply(analysis, action.edits)[path]
    assert errors(analysis, path) == []
    return text.removeprefix(LAMPS)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("{ }", "{Fuse}"),
        ("<{}, {}>", "<{Fuse}, {}>"),
        ("⟨{Lamp}, {Fuse}⟩", "⟨{Lamp, Fuse}, {}⟩"),
        ("<{/* none */}, /* b */ {Fuse /* c, d */, Lamp}>", "<{Fuse/* none */}, /* b */ { /* c, d */ Lamp}>"),
        ("{Lamp // why\n}", "{Lamp, Fuse // why\n}"),
    ],
)
def test_an_effect_grows_in_its_own_spelling(before, after):
    template = "class A {{ void m(Fuse f) {} {{ {}f.blow() }} }}"
    assert fixed(template.format(before, "$")) == template.format(after, "")


def test_one_fix_covers_all_that_the_body_needs():
    source = "state class Dim extends Lamp { void m(Fuse f) <{}, {}> { $f.blow(); this⇓Lit } }"
    assert "<{Fuse, Lamp}, {}>" in fixed(source)


def test_overridden_methods_and_callers_follow_across_files(tmp_path):
    analysis, path, offset = project(
        tmp_path,
        base="abstract root class Lamp { abstract void tap() <{}, {Lamp}>; }",
        states="state class Lit extends Lamp { void tap() ⟨{}, {Lamp}⟩ { $this⇓Lit } }",
        users="class Room { void a(Lamp l) { l.tap() } void b(Lamp l) {} { a(l) }"
        " void c() <{}, {Lamp}> { b(null) } }",
    )
    revision, buffers = analysis.revision, dict(analysis.files.buffers)
    [action] = fixes_at(analysis, path, offset)
    assert action.title.endswith("`Lit.tap` to `⟨{Lamp}, {}⟩`, and update 3 signatures that must follow")
    assert errors(analysis, path) == ["effect-exceeded"]
    assert (analysis.files.buffers, analysis.revision >= revision) == (buffers, True)
    texts = apply(analysis, action.edits)
    assert "b(Lamp l) {Lamp} { a(l) } void c() <{Lamp}, {}>" in texts[str(tmp_path / "users.fickle")]
    assert errors(analysis, path) == []


def test_a_fix_that_reveals_errors_says_so_and_is_not_preferred():
    source = """state class Dim extends Lamp {
      int level;
      void off() {} { $this⇓Lit }
      int read() { off(); level }
    }"""
    [action] = fixes_at(*at_cursor(LAMPS + source))
    assert not action.is_preferred
    assert action.title.endswith("(reveals 1 other error)")


def test_the_missing_receive_effect():
    assert "<{}, {Lamp}>" in fixed("state class Dim extends Lamp { void m() $<{}, {}> { } }")


def test_throws_spreads_to_overridden_methods_and_callers_that_do_not_catch():
    text = fixed("""class Short extends Exception { Short() { super("") } }
      class A { void m() {} { } }
      class B extends A { void m() { $throw new Short } }
      class C { C(A a) throws RuntimeException { a.m() }
        void safe(A a) { try { a.m() } catch (Short s) { } } }
    """)
    assert "void m() {} throws Short { }" in text
    assert "void m() throws Short { throw" in text
    assert "throws RuntimeException, Short" in text
    assert "safe(A a) { try" in text


@pytest.mark.parametrize("header", ["m() ⇓R", "m() {R} !!R"])
def test_throws_is_added_after_a_promise(header):
    assert f"{header} throws Exception {{" in fixed(
        f'root class R {{ void {header} {{ $throw new Exception("") }} }}'
    )


def test_throws_is_never_added_to_an_override_of_a_built_in():
    template = (
        'class E extends Exception {{ E() {{ super(null + "") }} String getMessage() {{ {} }} }}'.format
    )
    assert fixes_at(*at_cursor(template('$throw new Exception("")'))) == []
    analysis, path, offset = at_cursor(template('m() } String m() { $throw new Exception("")'))
    [action] = fixes_at(analysis, path, offset)
    assert action.title == "Add `throws Exception` to `E.m` (reveals 1 other error)"


def test_throws_is_added_in_every_state():
    analysis, path, offset = at_cursor(
        """state class A { state S { void m() { $throw new Exception("") } } state T { void m() { } } }
        state class B extends A { void m() { } }""",
        Dialect.STATEJ,
    )
    [action] = fixes_at(analysis, path, offset)
    assert apply(analysis, action.edits)[path].count("throws Exception") == 3
    assert errors(analysis, path) == []


def test_throws_on_a_default_constructor_writes_the_constructor():
    text = fixed('class A { A() { $throw new Exception("") } }\nclass B extends A { }')
    assert text.endswith("class B extends A {\n  B() throws Exception { }\n}")


def test_missing_methods_follow_line_ends_and_indentation():
    head = "abstract class A {\r\n\tabstract boolean[] m(int a, A b) throws Exception;\r\n}\r\n"
    analysis, path, offset = at_cursor(head + "class $B extends A {\r\n\tint x; // last\r\n}\r\n")
    add, abstract = fixes_at(analysis, path, offset)
    assert (abstract.title, abstract.is_preferred) == ("Declare `B` abstract", False)
    assert apply(analysis, add.edits)[path] == head + (
        "class B extends A {\r\n\tint x; // last\r\n\r\n\tboolean[] m(int a, A b) throws Exception {\r\n"
        '\t\tthrow new RuntimeException("m is not implemented");\r\n\t}\r\n}\r\n'
    )
    assert errors(analysis, path) == []


def test_a_state_that_gains_a_method_makes_the_abstract_one_receive():
    text = fixed("abstract root class R { abstract void m() <{}, {}>; } state class $S extends R { }")
    assert "m() <{}, {R}>;" in text


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("class A { $Lit[] all; }", "class A { Lamp[] all; }"),
        ("class A { void m() {$Lit} { } }", "class A { void m() {Lamp} { } }"),
        ("class A { $Lampp one; }", "class A { Lamp one; }"),
        ("int total := 1; $totl++", "int total := 1; total++"),
        ("new Fuse.$blwo()", "new Fuse.blow()"),
        ("class A { void m() { $prnt(1) } }", "class A { void m() { print(1) } }"),
        ("class A { static void m() { $prnt(1) } }", "class A { static void m() { print(1) } }"),
    ],
)
def test_names_are_replaced(before, after):
    assert fixed(before) == after


def hints(analysis, path):
    return [one.span.text for one in analysis.diagnostics(path) if one.code == "effect-too-wide"]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("state class Dim extends Lamp { void m() $<{Lamp}, {Fuse}> { } }", "<{}, {Lamp}>"),
        ("class A { void m(Fuse f) ${Lamp, Fuse} { f.blow() } }", "{Fuse}"),
        ("class A { void m() ${Lamp} { m() } }", "m() {} {"),
    ],
)
def test_a_wide_effect_is_narrowed(before, after):
    text = fixed(before)
    assert after in text
    assert hints(*at_cursor(LAMPS + text)[:2]) == []


@pytest.mark.parametrize(
    "source",
    [
        "abstract class A { abstract void m() {Lamp}; }",
        "state class Dim extends Lamp { void m() <{}, {Lamp}> { } }",
        "class A { void m(Fuse f) {Fuse} { } } class B extends A { void m(Fuse f) { f.blow() } }",
        "class A { void m(Fuse f) {Fuse} { f.blwo() } }",
        "class A { void m(Fuse f) {Fuse} { f. } }",
    ],
)
def test_no_hint_where_the_width_is_or_may_be_needed(source):
    assert hints(*at_cursor(LAMPS + source)[:2]) == []


def test_the_hint_follows_edits_of_an_overrider():
    base = LAMPS + "class A { void m(Fuse f) {Fuse} { } }"
    analysis, path, _ = at_cursor(base)
    below = " class B extends A {{ void m(Fuse f) {{ {} }} }}".format
    for extra, expected in [("", 1), (below("f.blow()"), 0), (below(""), 1), (below("f.blow()"), 0), ("", 1)]:
        analysis.open(path, Text.of(base + extra))
        assert len(hints(analysis, path)) == expected


def refactored(source, title):
    analysis, path, offset = at_cursor(source)
    [action] = [one for one in refactorings(analysis, path, offset) if title in one.title]
    return apply(analysis, action.edits)[path]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("void $m() { this!!R }", "void m() <{R}, {}> { this!!R }"),
        ("void $m() throws Exception { m2() } void m2() { }", "void m() ⟨{}, {R}⟩ throws Exception"),
        ("void $m() {R /* kept */} { this⇓R }", "void m() ⟨{R /* kept */}, {}⟩ {"),
    ],
)
def test_writing_out_an_inferred_effect(before, after):
    assert after in refactored(f"root class R {{ {before} }}", "Write out")


@pytest.mark.parametrize("written", ["{Lit}", "{Lamp, Lamp}"])
def test_an_effect_with_a_mistake_is_not_written_out(written):
    actions = refactorings(*at_cursor(LAMPS + f"class A {{ void $m() {written} {{ }} }}"))
    assert not [one for one in actions if "Write out" in one.title]


def switched(source):
    """The text that each switch of notation gives, by the notation's name."""
    analysis, path, _ = at_cursor(source)
    file = analysis.class_file(path)
    return {one.title.split()[4]: str(edited(file.source.text, one.edits)) for one in switch_notation(file)}


def test_switching_notation_leaves_comments_strings_and_operators():
    template = """root class R {{ void m(bool b) {0}{{R}}, /* <⟩ */ {{}}{1} {2}R {{
      print("⇓!!" + (!!b) + (1 < 2)); this /*⇓*/ {2}R }} }}"""
    mixed, plain, fancy = (template.format(*marks) for marks in ("〈〉↓", ("<", ">", "!!"), "⟨⟩⇓"))
    assert switched(mixed) == {"ASCII": plain, "Unicode": fancy}
    assert switched(plain) == {"Unicode": fancy}


@pytest.mark.parametrize(
    "body",
    [
        "«$if (b) { 1 } else { 2 }» + 3",
        "«if (b) { 1 } else { 2 }» $- 3",
        "3 * «$if (b) { 1 } else if (!b) { 2 } else { (4) }»",
        "«$if (b) { if (b) { 1 } else { 0 } } /* c */ else { 2 }» * 3",
    ],
)
def test_an_if_beside_an_operator_gets_parentheses(body):
    source = f"class A {{ static int f(bool b) {{ {body} }} }}"
    analysis, path, offset = at_cursor(source.replace("«", "").replace("»", ""), Dialect.MCL)
    [action] = fixes_at(analysis, path, offset)
    assert apply(analysis, action.edits)[path] == source.replace("$", "").replace("«", "(").replace("»", ")")
    assert errors(analysis, path) == []


@pytest.mark.parametrize(
    ("member", "offered"),
    [("void vend() { print(1) print(2) }", ["Add"]), ("abstract void coin();", [])],
)
def test_a_class_that_is_entered_is_never_declared_abstract(member, offered):
    analysis, path, offset = at_cursor(
        "abstract root class M { abstract void coin(); void pay() { this⇓Paid } }\n"
        f"state class $Paid extends M {{\n  {member}\n}}\n"
    )
    fixes = document(analysis, path).quick_fixes(offset, offset)
    assert [fix.title.split()[0] for fix in fixes] == offered
