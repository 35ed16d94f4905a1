"""Whatever happens to buffers, files, folders and manifests, the answers are those of a new analysis."""

import random
import shutil

import pytest
from fickle.ide.features.hover import hover
from fickle.ide.features.sharing.hover import hover as sharing_hover
from fickle.project.analysis import Analysis
from fickle.source.text import Text
from fickle.syntax.tokens import scan

LOADERS = """class Lib { static class loadClass(cname c) { defineClass(getClassDec(c)) } }
class App { static class loadClass(cname c) {
  if (hasClassDec(c)) defineClass(getClassDec(c)); else Lib.loadClass(c) } }"""
UNDER_LOADERS = (
    '[loaders]\nprogram = "loaders.mcl"\ninitial = "App"\n[loaders.folders]\nApp = ["."]\nLib = ["lib"]'
)
PIECES = {
    "fickle": [
        "root class R { int n; void go() { this⇓S } }",
        "root class R { void go() { } }",
        "state class S extends R { int s; int m(R r) { r.go(); s } }",
        "class K { R r; void m() <{}, {R}> { r.go() } }",
        "R r := new S; r.n; new K;",
    ],
    "statej": [
        "state class L { state A { void go() { this!!B(1) } } state B(int n) { } }",
        "state class M extends L { state B(int n) { int m(L l) { l.go(); n } } }",
        "state class M extends L { state B(int n) { void go() { this!!A } } }",
        "new M().go();",
    ],
    "mcl": ["class U { static V m() { new V() } }", "class V { static int m(V v) { 1 } }", "V.m(U.m())"],
    "sharing": ["class A { B b; m() { b = new B } }", "class B { n() { hook() } }", "class B { }", "m();"],
    "toml": ["", 'sources = ["lib"]', 'exclude = ["lib/**"]', "sources = [", UNDER_LOADERS, UNDER_LOADERS],
}
FOLDERS = [".", ".", "lib", "lib", "lib/é x"]
NAMES = ["a.fickle", "b.fickle", "a.statej", "b.statej", "a.mcl", "loaders.mcl", "a.sharing", "fickle.toml"]


class Workspace:
    def __init__(self, root, seed):
        self.root, self.random, self.buffers, self.analysis = root, random.Random(seed), {}, Analysis()
        self.names = [*NAMES, *NAMES[seed % 4 * 2 :][:2] * 3, "fickle.toml"]

    def path(self):
        return self.root / self.random.choice(FOLDERS) / self.random.choice(self.names)

    def text(self, path):
        if path.name == "loaders.mcl" and self.random.random() < 0.9:
            return LOADERS
        return "\n".join(self.random.sample(PIECES[path.suffix[1:]], 1 if path.suffix == ".toml" else 2))

    def files(self):
        return sorted(path for path in self.root.rglob("*") if path.is_file())

    def show(self, path, text):
        self.buffers[path] = text
        self.analysis.open(str(path), Text.of(text))

    def open(self):
        path = self.path()
        self.show(path, self.text(path))

    def type(self):
        for path, text in self.random.sample(sorted(self.buffers.items()), bool(self.buffers)):
            at = self.random.randint(0, len(text))
            typed = self.random.choice(["", "", " ", "x", "{", "}", ";", "(", "/*", '"'])
            self.show(path, text[:at] + typed + text[at + (not typed) :])

    def close(self):
        for path in self.random.sample(sorted(self.buffers), bool(self.buffers)):
            del self.buffers[path]
            self.analysis.close(str(path))

    def write(self):
        path = self.path()
        path.parent.mkdir(parents=True, exist_ok=True)
        path.unlink(missing_ok=True)
        path.write_text(self.text(path), "utf-8")
        return [path]

    def delete(self):
        path = self.path()
        path.unlink(missing_ok=True)
        return [path]

    def rename(self):
        old, new = self.path(), self.path()
        if old.exists() and new.parent.exists():
            old.replace(new)
        return [old, new]

    def move_folder(self):
        old, new = self.random.sample([self.root / "lib", self.root / "old"], 2)
        shutil.rmtree(new, ignore_errors=True)
        if old.exists():
            old.rename(new)
        return [old, new]

    def change(self):
        actions = [self.open, self.type, self.type, self.close, self.delete, self.rename, self.move_folder]
        if changed := self.random.choice([*actions, *[self.write] * 5])():
            # With watcher events, or by polling.
            self.analysis.refresh(map(str, changed) if self.random.random() < 0.5 else None)

    def fresh(self):
        analysis = Analysis()
        for path, text in self.buffers.items():
            analysis.open(str(path), Text.of(text))
        return analysis


def answers(analysis, path):
    found = [
        (one.code, one.span[1:], one.message, [(step.at.source.path, step.at[1:]) for step in one.related])
        for one in analysis.diagnostics(path)
    ]
    source, program = analysis.source(path), analysis.sharing_program(path)
    words = [token.start for token in scan(source.text.data) if token.text.isalpha()] if source else []
    hovers = [sharing_hover(program, at) if program else hover(analysis, path, at) for at in words]
    return found, [one and one.markdown for one in hovers]


@pytest.mark.parametrize("seed", range(4))
def test_incremental_equals_fresh(seed, tmp_path):
    workspace, codes, hovers = Workspace(tmp_path, seed), set(), set()
    for _ in range(70):
        for _ in range(workspace.random.choice([1, 1, 4])):
            workspace.change()
        fresh = workspace.fresh()
        for path in sorted({*workspace.files(), *workspace.buffers, workspace.path()}):
            if workspace.random.random() < 0.6:
                diagnostics, shown = answers(workspace.analysis, str(path))
                assert (diagnostics, shown) == answers(fresh, str(path)), path
                codes |= {code for code, *_ in diagnostics}
                hovers.update(shown)
    assert len(codes) > 3 and len(hovers) > 20
