"""Every printed step follows from its premises, as an independent checker finds."""

import random
import re
from pathlib import Path

import pytest
from cursors import at_cursor
from derivation_checker import steps_of, verify
from fickle.ide.documents import document
from fickle.project.analysis import Analysis
from fickle.source.codes import Severity
from fickle.source.dialect import Dialect
from random_clients import client_program
from random_joins import joining_program
from random_programs import fickle_program, loader_project, mcl_program, statej_program
from random_protocols import protocol_program
from random_sharing import well_typed

WRITERS = {
    "fickle": (fickle_program, Dialect.FICKLE),
    "clients": (client_program, Dialect.FICKLE),
    "join": (lambda seed: joining_program(2 * seed, "fickle"), Dialect.FICKLE),
    "protocols": (protocol_program, Dialect.FICKLE),
    "statej": (statej_program, Dialect.STATEJ),
    "mcl": (mcl_program, Dialect.MCL),
    "sharing": (lambda seed: str(well_typed(seed).file.text), Dialect.SHARING),
}
SEEDS = range(4)


def derivations(analysis, path):
    file = document(analysis, path)
    classes = re.findall(r"\b(?:class|object) ([A-Z]\w*)", str(file.text))
    has_main = file.body_name_at(len(file.text.data.rstrip()) - 1) == "main"
    return [file.derivation(name, "text") for name in [*classes, *["main"] * has_main]]


def of_random_program(kind, seed):
    write, dialect = WRITERS[kind]
    return derivations(*at_cursor(write(seed), dialect)[:2])


@pytest.mark.parametrize("kind", WRITERS)
def test_each_step_of_a_random_program_follows(kind):
    found = [one for seed in SEEDS for one in of_random_program(kind, seed)]
    assert len(found) > len(SEEDS)
    for derived in found:
        assert derived.holds and max(map(len, derived.text.splitlines())) <= 100
        verify(derived.data, kind == "sharing")


def test_each_step_under_loaders_follows(tmp_path):
    files = loader_project(1)
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        Path(tmp_path / name).write_text(text)
    file = document(Analysis(), str(tmp_path / "main.mcl"))
    for name in ("main", "P", "Q", "S"):
        derived = file.derivation(name, "text")
        assert "⊢[" in derived.text and "(★)" in derived.text
        verify(derived.data)


def _changes(step):
    """Each makes the step wrong: a formula and its new text."""
    conclusion = step["conclusion"]
    for pattern, new in [
        (r" : (?!bool)\S+( ‖|$)", r" : bool\1"),
        (r"‖ [PQS] ‖", "‖ T ‖"),
        (r"‖ ⟨\{\}, \{\}⟩", "‖ ⟨{T}, {}⟩"),
        (r"‖ ⟨\{\w+\}", "‖ ⟨{}"),
        (r"in \{.+\}$", "in {}"),
        (r" ⊣ \S+$", ""),
    ]:
        yield conclusion, re.sub(pattern, new, conclusion["text"])
    for one in step["conditions"]:
        if re.match(r"[MFE]\(|mtype|Γ|adds|R\(|attributes|\w+ <:|.*(receiver|∈ Γ)", one["text"]):
            yield one, "P ⊢ int ≤ int"
        if re.match(r".*( ≤ |@)", one["text"]):
            yield one, re.sub(r"([≤=]) [^\s,]+", r"\1 String", one["text"])


@pytest.mark.parametrize("kind", WRITERS)
def test_the_checker_refuses_a_step_that_was_tampered_with(kind):
    changes = [
        (derived.data, formula, text)
        for seed in (SEEDS if kind == "sharing" else [1])
        for derived in of_random_program(kind, seed)
        for root in derived.data["roots"]
        for step in steps_of(root)
        if step["rule"] not in ("mdec", "cdec", "method", "field" if kind == "sharing" else "")
        for formula, text in _changes(step)
        if text != formula["text"] and not (kind == "sharing" and step["rule"] == "call")
    ]
    assert len(changes) > 10
    for data, formula, text in random.Random(0).sample(changes, min(40, len(changes))):
        was, formula["text"] = formula["text"], text
        with pytest.raises(AssertionError, match="does not follow"):
            verify(data, kind == "sharing")
        formula["text"] = was
    for data in {id(data): data for data, _, _ in changes}.values():
        verify(data, kind == "sharing")


@pytest.mark.parametrize("kind", ["fickle", "clients", "statej"])
def test_a_derivation_has_exactly_the_errors_that_checking_reports(kind):
    write, dialect = WRITERS[kind]
    source, rng = write(0), random.Random(0)
    words = list(re.finditer(r"(?<=[(= ])[a-z](?=[;),])", source))
    for word in sorted(rng.sample(words, 12), key=lambda one: -one.start()):
        source = source[: word.start()] + rng.choice(["u", "q", "lost"]) + source[word.end() :]
    analysis, path, _ = at_cursor(source, dialect)
    reported = {
        f"{one.code}: {one.message}" for one in analysis.diagnostics(path) if one.severity is Severity.ERROR
    }
    steps = [
        step for one in derivations(analysis, path) for root in one.data["roots"] for step in steps_of(root)
    ]
    shown = {one["text"] for step in steps for one in step["conditions"] if not one["holds"]}
    assert reported and shown - {"its type is unknown, because of an error elsewhere"} == reported


def test_a_deep_derivation_stays_within_the_margin_and_cuts_no_term():
    analysis, path, _ = at_cursor(" + ".join(map(str, range(1000, 1300))), Dialect.FICKLE)
    text = document(analysis, path).derivation("main", "text").text
    assert max(map(len, text.splitlines())) <= 100 and "by D₂" in text
    assert all(f"+ {number}" in text for number in range(1001, 1300))
