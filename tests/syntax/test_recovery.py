import random
from functools import cache

import pytest
from cursors import at_cursor
from error_marks import marked
from fickle.check.model.scope import Unresolved
from fickle.source.dialect import Dialect
from fickle.source.text import Text
from fickle.syntax import nodes as n
from fickle.syntax.file import ParsedFile
from fickle.syntax.grammar import FICKLE
from fickle.syntax.recovery.chunks import recover
from fickle.syntax.recovery.patch import HOLE
from fickle.syntax.tokens import scan

PROGRAM = """\
root class Kettle {
  int water := 2;
  void heat(int degrees) ⟨{Kettle}, {}⟩ {
    if (degrees > 99 && water > 0) {
      this⇓Boiling;
    }
  }
  int level() { return water; }
}
state class Boiling extends Kettle {
  int[] bubbles;
  void pop(Kettle other) {
    for (int i := 0; i < bubbles.length; i++) {
      print("pop " + bubbles[i]);
    }
    other.heat(water + 1);
  }
}
Kettle k := new Kettle();
k.heat(100);
"""


def diagnostics(source):
    analysis, path, _ = at_cursor(source)
    return analysis.diagnostics(path)


@pytest.mark.parametrize(
    ("member", "token", "message"),
    [
        ("int f() { 1 + * 2 }", "*", "expected an expression, found `*`"),
        ("void f() { int n := 1\n print(n) }", "1▸", "expected `;`"),
        ("void f() { this. }", "}", "expected a name"),
        ("void f() { print(1; }", "1▸", "expected `)`"),
        ("void f() { if (true) { print(1) }", "}▸", "expected `}`"),
        ("void f( { }", "(▸", "expected `)`"),
        ("int while;", "while", "reserved word"),
        ("int n := size();", "size()", "assign it in the constructor"),
        ('void f() { print("open);\n}', '"open);', "to end this string"),
        ("int f() { 3 − 2 }", "−", "U+2212 (minus sign)"),
        ("void f() { print(“hi”) }", "“hi”", "U+201C"),
        ('void f() { print("\\q") }', '"\\q"', "found `\\q`"),
        ("void f() { if (true; false) 1 }", ";", "single expression"),
        ("void f() { if (true) print(1); } print(2); }", "}", "one `}` too many"),
    ],
)
def test_one_mistake_is_one_error_and_the_next_member_is_checked(member, token, message):
    first, second = diagnostics(f"class A {{\n  {member}\n  int g() {{ true }}\n}}")
    assert (first.code, marked(first)) == ("syntax-error", token)
    assert message in first.message
    assert (second.code, second.span.text) == ("type-mismatch", "true")


def test_mistakes_in_two_members_are_both_reported():
    found = diagnostics("class A {\n  int f() { 1 + }\n  int g() { (2 }\n}")
    assert [error.span.source.text.line_of(error.span.start) for error in found] == [1, 2]


def test_an_open_bracket_is_pointed_at():
    (error,) = diagnostics("class A { int f() { 1 }")
    assert [step.at.span.start for step in error.related] == [8]


def test_a_misspelt_keyword_still_declares_its_class():
    (error,) = diagnostics("clas A { }\nnew A;")
    assert "expected `class A`" in error.message


@pytest.mark.parametrize(("depth", "codes"), [(500, []), (501, ["limit-exceeded"])])
def test_the_nesting_limit(depth, codes):
    assert [d.code for d in diagnostics("(" * depth + "1" + ")" * depth)] == codes


@pytest.mark.parametrize(
    "source",
    [
        " + ".join(["1"] * 10_000),
        "if (true) 1; else " * 2_000 + "2",
        "class C0 { }"
        + "".join(f"class C{i + 1} extends C{i} {{ }}" for i in range(2_000))
        + "C0 c := new C2000;",
    ],
    ids=["sum", "else-if", "hierarchy"],
)
def test_length_is_not_nesting(source):
    assert diagnostics(source) == []


def summary(file):
    nodes = [
        (type(node).__name__, decl.base + node.start, decl.base + node.end, decl.broken_at)
        for decl in file.declarations()
        for part in decl.parts()
        for node in n.walk(part)
    ]
    return nodes, [(error.span[1:], error.message) for error in file.syntax_errors()]


