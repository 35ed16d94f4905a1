"""After any edits, every answer equals that of a new analysis of the same texts."""

import random

import pytest
from fickle.ide.features.hover import hover
from fickle.project.analysis import Analysis
from fickle.source.text import Text

CLASSES = ["R", "Q", "A", "B", "C", "K"]
USUAL = {"R": "root class R", "Q": "root class Q", "K": "class K"}
USUAL |= {"A": "state class A extends R", "B": "state class B extends R", "C": "state class C extends A"}
METHODS = ["m", "n", "p"]
FIELDS = ["f", "g"]


def statement(rng, depth=0):
    pick = rng.choice
    simple = [
        f"{pick(['', 'this.', 'r.', 'k.', 'super.'])}{pick(METHODS)}(r, k)",
        f"{pick(['', 'this.', 'r.', 'k.'])}{pick(METHODS)}(r, k)",
        f"this⇓{pick(CLASSES)}",
        f"{pick(FIELDS)} := 1",
        f"(new {pick(CLASSES)}).{pick(FIELDS)}",
        "r := this",
    ]
    if depth or rng.random() < 0.75:
        return pick(simple)
    one, other = statement(rng, 1), statement(rng, 1)
    return pick(
        [
            f"if (r == k) {one}; else {other}",
            f"while (r == k) {{ {one}; {other} }}",
            f"try {{ {one} }} catch (Exception e) {{ {other} }}",
            f"spawn({one})",
        ]
    )


def member(rng, owner):
    body = "; ".join(statement(rng) for _ in range(rng.randrange(3)))
    effect = rng.choice(["", "", "", "", "{R}", "{ }", "<{}, {R}>", "<{R}, {Q}>"])
    kind = rng.random()
    if kind < 0.2:
        return f"{rng.choice(['int', 'int', 'bool', 'private int'])} {rng.choice(FIELDS)};"
    if kind < 0.3:
        return f"{owner}() {effect} {{ R r; K k; {body} }}"
    return f"void {rng.choice(METHODS)}(R r, K k) {effect} {{ {body} }}"


def header(rng, name):
    if rng.random() < 0.6:
        return USUAL[name]
    kind = rng.choice(["", "root ", "state ", "abstract state "])
    return f"{kind}class {name} extends {rng.choice(CLASSES)}"


def mutate(rng, classes):
    cls = rng.choice(classes)
    choice = rng.random()
    if choice < 0.6 and cls["members"]:
        cls["members"][rng.randrange(len(cls["members"]))] = member(rng, cls["name"])
    elif choice < 0.7 and len(cls["members"]) < 5:
        cls["members"].insert(0, member(rng, cls["name"]))
    elif choice < 0.75:
        cls["members"] = cls["members"][1:]
    elif choice < 0.87:
        cls["header"] = header(rng, cls["name"])
    elif choice < 0.95:
        cls["files"] = rng.choice([[0], [1], [2], [0], [1], [], [0, 1], [1, 1]])
    else:
        rng.shuffle(classes)


def texts(classes):
    files = ["", "", "R r; K k; (new A).m(r, k); (new C).f;\n"]
    for cls in classes:
        for index in cls["files"]:
            files[index] += f"{cls['header']} {{\n  " + "\n  ".join(cls["members"]) + "\n}\n"
    return files


def place(span):
    return span.source.path, span.start, span.end


def answers(analysis, paths):
    found = {}
    for path in paths:
        diagnostics = [
            (d.code, place(d.span), d.message, d.notes, [(place(r.at.span), r.message) for r in d.related])
            for d in analysis.diagnostics(path)
        ]
        data = analysis.source(path).text.data
        names = [offset + 5 for offset in range(len(data)) if data.startswith(b"void ", offset)]
        found[path] = diagnostics, [hover(analysis, path, offset).markdown for offset in names]
    return found


def opened(paths, files, analysis=None):
    analysis = analysis or Analysis()
    for path, text in zip(paths, files, strict=True):
        analysis.open(path, Text.of(text))
    return analysis


@pytest.mark.parametrize("seed", range(10))
def test_incremental_equals_fresh(seed, tmp_path):
    rng = random.Random(seed)
    if seed % 2:
        (tmp_path / "fickle.toml").write_text("")
    paths = [str(tmp_path / f"{name}.fickle") for name in "abc"]
    classes = [
        {"name": name, "header": USUAL[name], "members": [member(rng, name) for _ in "123"], "files": [i % 3]}
        for i, name in enumerate(CLASSES)
    ]
    analysis = opened(paths, texts(classes))
    codes = set()
    for _ in range(40):
        for _ in range(rng.choice([1, 1, 3])):
            mutate(rng, classes)
        files = texts(classes)
        asked = rng.sample(paths, rng.choice([1, 3]))
        found = answers(opened(paths, files, analysis), asked)
        assert found == answers(opened(paths, files), asked[::-1]), files
        codes |= {code for diagnostics, _ in found.values() for code, *_ in diagnostics}
    assert len(codes) > 3
