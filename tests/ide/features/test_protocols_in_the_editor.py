"""The editor follows states of parameters and results, promises, and objects that cannot be the same."""

import pytest
from cursors import at_cursor
from editing import apply, errors
from fickle.ide.documents import document
from fickle.ide.features.inlay_hints import inlay_hints
from fickle.ide.features.references import references
from fickle.ide.features.semantic_tokens import semantic_tokens
from fickle.ide.records import HintKind, TokenType

SAFES = """root class Safe { void slam() ⇓Locked { this⇓Locked } bool isAjar() { this instanceof Ajar } }
state class Locked extends Safe {
  bool dial(int code) ⇓Ajar else Locked { if (code != 7) return false; this⇓Ajar; true }
}
state class Ajar extends Safe { int coins; }
root class Van { } state class Parked extends Van { }
"""


def in_thief(members):
    return f"{SAFES}class Thief {{\n  Safe far;\n  {members}\n}}"


def at(members):
    analysis, path, offset = at_cursor(in_thief(members))
    return document(analysis, path), offset


@pytest.mark.parametrize(
    ("members", "said"),
    [
        ("void $m(Safe a, Safe b) { b.slam() }", "may re-classify `b`, but no other object"),
        ("void $m(Safe a, Safe b) { b.slam(); a.slam() }", "may re-classify `a` and `b`, but"),
        ("void m(Safe a) { a.$slam() }", "may re-classify its receiver, but"),
        ("void $m(Safe a) { a.slam(); far.slam() }", "may re-classify any `Safe`, since"),
        ("void $m() { new Ajar.slam() }", "re-classifies no object that exists before the call."),
        ("Safe⇓Ajar $m() { new Ajar }", "no object. Any object that it returns is a new one."),
        ("void $m(Safe a) a⇓Locked { a.slam() }", "promises that `a` is a `Locked` when it returns"),
        ("void m(Safe⇓Locked s) { s.$dial(1) }", "an `Ajar` if it returns `true`, and a `Locked` if `false`"),
        ("void m(Safe⇓Locked s) { s.$dial(1) }", "returns `true` then `s: Ajar`, and otherwise `s: Locked`"),
        ("void m(Safe⇓Ajar $s) { }", "s: Ajar"),
        ("void m(Safe⇓Ajar s) { s.slam(); $s }", "Parameter `Safe⇓Ajar s`"),
        ("void m(Safe⇓Ajar s, Safe t) { t.slam(); $s }", "both come from the caller"),
        ("void m(Safe$⇓Ajar s) { }", "`T⇓C` is an object"),
        ("void m(Safe s) s$!!Locked { s.slam() }", "`p⇓C` in a header"),
        ("bool m(Safe s) s⇓Ajar $else Safe { s instanceof Ajar }", "`⇓C else D` promises"),
    ],
)
def test_hover(members, said):
    file, offset = at(members)
    assert said in file.hover(offset).markdown


@pytest.mark.parametrize("end", ["", " { }"])
@pytest.mark.parametrize(
    ("header", "labels"),
    [
        ("Safe⇓$", "Locked,Ajar"),
        ("static Van!!P$", "Parked"),
        ("Thief⇓$", ""),
        ("void m(int n, Safe⇓$)", "Locked,Ajar"),
        ("void m(Safe⇓Ajar $)", ""),
        ("void m(Safe s, Van⇓Parked v, Safe[] all, int n) $", "throws,effect ⟨{…}, {…}⟩,s⇓…,v⇓…"),
        ("void m(Safe s, Van v) v⇓$", "Parked,Van"),
        ("void m(Safe s, Van v) {Van} v⇓$", "Parked,Van"),
        ("void m(Safe s, Van v) ⟨{Van}, {}⟩ v⇓Parked, $", "s⇓…"),
        ("void m(Safe s, Van v) v⇓Parked, s⇓$", "Locked,Ajar,Safe"),
        ("void m(Safe s) s⇓Ajar $", "throws"),
        ("bool m(Safe s) s⇓Ajar $", "else,throws"),
        ("bool m(Safe s) s⇓Ajar el$", "else,throws"),
        ("bool m(Safe s) s⇓Ajar else $", "Locked,Ajar,Safe"),
        ("bool m(Safe s) s⇓Ajar else Safe $", "throws"),
        ("void m(Safe s) {$} s⇓Ajar { } void k()", "Safe,Van"),
    ],
)
def test_completion_in_a_header(header, labels, end):
    file, offset = at(header + end)
    found = sorted(",".join(item.label for item in file.completions(offset).items).split(","))
    assert found == sorted(labels.split(","))


