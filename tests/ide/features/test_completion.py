import pytest
from cursors import at_cursor
from fickle.ide.features.completion import completions
from fickle.ide.features.signature_help import signature_help
from fickle.ide.records import CompletionKind
from fickle.source.dialect import Dialect

KETTLES = """
abstract root class Kettle { int litres; private int serial; abstract void tick(); void rinse(int times) { } }
state class Hot extends Kettle { int steam; void tick() { } void cool() { this⇓Cold } }
state class Cold extends Kettle { int frost; void tick() { } }
abstract state class Odd extends Kettle { }
root class Tap { } state class Running extends Tap { }
class Shelf { Kettle top; Kettle[] rest; static Shelf make(int width, bool tall) { new Shelf } }
class Leak extends Exception { Leak(String why) { super(why) } }
"""


def offered(source):
    found = completions(*at_cursor(source))
    return {item.label.partition("(")[0] for item in found.items} if found else set()


def check(source, expected):
    """`+a` is offered and `-a` is not; with no sign, exactly these are."""
    labels, words = offered(KETTLES + source), expected.split()
    if all(word[0] in "+-" for word in words) and words:
        assert [word for word in words if (word[1:] in labels) != (word[0] == "+")] == []
    else:
        assert labels == set(words)


IN_A_BODY = [
    ("this.$", "litres mild rinse tick go"),
    ("this.mi$", "+mild"),
    ("this⇓Hot; this.$", "litres steam rinse tick cool"),
    ("this⇓Hot; cool(); this.$", "litres rinse tick"),
    ("if (litres > 0) { this⇓Hot } this.$", "litres rinse tick"),
    ("if (litres > 0) { this⇓Hot; this.$ }", "+steam -mild"),
    ("this⇓Hot; print(this.$)", "+steam -mild"),
    ("(this⇓Cold).$", "+frost -mild"),
    ("this⇓$", "Hot Cold Warm"),
    ("this!!$", "Hot Cold Warm"),
    ("this ↓ C$", "Hot Cold Warm"),
    ("this⇓Hot; $", "+steam +shelf +this +Kettle +int +return +while -mild -Hot -serial -break -class"),
    ("int early; { int gone } $", "+early +shelf -gone"),
    ("int n := $", "+litres +Shelf +new -n -Kettle -while"),
    ("bool b := litres < $", "+litres -b"),
    ("int a := 1, b := (a + $", "+a -b"),
    ("for (int i := 0; $", "+i +shelf +litres"),
    ("for (int i := 0; i < $", "+i +shelf +litres +this"),
    ("for (int i := 0; i < shelf.$", "top rest"),
    ("for (int i := 0; i < 3; i += $", "+i +shelf"),
    ("while (litres < shelf.$", "top rest"),
    ("try { shelf.$ }", "top rest"),
    ("try { int n := 1; } $", "+catch +shelf -n"),
    ("try { shelf.$", "top rest"),
    ("shelf.$", "top rest"),
    ("shelf.top.$", "litres rinse tick"),
    ("shelf.rest.$", "length"),
    ("shelf.rest[0].$", "litres rinse tick"),
    ("Shelf.$", "make"),
    ("Shelf.make(1, true).$", "top rest"),
    ("super.$", "rinse"),
    ("new $", "+Hot +Shelf -Kettle -Odd -litres"),
    ("try { } catch ($", "+Leak +Exception -Shelf"),
    ("while (true) { $ }", "+break +continue"),
    ("spawn($)", "+shelf -this -litres -return"),
    ("Kettle $", ""),
    ("// this.$\n", ""),
    ('print("this.$")', ""),
]


