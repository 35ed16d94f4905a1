import os
import re

import pytest
from cursors import at_cursor, place
from fickle.cli import main
from fickle.ide.features.actions import quick_fixes
from fickle.ide.features.completion import completions
from fickle.ide.features.definition import definitions
from fickle.ide.features.hover import hover
from fickle.ide.features.inlay_hints import inlay_hints
from fickle.ide.features.references import references
from fickle.ide.features.rename import rename
from fickle.project.analysis import Analysis
from fickle.source.dialect import Dialect
from fickle.source.text import Text

MANIFEST = """\
[loaders]
program = "policy.mcl"
initial = "Guest"
[loaders.folders]
Host = ["host"]
Guest = ["guest"]
"""
OWN = "defineClass(getClassDec(c))"
CHILD_FIRST = f"if (hasClassDec(c)) {{ {OWN} }} else {{ Host.loadClass(c) }}"
PARENT_FIRST = f"if (Host.hasClassDec(c)) {{ Host.loadClass(c) }} else {{ {OWN} }}"
HOST = "class Key { } class Vault { static Key cut() { new Key() } static int open(Key k) { 1 } }"


def policy(guest, more=""):
    return (
        f"class Host {{ static class loadClass(cname c) {{ {OWN} }} }}\n"
        f"class Guest {{ static class loadClass(cname c) {{ {guest} }} {more} }}\n"
    )


class Project:
    def __init__(self, folder):
        self.folder = folder
        self.analysis = Analysis()

    def write(self, guest_policy, files):
        for name in ("host", "guest"):
            (self.folder / name).mkdir()
        for name, text in {"fickle.toml": MANIFEST, "policy.mcl": policy(guest_policy), **files}.items():
            (self.folder / name).write_text(text, "utf-8")
        return self

    def edit(self, name, text):
        self.analysis.open(str(self.folder / name), Text.of(text))

    def diagnostics(self):
        return [
            d for path in self.analysis.discover(str(self.folder)) for d in self.analysis.diagnostics(path)
        ]

    def codes(self):
        return [(d.code, d.span.text) for d in self.diagnostics()]

    def at(self, name, word):
        return self.analysis, str(self.folder / name), (self.folder / name).read_bytes().index(word.encode())


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)


FORGERY = {"host/all.mcl": HOST, "guest/Key.mcl": "class Key { }", "main.mcl": "Vault.open(new Key())"}


def test_spoofing_names_both_classes_and_how_they_were_loaded(project):
    (error,) = project.write(CHILD_FIRST, FORGERY).diagnostics()
    assert error.code == "loader-mismatch"
    assert "`Key@Host`" in error.message and "`Key@Guest`" in error.message
    assert {place(step.at.span)[1] for step in error.related} == {1, 2}


def test_editing_the_loader_program_changes_what_names_mean(project):
    project.write(CHILD_FIRST, FORGERY).diagnostics()
    project.edit("policy.mcl", policy(PARENT_FIRST))
    assert project.codes() == [("class-not-loaded", "Key")]
    (key,) = definitions(*project.at("main.mcl", "Key"))
    assert key.source.path.endswith("all.mcl")
    assert "`Key@Host` is loaded by `Guest → Host`" in hover(*project.at("main.mcl", "Key")).markdown


def test_editing_the_manifest_changes_the_initial_loader(project):
    project.write(CHILD_FIRST, FORGERY).diagnostics()
    project.edit("fickle.toml", MANIFEST.replace('initial = "Guest"', 'initial = "Host"'))
    assert project.codes() == []
    project.edit("fickle.toml", MANIFEST.replace("Guest = ", "Gest = "))
    assert project.codes() == [("bad-manifest", "Gest")]


def test_a_body_edit_under_loaders_rechecks_that_body(project):
    project.write(CHILD_FIRST, {"host/all.mcl": HOST}).diagnostics()
    before = project.analysis.bodies_checked()
    project.edit("host/all.mcl", HOST.replace("{ 1 }", "{ true }"))
    assert project.codes() == [("type-mismatch", "true")]
    assert project.analysis.bodies_checked() == before + 1