def test_signature_help_marks_a_parameter_with_its_state():
    file, offset = at("void m(Safe⇓Ajar s) s⇓Locked { s.slam() } void k() { m($) }")
    [signature], _ = file.signature_help(offset)
    assert signature[:2] == ("void m(Safe⇓Ajar s) ⟨{Safe}, {}⟩ s⇓Locked", ("Safe⇓Ajar s",))


@pytest.mark.parametrize(
    ("body", "labels"),
    [
        (
            "if (s.dial(1)) { s.coins } else { s.dial(2); 0 }; s",
            ["s: Ajar", "s: Locked", "s: Safe", "s: Safe"],
        ),
        ("while (!s.dial(1)) { } s.coins", ["s: Locked", "s: Ajar"]),
        ("var t := new Ajar; t.slam(); s.dial(1); t", [": Ajar", "t: Locked"]),
    ],
)
def test_hints(body, labels):
    analysis, path, start = at_cursor(in_thief(f"void m(Safe⇓Locked s) ${{ {body} }}"))
    hints = inlay_hints(analysis, path, start, kinds=frozenset([HintKind.THIS_CLASS]))
    assert [hint.label for hint in hints] == labels


@pytest.mark.parametrize(
    ("marked", "old", "new"),
    [
        ("Safe⇓$Ajar m(Safe⇓Ajar s) s⇓Ajar { s }", "Ajar", "Open"),
        ("bool m(Safe s) s⇓Safe else $Ajar { !(s instanceof Ajar) }", "Ajar", "Open"),
        ("void m(Safe $box) box⇓Locked { box.slam() }", "box", "vault"),
        ("void m(Safe box) $box⇓Locked { box.slam() }", "box", "vault"),
        ("} abstract class Plan { abstract void m(Safe $box) box⇓Locked;", "box", "vault"),
    ],
)
def test_rename_and_references_reach_into_headers(marked, old, new):
    analysis, path, offset = at_cursor(in_thief(marked))
    text = in_thief(marked).replace("$", "").replace("isAjar", "is@")
    assert len(references(analysis, path, offset, with_declarations=True)) == text.count(old)
    renamed = apply(analysis, document(analysis, path).rename(offset, new))[path]
    assert renamed == text.replace(old, new).replace("is@", "isAjar")


def test_the_names_in_a_header_have_semantic_tokens():
    analysis, path, start = at_cursor(in_thief("bool m($Safe⇓Locked s) s⇓Ajar else Locked { s.dial(1) }"))
    kinds = [token[2] for token in semantic_tokens(analysis, path, start)][:6]
    assert kinds == [TokenType.CLASS] * 2 + [TokenType.PARAMETER] * 2 + [TokenType.CLASS] * 2


def fixes(members):
    """The text that each action gives, by its title. None may leave an error."""
    analysis, path, offset = at_cursor(in_thief(members))
    file = document(analysis, path)
    actions = file.quick_fixes(offset, offset) or file.refactorings(offset, True)
    texts = {action.title: apply(at_cursor("")[0], action.edits)[path] for action in actions}
    assert all(errors(*at_cursor(text)[:2]) == [] for text in texts.values())
    return texts


TAKE = "int take(Safe⇓Ajar s) { s.coins } "