@pytest.mark.parametrize(
    "rest", [" } }", "\n  print(1);\n}\n  void after() { }\n}", ""], ids=["closed", "more", "cut"]
)
@pytest.mark.parametrize(("body", "expected"), IN_A_BODY)
def test_in_a_body(body, expected, rest):
    labels = expected + " after" if "after" in rest and expected.endswith(" go") else expected
    check(
        "state class Warm extends Kettle { int mild; void tick() { } void go(Shelf shelf) {\n" + body + rest,
        labels,
    )


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("class A { void m() {$} { } }", "Kettle Tap"),
        ("class A { void m() <{Tap}, {$}> { } }", "Kettle"),
        ("class A { void m() ⟨{Tap, $", "Kettle"),
        ("abstract class A { abstract void m() {$} }", "Kettle Tap"),
        ("class A { void m(int n) {$} }", "+n +while"),
        ("class A { void m() throws $ { } }", "+Leak -Shelf"),
        ("root class A { void m() {Tap} $ { } }", "+throws -void"),
        ("root class A { void m() {Tap} $ }", "+throws -void"),
        ("root class A { void m() {Tap, Kettle} thr$ { } }", "+throws -void"),
        ("root class A { void m() {Tap} ⇓A $ { } }", "throws"),
        ("root class A { void m() {Tap} { } $ }", "+void -throws"),
        ("class A { int MAX; int m() { MAX }\n $ }", "+void -throws"),
        ("class A { void m(int a, $) { } }", "+Kettle +int -Hot -void"),
        ("class A { int $ }", ""),
        ("class A { static void m() { $ } int f; }", "+m -f -this"),
        ("state class A extends $", "Kettle Hot Cold Odd Tap Running"),
        ("class A extends $ { }", "+Shelf +Object -A -Kettle -Hot"),
        ("class A $", "extends"),
        ("state class A extends Kettle { $ }", "+tick +rinse +void +Kettle +constructor -Hot -litres"),
        ("state class A extends Kettle { void tick() { } ri$ }", "+rinse -tick"),
        ("state class A extends Kettle { void $ }", "tick rinse"),
        ("Shelf shelf := null;\n$", "+shelf +class +Kettle -this -return -Hot"),
        ("Kettle k := new Hot; k.$", "litres rinse tick"),
        ("(new Hot).$", "+steam"),
        ("Kettle k; spawn(1); (k := new Hot).$", "-steam +litres"),
    ],
)
def test_elsewhere(source, expected):
    check(source, expected)


def test_a_promise_may_follow_an_effect():
    assert offered("root class A { void m() {A} $ { } }") == {"throws", "promise ⇓…"}


def test_an_override_is_a_whole_method():
    found = completions(*at_cursor(KETTLES + "state class A extends Kettle { rin$ }"))
    [item] = [one for one in found.items if one.kind is CompletionKind.OVERRIDE and "rinse" in one.label]
    assert item.plain == "void rinse(int times) { super.rinse(times); }"
    assert found.replaces.text == "rin"


def test_a_large_project_is_filtered_by_what_is_typed():
    many = "".join(f"class Part{number} {{ }}\n" for number in range(1000))
    found = completions(*at_cursor(many + "$"))
    assert found.is_incomplete
    assert len(found.items) < 250
    assert "Part987" in offered(many + "p987$")
    assert "Part9" in offered(many + "Part9$")


@pytest.mark.parametrize(
    ("source", "label", "argument"),
    [
        ("Shelf.make($)", "static Shelf make(int width, bool tall)", 0),
        ("Shelf.make(1, $", "static Shelf make(", 1),
        ('Shelf.make((1 + 2) /* , */ + ",".x$, true)', "static Shelf make(", 0),
        ("Shelf.make(new Hot.rinse($), true)", "void rinse(int times)", 0),
        ("Shelf.make(new Hot.rinse(1), ($true))", "static Shelf make(", 1),
        ("new Leak($)", "Leak(String why)", 0),
        ("class A extends Leak { A() { super($) } }", "Leak(String why)", 0),
        ("print($", "void print(value)", 0),
    ],
)
def test_signature_help(source, label, argument):
    [signature], active = signature_help(*at_cursor(KETTLES + source))
    assert (signature.label[: len(label)], active) == (label, argument)


@pytest.mark.parametrize("source", ["Shelf.make(1, true)$", "if ($true) { }", "class A { void m($) { } }"])
def test_no_signature_outside_arguments(source):
    assert signature_help(*at_cursor(KETTLES + source)) is None


@pytest.mark.parametrize(
    "member", ["$", "static int f() { $ }", "static A f() { new $ }", "static int f($) { 1 }"]
)
@pytest.mark.parametrize("dialect", [Dialect.MCL, Dialect.FICKLE])
def test_mcl_has_no_exceptions_to_offer(member, dialect):
    found = completions(*at_cursor(f"class A {{ {member} }}", dialect))
    labels = {item.label.partition("(")[0] for item in found.items}
    assert "A" in labels
    assert any("Exception" in label for label in labels) == (dialect is Dialect.FICKLE)


@pytest.mark.parametrize("branch", ["print(1);", "print(1)", "{ }", "n := 1", "n++", "n := n", "print(1)\n"])
def test_else_is_offered_until_it_is_typed_in_full(branch):
    start = f"int n; if (n > 0) {branch} "
    assert "else" in offered(start + "el$")
    assert offered(start + "else$") == set()


def test_a_whole_keyword_stays_first_if_something_continues_it():
    assert {"else", "elsewhere"} <= offered("int elsewhere; if (true) print(1); else$")
    assert "else" not in offered("if (true) el$")


def test_nothing_is_offered_directly_after_a_semicolon():
    assert offered("int n; n++;$") == set()
    assert "n" in offered("int n; n++; $")
