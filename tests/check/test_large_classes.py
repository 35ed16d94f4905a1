"""Hundreds of states or members cost in proportion, and the answers stay exact."""

import pytest
from fickle.check.statej.follow import Follower
from fickle.project.analysis import Analysis
from fickle.source import wording
from fickle.source.text import Text


def counted(monkeypatch, owner, name):
    calls, original = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *arguments: calls.append(name) or original(*arguments))
    return calls


def diagnostics(path, text, analysis=None):
    analysis = analysis or Analysis()
    analysis.open(str(path), Text.of(text))
    return analysis.diagnostics(str(path))


def ring(size, last, loop="while (b) { step() }"):
    """`go` starts in the first state, and every state but the last has an `x`."""
    states = [f"state S{i}(int x) {{ void step() {{ this!!S{i + 1}(0) }} }}" for i in range(size)]
    return f"""state class A {{
      bool b;
      A() {{ this!!END; this!!S0(0) }}
      void spin() {{ {loop} }}
      void go() {{ this!!S0(0); spin(); print(x) }}
      {" ".join(states)}
      state S{size}(int x) {{ void step() {{ this!!{last} }} }}
      state END {{ void step() {{ this!!S0(0) }} }}
    }}"""


def test_turns_of_a_loop_grow_with_its_states(monkeypatch, tmp_path):
    turns = counted(monkeypatch, Follower, "_one_turn")
    assert diagnostics(tmp_path / "a.statej", ring(100, "S0(0)")) == []
    assert 0 < len(turns) < 20 * 100


@pytest.mark.parametrize(
    "loop", ["while (b) { step() }", "while (b) { step(); while (b) { step(); step() } }"]
)
def test_a_long_loop_reaches_exactly_its_states(loop, tmp_path):
    analysis, path = Analysis(), tmp_path / "a.statej"
    for last, before, codes in [
        ("S0(0)", "", []),
        ("END", "", ["attribute-not-in-state"]),
        ("END", "print(1);", ["attribute-not-in-state"]),
        ("S3(0)", "", []),
    ]:
        assert [found.code for found in diagnostics(path, ring(20, last, before + loop), analysis)] == codes


def test_a_suggestion_looks_at_few_of_many_members(monkeypatch, tmp_path):
    compared = counted(monkeypatch, wording, "_edit_distance")
    fields = "".join(f"int field{i}; " for i in range(600))
    text = f"class A {{ {fields} int m() {{ xield321 + this.field45x + feld599 }} }}"
    notes = [" ".join([d.message, d.label, *d.notes]) for d in diagnostics(tmp_path / "a.fickle", text)]
    for meant, note in zip(["field321", "field45", "field599"], notes, strict=True):
        assert f"`{meant}`?" in note
    assert 3 <= len(compared) < 300
