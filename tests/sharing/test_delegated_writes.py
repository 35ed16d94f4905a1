import pytest
from fickle.ide.features.sharing.views import views_named
from fickle.ide.programs.sharing import run
from fickle.sharing.cores import Core
from fickle.sharing.translate import NotTranslatableError, translate
from random_sharing import checked

BOTH = "object Main { T a; T b } object T { Main x; set() { } } object P delegates T { %s } a = clone T; "


@pytest.mark.parametrize(
    "source",
    [
        "object Main { Main x } object Unused delegates Main { } x = self",
        BOTH % "" + "b = clone P; a.x = self",
        BOTH % "set() { x = x }" + "a.x = self",
    ],
)
@pytest.mark.parametrize("core", [Core.CONCATENATION, Core.INHERITANCE])
def test_a_field_that_nothing_writes_by_delegation_stays_unshared(source, core):
    program = checked(source)
    assert run(checked(translate(program, core)))[0] == run(program)[0]


@pytest.mark.parametrize(
    ("source", "write"),
    [(BOTH % "" + "b = clone P; a = b; a.x = self", "a.x"), (BOTH % "set() { x = x }" + "b = clone P", "x")],
)
def test_the_write_is_shown(source, write):
    with pytest.raises(NotTranslatableError) as refusal:
        translate(checked(source), Core.CONCATENATION)
    assert [one.span.text for one in refusal.value.diagnostics] == [write]


def test_the_fields_of_an_object_that_is_only_delegated_to_are_shared():
    page = views_named(checked("object P delegates T { } object T { P count }"), "T")[1]
    assert "| shared" in page and "| own" not in page
