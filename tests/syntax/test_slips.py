"""Common mistakes give one error each, in the user's terms, and the rest is still checked."""

import pytest
from cursors import at_cursor
from error_marks import marked
from fickle.ide.features.actions import quick_fixes
from fickle.ide.features.hover import hover


def diagnostics(source):
    analysis, path, _ = at_cursor(source)
    return analysis.diagnostics(path)


def in_class(member):
    member = member.replace("\n", "\n  ")
    return f"root class R {{ }}\nclass A {{\n  int f;\n  {member}\n  int z() {{ true }}\n}}"


def in_body(statements):
    return in_class("void m(A o) {\n  " + statements.replace("\n", "\n  ") + "\n}")


def assert_one_error(source, token, said):
    """The type error in `z`, further on, shows that checking went on."""
    error, later = diagnostics(source)
    assert (error.code, marked(error)) == ("syntax-error", token)
    assert said in " ".join([error.message, *error.notes])
    assert (later.code, later.span.text) == ("type-mismatch", "true")


@pytest.mark.parametrize(
    ("statements", "token", "said"),
    [
        ("try { }\nprint(1);", "}▸", "expected `catch`"),
        ("try {\n  o.f := 1;\n}\nf := 2;", "}▸", "expected `catch`"),
        ("try {\n  o.f := 1;", ";▸", "to close the inner block"),
        ("try { } catch { }", "catch▸", "expected `(`"),
        ("try { } (Exception e) { }\nf := 1; f := 2;", "(", "expected `catch`"),
        ("else { }", "else", "expected a statement"),
        ("o⇓R;", "⇓", "Only `this` can be re-classified"),
        ("If (f > 0) { }", "{", "Did you mean `if`"),
        ("if (f > 0)\n  print(1);\n}\nprint(2);", "}", "one `}` too many"),
        ("if (f > 1) {\n  f := 2;\nprint(3);", ";▸", "expected `}`"),
        ("while (f > 0) {\n  if (f > 1) {\n    f := 2;\n}", ";▸", "to close the inner block"),
        ("while (f > 0\n  print(1);\n}", "0▸", "expected `)`"),
        ("for (int i := 0; i <", "<▸", "expected an expression"),
        ("print(1);\0 print(2)", "\0", "found U+0000"),
        ("print(1\ud800)", "\ud800", "found U+D800"),
    ],
)
def test_in_a_body(statements, token, said):
    assert_one_error(in_body(statements), token, said)


@pytest.mark.parametrize(
    ("member", "token", "said"),
    [
        ("int x := 1 + 2, y := -g(1, 2);", "1 + 2", "assign it in the constructor"),
        ("int x := 1, y := -g(1, 2);", "-g(1, 2)", "assign it in the constructor"),
        ("int[] a = {1, 2};", "{1, 2}", "assign it in the constructor"),
        ("int x := 1\nint y;", "1▸", "expected `;`"),
        ("void m() { print(1) };", ";", "a `;` after a method"),
        ("print(1);", "print", "belongs in a method"),
        ("void m() throws Exception {R} { }", "{R}", "before `throws`"),
        ("void m() {R S} { }", "S", "expected `,` or `}`"),
        ("void m() <{R}> { }", "}▸", "expected `,` after `}`"),
        ("void m() {}, {R}> { }", "{", "expected `⟨` or `<`"),
        ("void m() {\n  print(1);\nint n() { 1 }", ";▸", "expected `}`"),
        ("void m() { } }\nint n() { 1 }", "}", "one `}` too many"),
        ("() { f := 1; }", "(", "expected a field, a method or `}`"),
        ("abstract wake(int n) <{}, {R}>;", "wake", "expected a result type"),
        ("void m m() { }", "m", "expected `(` or `;`"),
        ("void m() {R} this⇓R; }", "}▸", "expected `{`"),
        ("A();", ";", "expected `{` or `throws`"),
    ],
)
def test_in_a_class(member, token, said):
    assert_one_error(in_class(member), token, said)


