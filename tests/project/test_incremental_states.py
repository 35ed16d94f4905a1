"""StateJ's analysis of states is kept between edits, and still equals a new one."""

import random

import pytest
from fickle.ide.features.hover import hover
from fickle.project.analysis import Analysis
from fickle.source.text import Text

HEADERS = {
    "A": ["state class A", "state class A extends K", "class A"],
    "B": ["state class B extends A", "state class B", "state class B extends C"],
    "C": ["state class C", "state class C extends B"],
    "K": ["class K", "state class K"],
}
PLACES = ["", "S", "T", "U"]


def statement(rng, depth=0):
    pick = rng.choice
    if depth > 1 or rng.random() < 0.7:
        call = f"{pick(['', '', 'super.', 'a.', 'c.', 'k.'])}{pick('mn')}(a, c, k)"
        move = pick(["this!!S", "this!!T(1)", "this!!U"])
        return pick([call, call, call, move, move, "x = 1", "print(x)", "return", f"new {pick('ABCK')}()"])
    one, other = statement(rng, depth + 1), statement(rng, depth + 1)
    forms = [
        f"if (a == null) {{ {one} }} else {{ {other} }}",
        f"while ({pick(['true', 'a == null'])}) {{ {one}; {pick([other, 'break'])} }}",
        f"try {{ {one} }} catch (Exception e) {{ {other} }}",
        f"if (a == null) {{ {one}; throw new Exception() }}",
    ]
    return pick(forms)


def mutate(rng, name, cls):
    choice, bodies = rng.random(), cls["bodies"]
    key = rng.choice(sorted(bodies)) if bodies else None
    if choice < 0.05:
        cls["header"] = rng.choice(HEADERS[name])
    elif choice < 0.1:
        bodies.pop(key, None)
    elif choice < 0.2 or key is None:
        place = "" if name == "K" else rng.choice(PLACES)
        bodies[place, rng.choice("mn" if place else f"mn{name}")] = [statement(rng)]
    elif choice < 0.35:
        bodies[key].insert(0, rng.choice(["print(x)", "x = 2", "1 +", "if (1 > 0) { x = 3 }"]))
    else:
        bodies[key] = [statement(rng), *rng.sample(bodies[key], rng.randrange(2))]


def text(name, cls):
    blocks = {}
    for (place, method), body in sorted(cls["bodies"].items()):
        head = f"{name}() {{ A a; C c; K k;" if method == name else f"void {method}(A a, C c, K k) {{"
        blocks[place] = blocks.get(place, "") + f"  {head} {'; '.join(body)}; this; }}\n"
    plain = blocks.pop("", "")
    states = [
        f"  state {place.replace('T', 'T(int x)')} {{\n{block}  }}\n" for place, block in blocks.items()
    ]
    return f"{cls['header']} {{\n{plain}{''.join(states)}}}\n"


def answers(analysis, files, asked):
    for path, content in files.items():
        analysis.open(path, Text.of(content))
    found = {}
    for path in asked:
        ends = [at for at in range(len(files[path])) if files[path].startswith("this;", at)]
        found[path] = [
            (d.code, d.span[1:], d.message, [(r.at.span[1:], r.message) for r in d.related])
            for d in analysis.diagnostics(path)
        ] + [shown and shown.markdown for shown in (hover(analysis, path, at) for at in ends)]
    return found


@pytest.mark.parametrize("seed", range(5))
def test_incremental_equals_fresh(seed, tmp_path):
    rng = random.Random(seed)
    (tmp_path / "fickle.toml").write_text("")
    classes = {name: {"header": headers[0], "bodies": {}} for name, headers in HEADERS.items()}
    for name, cls in classes.items():
        for place in [""] if name == "K" else PLACES:
            cls["bodies"][place, rng.choice("mn")] = [statement(rng), statement(rng)]
    analysis, different_answers = Analysis(), set()
    for _ in range(30):
        for name in rng.sample(sorted(classes), rng.choice([1, 1, 2])):
            mutate(rng, name, classes[name])
        files = {
            str(tmp_path / f"{names}.statej"): "".join(text(name, classes[name]) for name in names)
            for names in ("AK", "B", "C")
        }
        asked = rng.sample(sorted(files), rng.choice([1, 3]))
        found = answers(analysis, files, asked)
        assert found == answers(Analysis(), files, asked[::-1]), files
        different_answers.update(map(str, found.values()))
    assert len(different_answers) > 10


MODULES = {
    "statej": "state class C@ { C^ c; state S { int m() { c.m(); this!!T; 10@ } }"
    " state T { int m() { this!!S; 1 } } }",
    "fickle": "class C@ { C^ c; int m() { c.m(); 10@ } }",
    "mcl": "class C@ { static int m() { C^.m() + 10@ } }",
}
LOADERS = '[loaders]\nprogram = "loaders.mcl"\ninitial = "App"\n[loaders.folders]\nApp = ["app"]\n'
LOADER = "class App { static class loadClass(cname c) { defineClass(getClassDec(c)) } }"


@pytest.mark.parametrize("one_file", [True, False])
@pytest.mark.parametrize(("dialect", "manifest"), [*[(dialect, "") for dialect in MODULES], ("mcl", LOADERS)])
def test_a_keystroke_costs_one_body_and_one_class(dialect, manifest, one_file, tmp_path):
    (tmp_path / "fickle.toml").write_text(manifest)
    (tmp_path / "app").mkdir()
    if manifest:
        (tmp_path / "loaders.mcl").write_text(LOADER)
    modules = [MODULES[dialect].replace("@", str(i)).replace("^", str(max(0, i - 1))) for i in range(20)]
    texts = ["\n".join(modules)] if one_file else modules
    paths = [str(tmp_path / "app" / f"m{i}.{dialect}") for i in range(len(texts))]
    analysis = Analysis()

    def counts(typed):
        for path, content in zip(paths, texts, strict=True):
            analysis.open(path, Text.of(content.replace("105", typed)))
        codes = [found.code for path in paths for found in analysis.diagnostics(path)]
        program = analysis.views(paths[0])[0].program
        return codes, (program.bodies_checked, program.classes_gathered, program.states.runs_followed)

    codes, before = counts("105")
    assert codes == []
    codes, after = counts("1 + true")
    assert codes == ["type-mismatch"]
    runs = 2 if dialect == "statej" else 0  # The body, and the default constructor.
    assert [new - old for new, old in zip(after, before, strict=True)] == [1, 1, runs]