@pytest.mark.parametrize(
    ("members", "title", "written"),
    [
        ("int m($Ajar s) { s.coins }", "Replace `Ajar` by `Safe⇓Ajar`", "m(Safe⇓Ajar s)"),
        (
            "int m(Safe s) { s.$coins } } class Heir extends Thief { int m(Safe t) { 0 }",
            "Let `Thief.m` require `Safe⇓Ajar s` of its callers",
            "m(Safe⇓Ajar t)",
        ),
        (TAKE + "void m(Safe s) { take($s) }", "Let `Thief.m` require", "void m(Safe⇓Ajar s)"),
        (TAKE + "void m(Safe s) { take($(s)) }", "Run this statement only if", "if (s instanceof Ajar)"),
        (TAKE + "void m() { Safe s := new Ajar; take($s) }", "Declare `s` with `var`", "var s"),
        ("Safe⇓Ajar m(Safe s) { $s }", "Assert `s instanceof Ajar`", "assert s instanceof Ajar; s"),
        ("void m(Safe s) { if (s.isAjar()) s.$coins }", "Let `Safe.isAjar` promise", "() ⇓Ajar else Safe {"),
        (
            "void two(Safe a, Van v) v⇓Van { a.slam() } void m(Safe s) { two(s, null); s.$dial(1) }",
            "Let `Thief.two` promise `a⇓Locked`",
            "v⇓Van, a⇓Locked {",
        ),
        ("void m(Van⇓$Moving v) { }", "Create the state `Moving` of `Van`", "Moving extends Van"),
        (TAKE + "void m() { take($find()) }", "Create the method `Safe⇓Ajar find()`", "Safe⇓Ajar find() {"),
        (
            "} abstract class Plan { abstract bool m(Safe!!Locked s) s!!Ajar else Locked; }"
            " class $Heist extends Plan {",
            "Add the missing method",
            "bool m(Safe!!Locked s) s!!Ajar else Locked {",
        ),
        (
            "} class Heir extends Thief { void $m(Safe⇓Ajar s) s⇓Locked { s.slam() }",
            "Move `m` up to `Thief`",
            "class Heir extends Thief {\n}",
        ),
    ],
)
def test_fixes(members, title, written):
    [text] = [text for found, text in fixes(members).items() if found.startswith(title)]
    assert written in text


@pytest.mark.parametrize(
    ("body", "result"),
    [
        ("Safe s := $make(); new Ajar", "Safe"),
        ("far := $make(); new Ajar", "Safe"),
        ("return if ($make() == far) new Ajar else new Ajar", "Safe"),
        ("take((far := $make(); new Ajar)); new Ajar", "Safe"),
        ("$make()", "Safe⇓Ajar"),
        ("return $make();", "Safe⇓Ajar"),
        ("if (far == null) { $make() } else new Ajar", "Safe⇓Ajar"),
        ("take(($make())); new Ajar", "Safe⇓Ajar"),
    ],
)
def test_a_created_method_has_a_result_state_only_if_its_value_needs_one(body, result):
    [title] = [one for one in fixes(f"{TAKE}Safe⇓Ajar m() {{ {body} }}") if one.startswith("Create")]
    assert f"`{result} make()`" in title


def test_no_state_is_required_that_a_caller_lacks():
    assert not [one for one in fixes("int m(Safe s) { s.$coins } int k() { m(far) }") if "require" in one]


def test_no_test_is_offered_for_a_state_that_an_argument_has_surely_left():
    members = TAKE + "void shut(Safe s) { s.slam() } void m() { var s := new Ajar; shut(s); take($s) }"
    assert not fixes(members)


@pytest.mark.parametrize(
    ("members", "said"),
    [
        ("void m() { var a := new Ajar; far.slam(); a.coins }", "a field may hold any `Safe`"),
        ("void m() { var a := new Ajar; this.far.slam(); a.coins }", "`a` and the field `far` may be"),
        ("Safe k() { far } void m(Safe⇓Ajar a) { k().slam(); a.coins }", "`k` need not return a new object"),
        (
            "void m() { Safe b := new Ajar; while (true) { var a := new Ajar; b.slam(); a.coins; b := a } }",
            "turns",
        ),
        ("void m(Safe⇓Ajar a, Safe b) { a.coins := (b.slam(); 1) }", "both come from the caller"),
        ("} state class Full extends Ajar { void m() { new Ajar.slam(); coins }", "changes another object"),
    ],
)
def test_a_message_says_why_a_state_was_lost(members, said):
    analysis, path, _ = at_cursor(in_thief(members))
    [error] = analysis.diagnostics(path)
    assert said in " ".join(error.notes)


@pytest.mark.parametrize(
    ("line", "wanted"),
    [
        ("bool m(Safe s) s⇓Ajar else", "a name"),
        ("void m() {\n    if (true) this⇓Ajar else\n  }", "an expression"),
    ],
)
def test_a_line_that_ends_in_else_is_told_what_should_follow(line, wanted):
    analysis, path, _ = at_cursor(in_thief(line))
    assert f"expected {wanted} after `else`" in [error.message for error in analysis.diagnostics(path)]
