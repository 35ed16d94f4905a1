"""Names of random programs are renamed onto names in use. Whatever is not refused must run as before."""

import random
import re

import pytest
from editing import apply
from fickle.ide.documents import document
from fickle.ide.programs import RefusedError, RunOptions, open_program
from fickle.project.analysis import Analysis
from fickle.source.dialect import dialect_of
from fickle.source.text import Text, encode
from random_programs import fickle_program, loader_project, mcl_program, statej_family, statej_program
from random_sharing import well_typed

SPECIAL = ["run", "print", "loadClass", "hasClassDec", "defineClass", "length", "getMessage", "Main", "fresh"]
PROJECTS = {
    "fickle": lambda seed: {"main.fickle": fickle_program(seed)},
    "statej": lambda seed: {"main.statej": statej_program(seed)},
    "statej-family": lambda seed: {"main.statej": statej_family(seed)},
    "mcl": lambda seed: {"main.mcl": mcl_program(seed)},
    "loaders": loader_project,
    "sharing": lambda seed: {"main.sharing": str(well_typed(seed).file.text)},
}


def behaviour(analysis, path):
    lines = []
    halt = open_program(analysis, path).run(lines.append, RunOptions(max_steps=5000))
    return lines, halt and halt.verdict


def blurred(run, *names):
    """A run prints the names of classes and of `.sharing` fields, so the two names count as one."""
    lines = [re.sub(rf"\b({'|'.join(names)})\b", "_", line) for line in run[0]]
    return (renumbered(lines) if lines and lines[0].startswith("#1 ") else lines), run[1]


def renumbered(heap):
    """A `.sharing` heap is numbered in the order of its fields' names, which a rename changes."""
    objects = {line.split()[0]: (line.split()[1], re.findall(r"(\w+) = (#?\w+)", line)) for line in heap}
    order, found = ["null", "#1"], []
    while len(found) + 1 < len(order):
        entity, fields = objects[order[len(found) + 1]]
        order += dict.fromkeys(value for _, value in sorted(fields) if value not in order)
        found.append((entity, [(name, order.index(value)) for name, value in sorted(fields)]))
    return found


@pytest.mark.parametrize("seed", [0, 7])
@pytest.mark.parametrize("kind", PROJECTS)
def test_a_rename_is_refused_or_changes_no_run(tmp_path, kind, seed):
    rng, analysis = random.Random(seed), Analysis()
    texts = {str(tmp_path / name): text for name, text in PROJECTS[kind](seed).items()}
    for path, text in texts.items():
        (tmp_path / path).parent.mkdir(exist_ok=True)
        (tmp_path / path).write_bytes(encode(text))
    main = next(iter(texts))
    analysis.open(main, Text.of(texts[main]), dialect_of(main))
    before, places, accepted = behaviour(analysis, main), {}, 0
    for path in [path for path in texts if not path.endswith(".toml")]:
        for word in re.finditer(rb"[A-Za-z]\w*", encode(texts[path])):
            try:
                document(analysis, path).prepare_rename(word.start())
            except RefusedError:
                continue
            places.setdefault(word[0].decode(), []).append((path, word.start()))
    for old in [*places] * 2:
        path, offset = rng.choice(places[old])
        alike = [name for name in places if name != old and name[0].isupper() == old[0].isupper()]
        new = rng.choice(rng.choice([alike, alike, [*places], SPECIAL]) or SPECIAL)
        try:
            edits = document(analysis, path).rename(offset, new)
        except RefusedError:
            continue
        accepted += 1
        changed = apply(analysis, edits)
        assert blurred(behaviour(analysis, main), old, new) == blurred(before, old, new), (old, new, changed)
        for path in changed:
            analysis.open(path, Text.of(texts[path]))
    assert accepted
