import re

from cursors import at_cursor
from fickle.ide.documents import document
from fickle.ide.features.views import views_at
from fickle.source.dialect import Dialect


def tables(source, dialect):
    """Each table's rows, in order, without the padding and the backticks."""
    analysis, path, offset = at_cursor(source, dialect)
    text = document(analysis, path).views_at(offset).markdown.replace("`", "")
    found = [part.split("\n")[2:] for part in text.strip().split("\n\n") if part.startswith(("|", "Nothing"))]
    return [[re.sub(r" *\| *", "|", row).strip("|") for row in rows] for rows in found]


def test_an_entity():
    source = "class Base { static Base all; Base own; m() { } } class Leaf extends Base { $ m() { } }"
    adds, instance, through_leaf, through_base, everything = tables(source, Dialect.SHARING)
    assert adds == through_leaf == ["m()|Leaf|shared|overrides that of Base"]
    assert instance == ["Base own|Base|own"]
    assert through_base == ["Base all|Base|shared", "m()|Base|shared|overridden by Leaf"]
    assert everything == [*instance, *adds, through_base[0]]


def test_a_state_class_tells_which_fields_survive():
    source = "root class Tap { int age; } state class On extends Tap { int flow; void hiss() { } } new $On;"
    assert tables(source, Dialect.FICKLE)[-1] == [
        "int flow|On|own|lost at every ⇓",
        "int age|Tap|own|survives ⇓",
        "void hiss() ⟨{}, {Tap}⟩|On|shared|not in Tap, so ⇓ may take it away",
    ]


def test_a_statej_class_has_a_table_for_each_state():
    source = """state class $Tap { int age; void look() { }
        state OFF { void open() { this!!ON(1) } } state ON(int flow) { } }"""
    *_, off, on = tables(source, Dialect.STATEJ)
    assert [row.split("|")[0] for row in off] == ["int age", "void look()", "void open()"]
    assert on[1] == "int flow|Tap in ON|own|replaced by every transition" and len(on) == 3


def test_nothing_outside_a_class():
    analysis, path, offset = at_cursor("class A { } print($1);")
    file = document(analysis, path)
    assert file.views_at(offset) is None and file.views_named("B") is None
    assert file.views_named("A").name == "A"


def test_only_fickle_speaks_of_re_classification():
    for dialect in (Dialect.FICKLE, Dialect.STATEJ, Dialect.MCL):
        page = views_at(*at_cursor("class $A { }", dialect))[1]
        assert ("re-classified" in page) == (dialect is Dialect.FICKLE)