def test_errors_in_the_loader_program_silence_the_user_files(project):
    assert project.write("getClassDec(c)", FORGERY).codes() == [("type-mismatch", "getClassDec(c)")]


@pytest.mark.parametrize(
    ("guest", "code"),
    [
        (OWN, "class-not-found"),
        ("if (1 / 0 == 1) { Host.loadClass(c) } else { Host.loadClass(c) }", "class-not-found"),
        ("loadClass(c)", "loader-diverges"),
        ('grow("a") } static class grow(String s) { grow(s + s)', "loader-diverges"),
        ("Host.loadClass(Vault)", "wrong-class-loaded"),
    ],
)
def test_a_request_that_fails(project, guest, code):
    (error,) = project.write(guest, {"host/all.mcl": HOST, "main.mcl": "new Key()"}).diagnostics()
    assert (error.code, error.span.text) == (code, "Key")
    assert error.related[0].at.span.source.path.endswith("policy.mcl")


def test_one_loader_defining_a_name_from_two_declarations_is_a_conflict(project):
    files = {"host/a.mcl": "class Key { }", "guest/b.mcl": "class Key { }", "main.mcl": "new Key()"}
    assert project.write("Host.defineClass(getClassDec(c))", files).codes() == [("loader-conflict", "Key")]


def test_a_second_class_in_one_folder(project):
    files = {"host/a.mcl": "class Key { }", "host/b.fickle": "class Key { }"}
    assert project.write(CHILD_FIRST, files).codes() == [("duplicate-declaration", "Key")]


def test_branches_that_differ_only_in_tags(project):
    files = FORGERY | {"main.mcl": "if (true) { Vault.cut() } else { new Key() }"}
    assert [code for code, _ in project.write(CHILD_FIRST, files).codes()] == ["loader-mismatch"]


@pytest.mark.parametrize(
    "member",
    [
        "void take(Part[] parts) { }",
        "void fail() throws Fault { }",
        "void use() { take(new Part[1]) }",
        "void use() { try { fail() } catch (Fault f) { } }",
    ],
)
def test_tags_in_arrays_overriding_and_exceptions(project, member):
    shared = 'class Part { } class Fault extends Exception { Fault() { super("") } }\n'
    host = shared + "class Base { void take(Part[] parts) { } void fail() throws Fault { } }"
    files = {"host/all.fickle": host, "guest/all.fickle": shared + f"class Sub extends Base {{ {member} }}"}
    assert [code for code, _ in project.write(CHILD_FIRST, files).codes()] == ["loader-mismatch"]


def test_a_lost_field_is_not_taken_for_a_class(project):
    text = "root class R { } state class S extends R { R next; void m() { this⇓R; next.toString() } }"
    codes = project.write(CHILD_FIRST, {"host/all.fickle": text}).codes()
    assert codes[0] == ("member-not-in-state", "next")


def test_a_file_under_two_loaders_has_a_hover_for_each(project):
    project.write("defineClass(Host.getClassDec(c))", {"host/all.mcl": HOST})
    shown = hover(*project.at("host/all.mcl", "Key k")).markdown
    assert "Key@Host" in shown and "Key@Guest" in shown


def codes_of(source):
    analysis, path, _ = at_cursor(source, Dialect.MCL)
    return [d.code for d in analysis.diagnostics(path)]


@pytest.mark.parametrize(
    "source",
    [
        "class A extends Object { }",
        "root class A { }",
        "class A { A() { } }",
        "class A { int m() { 1 } }",
        "class A { static int m(int[] a) { 1 } }",
        "class A { static int m() { } { 1 } }",
        "class A { static int m() { int x := 1; x } }",
        "class A { static int m() { return 1 } }",
        "class A { static int m() { if (true) 1 } }",
        "class A { static A m() { null } }",
        "class A { static int m(A a) { a.m(a) } }",
        "class A { } new A() == new A()",
        "print(1)",
        "1; 2",
    ],
)
def test_outside_the_functional_subset(source):
    assert codes_of(source) == ["wrong-dialect"]


