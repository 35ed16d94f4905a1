"""On seeded random programs: an edit adds no error unannounced, and trying it out leaves no trace."""

import random
import re
from collections import Counter

import pytest
from editing import apply, errors
from fickle.ide.features.actions import quick_fixes, refactorings
from fickle.ide.features.rename import rename
from fickle.ide.records import RefusedError
from fickle.project.analysis import Analysis
from fickle.source.text import Text

SEEDS = range(20)
NAMES = ["load", "count", "p", "x", "m0", "m1", "Pump", "On", "Jam", "print", "fresh", "state"]
SIGNATURE_CODES = {"effect-exceeded", "override-effect", "missing-receive-effect", "unhandled-exception"}


def annotation(rng):
    levels = {root: rng.randrange(3) for root in ("Pump", "Valve")}
    phi, psi = (", ".join(root for root in levels if levels[root] == level) for level in (2, 1))
    return rng.choice(["", "", f"{{{phi}}}", f"<{{{phi}}}, {{{psi} /* note */}}>", f"⟨{{{phi}}}, {{{psi}}}⟩"])


def methods(rng, own_statements):
    statements = [
        "p.m0(p)",
        "p.m1(p)",
        "new Valve.turn()",
        "int x := p.load",
        "print(p.lod)",
        *own_statements,
    ]
    statements += ["if (p == null) { throw new Jam }", "{ On wrong := null }"]
    return "\n".join(
        f"  void {name}(Pump p) {annotation(rng)} {{ {'; '.join(rng.sample(statements, 2))}; // note\n  }}"
        for name in ("m0", "m1")
        if rng.random() < 0.85
    )


def program(rng):
    files = {
        "roots": f"""abstract root class Pump {{ int load;
  abstract void m0(Pump p) {annotation(rng)}; void m1(Pump p) {annotation(rng)} {{ }} }}
root class Valve {{ void turn() {{ this!!Valve }} }}
class Jam extends Exception {{ Jam() {{ super("") }} }}""",
        "states": f"""state class On extends Pump {{ int count;\n{methods(rng, ["this⇓Off", "count++"])}\n}}
state class Off extends Pump {{\n{methods(rng, ["this⇓On; count := load"])}\n}}""",
        "users": f"class Plant {{\n{methods(rng, ['m0(p)'])}\n}}\nnew Plant",
    }
    newline = rng.choice(["\n", "\r\n"])
    return {name: text.replace("\n", newline) for name, text in files.items()}


def opened(texts):
    analysis = Analysis()
    for path, text in texts.items():
        analysis.open(path, Text.of(text))
    return analysis


def texts_of(folder, rng):
    return {str(folder / f"{name}.fickle"): text for name, text in program(rng).items()}


def outcome(texts, edits):
    """The texts and errors afterwards, found by an analysis that has tried nothing out."""
    after = {**texts, **apply(Analysis(), edits)}
    return after, Counter(errors(opened(after), next(iter(texts))))


def report(analysis, texts):
    return [(one.span[1:], one.message) for path in texts for one in analysis.diagnostics(path)]


@pytest.mark.parametrize("seed", SEEDS)
def test_fixes_and_actions(seed, tmp_path):
    texts = texts_of(tmp_path, random.Random(seed))
    analysis = opened(texts)
    before, actions = Counter(errors(analysis, next(iter(texts)))), []
    for path, text in texts.items():
        actions += quick_fixes(analysis, path, 0, len(text.encode()))
        for header in re.finditer(rb"void m", text.encode()):
            actions += refactorings(analysis, path, header.end())
    assert any(action.fixes for action in actions)
    for action in actions:
        after, found = outcome(texts, action.edits)
        added = found - before
        assert added.total() <= action.new_errors, action.title
        assert not (action.is_preferred and added), action.title
        assert not added.keys() & {*SIGNATURE_CODES, "syntax-error"}, action.title
        if action.is_preferred and action.fixes.code != "effect-too-wide":
            assert found[action.fixes.code] < before[action.fixes.code], action.title
        for path, text in after.items():
            assert text.count("note") == texts[path].count("note")
            assert text.count("\r\n") == (text.count("\n") if "\r" in texts[path] else 0)
    assert report(analysis, texts) == report(opened(texts), texts)


@pytest.mark.parametrize("seed", SEEDS)
def test_renames(seed, tmp_path):
    rng = random.Random(seed)
    texts = texts_of(tmp_path, rng)
    analysis = opened(texts)
    before, done = Counter(errors(analysis, next(iter(texts)))), 0
    words = rb"\b(?:load|count|p|x|m0|m1|Pump|Valve|On|Off|Jam|turn)\b"
    places = [
        (path, word.start()) for path, text in texts.items() for word in re.finditer(words, text.encode())
    ]
    for path, offset in rng.sample(places, 15):
        try:
            edits = rename(analysis, path, offset, rng.choice(NAMES))
        except RefusedError:
            continue
        done += 1
        assert not outcome(texts, edits)[1] - before
    assert done
    assert report(analysis, texts) == report(opened(texts), texts)