def mutants(seed, count):
    rng, data = random.Random(seed), PROGRAM.encode()
    tokens = list(scan(data))
    for _ in range(count):
        token = rng.choice(tokens)
        new = rng.choice([b"", b"", rng.choice(tokens).text.encode() + b" " + token.text.encode()])
        yield data[: token.start] + new + data[token.end :]


MUTANTS = list(mutants(1, 200))


@cache
def fresh(data):
    """The summary of a text that is parsed anew, and the codes of its errors."""
    analysis, path, _ = at_cursor(data.decode())
    codes = [one.code for one in analysis.diagnostics(path) if one.severity.value == "error"]
    return summary(analysis.parsed(path)), codes


def test_edited_equals_fresh_and_names_stand_where_the_tree_says():
    edited = ParsedFile("a", Text.of(PROGRAM), Dialect.FICKLE)
    for data in MUTANTS:
        edited.update(Text(data))
        assert summary(edited) == fresh(data)[0], data.decode()
        for decl in edited.declarations():
            for node in [node for node in decl.nodes() if isinstance(node, n.Name)]:
                assert decl.place(node).span.text in (node.text, ""), data.decode()


def test_at_least_90_percent_of_single_token_mistakes_are_one_error():
    broken = [codes for _, codes in map(fresh, MUTANTS) if "syntax-error" in codes]
    assert len(broken) > 100
    assert sum(len(codes) == 1 for codes in broken) >= 0.9 * len(broken)


def test_the_worked_example_of_the_package():
    source = "class A { int f() { print(0); 1 + * 2 } }"
    data = source.encode()
    recovery = recover(FICKLE, data, FICKLE.parse(data).root_node)
    assert recovery.data.decode().split() == source.replace("+", f"+ {HOLE}").split()
    file = ParsedFile("a", Text(data), Dialect.FICKLE)
    (method,) = file.classes[0].members
    assert method.base + method.broken_at == source.index("1")
    assert [error.message for error in file.syntax_errors()] == ["expected an expression, found `*`"]


def test_a_broken_neighbour_leaves_a_member_the_same_object():
    file = ParsedFile("a", Text.of(PROGRAM), Dialect.FICKLE)
    level = file.classes[0].members[2]
    file.update(Text.of(PROGRAM.replace("99 &&", "99 && &&")))
    assert file.classes[0].members[2] is level
    assert level.place(level.name).span.text == "level"


def test_garbage_gets_a_syntax_error():
    rng = random.Random(3)
    for _ in range(30):
        junk = "".join(rng.choices([*'{}();"/*⇓\0\ud800é \n', "class ", "A "], k=60))
        assert any(d.code == "syntax-error" for d in diagnostics(junk + ")")), junk


def test_a_broken_signature_hides_no_unknown_name_elsewhere():
    found = diagnostics("class A {\n  void f( { }\n  int g() { f(1); nobody }\n}")
    assert [error.code for error in found] == ["syntax-error", "unknown-name"]


@pytest.mark.parametrize("padding", range(0, 260, 65))
def test_several_mistakes_among_wide_characters(padding):
    members = "void f() while (a) { this⇓B; } }\n  if g(bool b) { for (int i := :;;) { this⇓B } }\n" * 3
    source = f"class A {{ {' ' * padding}\n{members}/* {'⇓' * 200}\n*/ }}"
    assert "syntax-error" in [error.code for error in diagnostics(source)]


@pytest.mark.parametrize("word", ["wid🐢th", "wid\u200bth", "width¢", "9é"])
def test_a_stray_character_inside_a_word(word):
    found = diagnostics(f"class A {{\n  int f(int width) {{ {word} + 1 }}\n  int g() {{ true }}\n}}")
    assert [error.code for error in found] == ["syntax-error", "type-mismatch"]


def test_a_type_that_lost_its_name_is_not_the_class_that_lost_its_own():
    analysis, path, _ = at_cursor("class { }")
    [(program, scope, _)] = analysis.views(path)
    assert [cls.name for cls in program.table.classes()] == [""]
    assert program.table.resolve(scope, "") == Unresolved(None)