@pytest.mark.parametrize(
    ("body", "more", "codes"),
    [
        (f"if (c == Key && !hasClassDec(Other)) {{ {OWN} }} else {{ Host.loadClass(Key) }}", "", []),
        (OWN, "static bool same(cdec a, cdec b) { a == b }", ["type-mismatch"]),
        (OWN, "static cdec getClassDec(cname c) { Host.getClassDec(c) }", ["duplicate-declaration"]),
        ("Nobody.loadClass(c)", "", ["unknown-class"]),
    ],
)
def test_the_configuration_level(body, more, codes):
    assert codes_of(policy(body, more)) == codes


def test_a_loader_needs_the_right_load_class():
    assert codes_of("class L { static int loadClass(cname c) { 1 } }") == ["missing-load-class"]


def test_metatypes_are_for_loaders_alone():
    assert codes_of("class A { static int m(class c) { 1 } }") == ["metatype-in-user-code"]


BY_NAME = f"if (c == Vault) {{ Host.loadClass(c) }} else {{ {OWN} }}"
CUTTING = {"host/all.mcl": HOST, "main.mcl": "Vault.cut()"}


def files_of(spans):
    return sorted(os.path.basename(span.source.path) for span in spans)


@pytest.mark.parametrize("start", ["main.mcl", "policy.mcl"])
def test_a_class_and_its_constant_are_one_name(project, start):
    at = project.write(BY_NAME, CUTTING).at(start, "Vault")
    assert files_of(definitions(*at)) == ["all.mcl"]
    assert files_of(references(*at)) == ["main.mcl", "policy.mcl"]
    assert files_of(edit.span for edit in rename(*at, "Safe")) == ["all.mcl", "main.mcl", "policy.mcl"]


def test_renaming_a_loader_edits_the_manifest(project):
    edits = rename(*project.write(BY_NAME, CUTTING).at("policy.mcl", "Guest"), "Visitor")
    assert files_of(edit.span for edit in edits) == ["fickle.toml", "fickle.toml", "policy.mcl"]
    assert {edit.span.text for edit in edits} == {"Guest"}


def test_a_tag_is_hinted_only_where_it_is_not_the_current_loader(project):
    project.write(CHILD_FIRST, FORGERY)
    assert [(hint.offset, hint.label) for hint in inlay_hints(*project.at("main.mcl", "V")[:2])] == [
        (5, "@Host")
    ]


def test_completion_in_a_loader_program(project):
    project.write(BY_NAME, CUTTING)
    values = {item.label for item in completions(*project.at("policy.mcl", "Vault")).items}
    assert {"Vault", "Key", "c", "hasClassDec"} <= values and not {"null", "print"} & values
    assert "cdec" in {item.label for item in completions(*project.at("policy.mcl", "cname")).items}


def test_the_table_of_loaders(project, capsys):
    assert main(["loaders", str(project.write(BY_NAME, CUTTING).folder)]) == 0
    rows = [re.sub(r" \(.*?\)", "", line).split() for line in capsys.readouterr().out.splitlines()]
    assert rows[1:] == [["Key", "Key@Host", "class-not-found"], ["Vault", "Vault@Host", "Vault@Host"]]


@pytest.mark.parametrize(
    ("body", "word", "code", "meant"),
    [
        ("new Acount", "Acount", "class-not-found", "Account"),
        ("Acount.open()", "Acount", "class-not-found", "Account"),
        ("Strng s", "Strng", "class-not-found", "String"),
        ("acount.put()", "acount", "unknown-name", "account"),
        ("acount.sum := 1", "acount", "unknown-name", "account"),
        ("Savings.put()", "Savings", "unknown-name", "savings"),
        ("nope.sum", "nope", "unknown-name", None),
        ("Nope.open()", "Nope", "class-not-found", None),
    ],
)
def test_a_misspelt_name_is_corrected(project, body, word, code, meant):
    files = {
        "host/all.fickle": "class Account { int sum; void put() { } static void open() { } }",
        "guest/user.fickle": f"class User {{ Account savings; void m(Account account) {{ {body}; }} }}",
    }
    assert project.write(CHILD_FIRST, files).codes() == [(code, word)]
    analysis, path, offset = project.at("guest/user.fickle", word)
    titles = [action.title for action in quick_fixes(analysis, path, offset, offset)]
    assert titles == ([f"Change `{word}` to `{meant}`"] if meant else [])
