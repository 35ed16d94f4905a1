import pytest
from cursors import at_cursor, place
from fickle.ide.features.actions import quick_fixes
from fickle.ide.features.sharing import navigation
from fickle.ide.features.sharing.completion import completions
from fickle.ide.features.sharing.convert import conversions
from fickle.ide.features.sharing.hover import hover
from fickle.ide.features.sharing.rename import rename
from fickle.ide.features.sharing.structure import document_symbols
from fickle.ide.records import RefusedError
from fickle.ide.support.draft import edited
from fickle.sharing.occurrences import occurrences
from fickle.source.dialect import Dialect
from random_sharing import checked, well_typed

SOURCE = """\
object Desk { Stamp stamp; Pad pad; buy() { stamp = clone Date; stamp.press(); pad = clone Spare } }
// Leaves a mark.
object Stamp { Pad ink; press() { mark = self } }
object Date delegates Stamp { Stamp mark; press() { delegated press() } }
object Name delegates Stamp { Stamp mark }
object Pad { wet() { } }
object Spare { wet() { }; dry() { } }
object Unrelated { wet() { } }
"""


def at(marked, source=SOURCE):
    analysis, path, offset = at_cursor(source.replace(marked.replace("$", ""), marked, 1), Dialect.SHARING)
    return analysis.sharing_program(path), offset


def lines(spans):
    return [place(span)[1] for span in spans]


@pytest.mark.parametrize(
    ("marked", "parts"),
    [
        ("object $Stamp", ["{ Pad ink; press() }", "expects a field `mark`", "Leaves a mark."]),
        ("clone $Date", ["{ Pad ink; Stamp mark; press() }", "is concrete"]),
        ("$mark = ", ["supplied by `Date` and `Name`"]),
        ("Pad $ink", ["All that delegate to `Stamp` share it"]),
        ("$self", ["self: Stamp", "created: `Date`."]),
    ],
)
def test_hover(marked, parts):
    shown = hover(*at(marked)).markdown
    assert all(part in shown for part in parts), shown


def test_navigation():
    assert lines(navigation.definitions(*at("$mark = "))) == [4, 5]
    assert lines(navigation.definitions(*at("delegated $press"))) == [3]
    assert lines(navigation.declarations(*at("mark; $press"))) == [3]
    assert lines(navigation.implementations(*at("stamp.$press"))) == [4]
    assert lines(navigation.type_definitions(*at("$pad ="))) == [6]
    assert lines(navigation.references(*at("ink; $press"))) == [1, 4]


def test_rename_follows_assignments_and_expectations():
    assert lines(edit.span for edit in rename(*at("Pad { $wet"), "soak")) == [6, 7]
    assert lines(edit.span for edit in rename(*at("Stamp $mark"), "print")) == [3, 4, 5]


@pytest.mark.parametrize(
    ("marked", "name", "reason"),
    [
        ("Pad { $wet", "dry", r"`Spare` already has the \w+ `\w+.dry`, on line \d"),
        ("Pad $ink", "mark", "`Stamp` already expects"),
        ("object $Pad", "Spare", "already an entity"),
        ("Pad $ink", "embeds", "keyword"),
    ],
)
def test_rename_refuses(marked, name, reason):
    with pytest.raises(RefusedError, match=reason):
        rename(*at(marked), name)


def test_no_rename_adds_an_error():
    renamed = 0
    for program in map(well_typed, range(12)):
        for one in list(occurrences(program)):
            if one.meanings(program):
                text = edited(program.file.text, rename(program, one.name.start, "fresh"))
                assert checked(str(text)).errors == [], str(text)
                renamed += 1
    assert renamed > 200


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("stamp.$", {"ink", "press"}),
        ("pad = stamp.$", {"ink"}),
        ("pad = $", {"stamp", "pad", "clone", "self"}),
        ("st$", {"stamp", "pad", "buy"}),
        ("pad = clone $", {"Desk", "Date", "Name", "Pad", "Spare", "Unrelated"}),
    ],
)
def test_completion_in_a_half_typed_statement(typed, offered):
    source = SOURCE.replace("pad = clone Spare", "\n" + typed.replace("$", "") + "\n")
    assert {item.label for item in completions(*at(f"\n{typed}\n", source)).items} == offered


def test_completion_of_the_overridden_and_the_expected():
    assert [item.label for item in completions(*at("delegated $press")).items] == ["press"]
    assert "mark" in {item.label for item in completions(*at("$mark = ")).items}


def test_symbols():
    items = document_symbols(at("$object")[0])
    assert [(item.name, [child.name for child in item.children]) for item in items][1] == (
        "Stamp",
        ["ink", "press"],
    )


def test_conversions_are_offered_only_without_errors():
    assert [one.title for one in conversions(checked(SOURCE))] == [
        "Convert to concatenation",
        "Convert to inheritance",
    ]
    assert conversions(checked(SOURCE + "oops()")) == []


@pytest.mark.parametrize(
    ("wrong", "right"), [("$new Date", "clone Date"), ("stamp.$pres()", "stamp.press()")]
)
def test_quick_fix(wrong, right):
    analysis, path, offset = at_cursor(SOURCE.replace(right, wrong), Dialect.SHARING)
    [fix] = quick_fixes(analysis, path, offset, offset)
    assert str(edited(analysis.source(path).text, fix.edits)) == SOURCE


def test_a_missing_semicolon_hides_nothing_from_rename_or_completion():
    source = SOURCE.replace("pad = clone Spare", "pad = clone Spare\n pad.wet()")
    assert lines(edit.span for edit in rename(*at("Pad { $wet", source), "soak")) == [2, 7, 8]
    assert [item.label for item in completions(*at("pad.$wet", source)).items] == ["wet"]


@pytest.mark.parametrize("typed", ["$stamp", "$stamp.", "stamp.$press"])
def test_a_half_typed_statement_has_hovers(typed):
    source = SOURCE.replace("pad = clone Spare", "/**/" + typed.replace("$", ""))
    assert "of `" in hover(*at("/**/" + typed, source)).markdown
