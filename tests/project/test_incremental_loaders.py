"""Under loaders, classes come and go without the others being checked again."""

import random

import pytest
from fickle.project.analysis import Analysis
from fickle.source.text import Text

MANIFEST = """\
[loaders]
program = "loaders.mcl"
initial = "Guest"
[loaders.folders]
Host = ["host"]
Guest = ["guest"]
"""
OWN = "defineClass(getClassDec(c))"
POLICIES = [
    f"if (Host.hasClassDec(c)) {{ Host.loadClass(c) }} else {{ {OWN} }}",
    f"if (hasClassDec(c)) {{ {OWN} }} else {{ Host.loadClass(c) }}",
    f"if (hasClassDec(Lamp)) {{ {OWN} }} else {{ Host.loadClass(c) }}",
]
NAMES = ["Lamp", "Lamb", "Ramp", "Door", "Doer", "Gate"]


def project(folder, policy):
    (folder / "fickle.toml").write_text(MANIFEST)
    loaders = {"Host": OWN, "Guest": policy}
    (folder / "loaders.mcl").write_text(
        "".join(
            f"class {name} {{ static class loadClass(cname c) {{ {e} }} }}" for name, e in loaders.items()
        )
    )
    for name in "host", "guest":
        (folder / name).mkdir()
    return [str(folder / f"{name}.fickle") for name in ("host/a", "guest/a", "guest/b", "main")]


def answers(analysis, files):
    for path, classes in files.items():
        analysis.open(path, Text.of("\n".join(classes)))
    return [
        (path, d.code, d.span[1:], d.message, d.notes, [r.message for r in d.related])
        for path in files
        for d in analysis.diagnostics(path)
    ]


@pytest.mark.parametrize("seed", range(6))
def test_incremental_equals_fresh(seed, tmp_path):
    rng, analysis = random.Random(seed), Analysis()
    files = {path: [] for path in project(tmp_path, POLICIES[seed % 3])}
    codes = set()
    for _ in range(40):
        classes = files[rng.choice(sorted(files))]
        name, above, result, other = rng.choices(NAMES, k=4)
        header = f"class {name}{rng.choice(['', '', f' extends {above}'])}"
        if classes and rng.random() < 0.6:
            classes.pop(rng.randrange(len(classes)))
        if rng.random() < 0.6:
            classes.append(f"{header} {{ {result} m() {{ (new {other}).m() }} }}")
        found = answers(analysis, files)
        assert found == answers(Analysis(), files), files
        codes |= {code for _, code, *_ in found}
    assert len(codes) > 1


def test_a_new_class_checks_only_itself_and_who_named_it(tmp_path):
    host, guest, *_ = project(tmp_path, POLICIES[0])
    files = {host: [f"class C{i} {{ int m() {{ 1 }} }}" for i in range(20)]}
    files[guest] = ["class User { int m() { (new Late).m() } }"]
    analysis = Analysis()
    assert answers(analysis, files)
    before = analysis.bodies_checked()
    files[host].append("class Late { int m() { 2 } }")
    assert answers(analysis, files) == []
    assert analysis.bodies_checked() - before == 2
