"""What is said under loaders names the right loader, and asks for nothing that cannot be written."""

import pytest
from fickle.ide.features.hover import hover
from fickle.project.analysis import Analysis

OWN = "defineClass(getClassDec(c))"


@pytest.fixture
def check(tmp_path):
    def run(loaders, main, **folders):
        policy = [
            f"class {name} {{ static class loadClass(cname c) {{ {loaders[name]} }} }}" for name in loaders
        ]
        manifest = ["[loaders]", 'program = "policy.mcl"', 'initial = "App"', "[loaders.folders]"]
        for name, text in folders.items():
            manifest.append(f'{name} = ["{name}"]')
            (tmp_path / name).mkdir()
            (tmp_path / name / "all.fickle").write_text(text, "utf-8")
        files = {"policy.mcl": "\n".join(policy), "fickle.toml": "\n".join(manifest), "main.fickle": main}
        for name, text in files.items():
            (tmp_path / name).write_text(text, "utf-8")
        run.analysis, run.main = Analysis(), str(tmp_path / "main.fickle")
        paths = sorted(run.analysis.group(run.main).paths)
        found = [one for path in paths for one in run.analysis.diagnostics(path)]
        return [(str(one.code), " ".join([one.message, *one.notes])) for one in found]

    return run


def asks(**routes):
    tests = "".join(f"if (c == {name}) {{ {to}.loadClass(c) }} else " for name, to in routes.items())
    return f"{tests}{{ {OWN} }}"


def test_a_chain_starts_at_the_loader_whose_signature_it_is(check):
    loaders = {
        "App": asks(Logger="Log2", Route="Camel"),
        "Camel": asks(Logger="Log1"),
        "Log1": OWN,
        "Log2": OWN,
    }
    logger, main = "class Logger { }", "Logger l := Route.log();"
    route = "class Route { static Logger log() { new Logger } }"
    [(code, text)] = check(loaders, main, Camel=route, Log1=logger, Log2=logger)
    assert code == "loader-mismatch" and "`Camel → Log1`" in text and "`App → Log2`" in text
    assert "`Camel → Log1`" in hover(check.analysis, check.main, main.index("log(")).markdown


@pytest.mark.parametrize(
    ("host", "member", "code"),
    [
        (
            "root class R { void go() { this⇓R } } class H { static void f() { (new R).go() } }",
            "{}",
            "effect-exceeded",
        ),
        (
            'class R extends Exception { R() { super("") } } class H { static void f() throws R { } }',
            "",
            "unhandled-exception",
        ),
    ],
)
def test_a_twin_is_not_asked_for_by_a_name_that_means_another(check, host, member, code):
    app = f"root class R {{ }} class A {{ void m() {member} {{ H.f() }} }}"
    [(found, text)] = check({"App": asks(H="Host"), "Host": OWN}, "", App=app, Host=host)
    assert found == code and "Here `R` means `R@App`, a different class from `R@Host`" in text
    assert "Add" not in text and "throws R" not in text


@pytest.mark.parametrize("use", ["secret", "tell()"])
def test_the_twin_that_has_a_member_is_named(check, use):
    app, host = (
        "class R { int secret; void tell() { } }",
        "class R { } class RR { static R getR() { new R } }",
    )
    [(code, text)] = check({"App": asks(RR="Host"), "Host": OWN}, f"RR.getR().{use};", App=app, Host=host)
    assert code == "unknown-member" and "though `R@App` has" in text


def test_the_loader_that_has_a_class_is_named(check):
    def after(parent):
        return f"if ({parent}.hasClassDec(c)) {{ {parent}.loadClass(c) }} else {{ {OWN} }}"

    loaders = {"App": after("Common"), "Common": after("Boot"), "Boot": OWN}
    [(_, text)] = check(loaders, "new List;", Boot="class List { }")
    assert "a folder of `Boot`, which is never asked" in text and "own folders" in text


@pytest.mark.parametrize(
    ("above", "throws", "codes"),
    [
        ("RuntimeException", "", ["catch-misses-twin"]),
        ("Exception", "", []),
        ("Exception", "throws Oops", ["catch-misses-twin"]),
    ],
)
def test_a_handler_for_the_wrong_twin(check, above, throws, codes):
    oops = f'class Oops extends {above} {{ Oops() {{ super("x") }} }}'
    app = oops + "class A { void m() throws Exception { try { H.f() } catch (Oops e) { } } }"
    host = f"{oops} class H {{ static void f() {throws} {{ }} }}"
    assert [code for code, _ in check({"App": asks(H="Host"), "Host": OWN}, "", App=app, Host=host)] == codes