@pytest.mark.parametrize(
    ("root", "state", "token", "said"),
    [
        ("root abstract class Q", "", "abstract", "expected `abstract root class Q`"),
        ("rot class Q", "", "rot", "expected `root class Q`"),
        ("class root Q", "", "Q", "expected `root class Q`"),
        ("sealed root class Q", "", "sealed", "expected `root class Q`"),
        ("root Q", "", "{", "expected `root class Q`"),
        ("", "State class S extends Q", "State", "expected `state class S`"),
        ("", "state class S : Q", ":", "expected `extends`"),
        ("", "state class S Q", "Q", "expected `extends`"),
        ("", "ﬆate class S extends Q", "ﬆate", "U+FB06"),
        ("root cla\xadss Q", "", "\xadss", "U+00AD"),
    ],
)
def test_a_class_keeps_its_place_in_its_family(root, state, token, said):
    source = f"""\
{root or "root class Q"} {{ void m() {{Q}} {{ this⇓S }} }}
{state or "state class S extends Q"} {{ }}
class Z {{ int z() {{ true }} }}"""
    assert_one_error(source, token, said)


def test_a_method_outside_any_class():
    assert_one_error("int f(int x) { x }\nclass Z { int z() { true } }", "f", "belongs in a class")


def test_each_computed_initialiser_is_reported():
    fields = "int x := 1 + 2;\nint[] a := new int[3];\nA b := new A();\nint g() { x + a.length }"
    assert [error.span.text.split()[0] for error in diagnostics(in_class(fields))] == [
        "1",
        "new",
        "new",
        "true",
    ]


@pytest.mark.parametrize(
    ("statements", "token", "character"),
    [
        ("f −= 1;", "−", "U+2212"),
        ("f−−;", "−−", "U+2212"),
        ("f ≔ 1；", "≔", "U+2254"),
        ("print(“a; }”);", "“a", "U+201C"),
        ('print("a”);', "”", "U+201D"),
        ('print("a” + "b");', "”", "U+201D"),
        ("whi\xadle (f > 0) { }", "\xadle", "U+00AD"),
        ("int wi\xaddth := 1;\nprint(width);", "\xaddth", "U+00AD"),
        ("int\u200bx := 1;", "\u200bx", "U+200B"),
        ("f :\u200b= 1;", "\u200b", "U+200B"),
        ("f\u2009:= 1;", "\u2009", "U+2009"),
        ("𝑖𝑓 (f > 0) f := 1;", "𝑖𝑓", "U+1D456"),
    ],
)
def test_a_pasted_character_is_named(statements, token, character):
    assert_one_error(in_body(statements), token, character)


def test_a_ligature_in_a_modifier():
    assert_one_error(in_class("ﬆatic int g() { 1 }"), "ﬆatic", "ligature st")


@pytest.mark.parametrize("rest", ["o.\n}", "o.f := 1;\n}\nf := 2;", "o.f := 1;"])
def test_hover_before_a_try_with_no_catch(rest):
    assert hover(*at_cursor(in_body("$f := 1;\ntry {\n  " + rest)))


@pytest.mark.parametrize(
    ("mistake", "token"), [("f := f + ;", ";"), ("if (f > 0) {\n  f := 0;", ";▸"), ("try { }", "}▸")]
)
def test_a_mistake_deep_in_a_long_method(mistake, token):
    many = "f := f + 1;\n" * 1_000
    assert_one_error(in_body(f"{many}{mistake}\n{many}"), token, "expected")


@pytest.mark.parametrize(
    "place", ["if (%s) { }", "while (%s) { }", "print(%s);", "bool b := %s;", "print(!%s);"]
)
def test_a_try_as_a_value_is_offered_parentheses(place):
    value = "try { true } catch (RuntimeException e) { true } catch (Exception e) { false }"
    source = in_body(place % value)
    assert_one_error(source, value, "needs parentheses")
    analysis, path, _ = at_cursor(source)
    (fix,) = quick_fixes(analysis, path, *analysis.diagnostics(path)[0].span[1:])
    assert (fix.title, bool(fix.new_errors)) == ("Add parentheses", False)


@pytest.mark.parametrize(
    ("member", "message"),
    [
        ("void m() z(); }", "expected `{` after `)`"),
        ("int m() f }", "expected `{` after `)`"),
        ("void m() trows Exception { }", "expected `;`, `{` or `throws`, found `trows`"),
    ],
)
def test_a_name_after_a_header_is_not_taken_for_a_promise(member, message):
    first, about_z = diagnostics(in_class(member))
    assert (first.message, about_z.code) == (message, "type-mismatch")
