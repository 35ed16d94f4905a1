"""The cores are sound, and agree after every translation."""

from collections import Counter
from pathlib import Path

import pytest
from fickle.sharing.cores import Core
from fickle.sharing.translate import translate
from fickle.syntax.format import apply_changes, format_changes
from random_sharing import checked, draft, well_typed
from sharing_runs import outcome, round_trips, translated

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("first", range(0, 120, 60))
def test_random_programs_never_get_stuck_and_survive_every_round_trip(first):
    seen = Counter()
    for seed in range(first, first + 60):
        program = well_typed(seed)
        result = outcome(program, lambda event: seen.update([event.rule]))
        assert result != "stuck", str(program.file.text)
        seen[program.core] += isinstance(result, list) and len(result) > 2
        seen["refused"] += round_trips(program)
    assert all(seen[one] for one in [*Core, "ASS1", "ASS2", "CALL1", "CALL2", "CALL3", "refused"]), seen


def test_programs_that_are_not_checked_do_get_stuck():
    assert "stuck" in [outcome(checked("\n".join(draft(seed)))) for seed in range(10)]


def test_formatting_is_idempotent():
    for seed in range(30):
        file = checked("\n".join(draft(seed))).file
        tidy = apply_changes(file.text.data, format_changes(file))
        assert tidy != file.text.data and format_changes(checked(tidy.decode()).file) == []


@pytest.mark.parametrize("core", Core, ids=str)
def test_each_example_prints_the_heap_in_the_manual(core):
    program = checked((ROOT / f"examples/sharing/{core}.sharing").read_text("utf-8"))
    assert (program.core, program.errors, format_changes(program.file)) == (core, [], [])
    assert "\n" + "\n".join(outcome(program)) + "\n```" in (ROOT / "docs/sharing.md").read_text("utf-8")


def test_a_top_level_super_call_still_skips_the_first_class():
    program = checked("""
        class Main extends Base { Base other; static Base mine; m() { mine = new Base /* once */ } }
        class Base { Base theirs; m() { theirs = new Base } }
        class Heir extends Main { }
        super /* up */ . m(); other = new Heir; other.m()""")
    assert outcome(program)[0] == "#1 Main { mine = #2, other = #3, theirs = #4 }"
    for core in Core:
        translated(program, core)


def test_a_clone_starts_with_what_its_prototype_has_now():
    program = checked("""
        object Main { Lamp early; Lamp late; Torch torch }
        object Lamp { Main owner }  object Torch delegates Lamp { }
        early = clone Lamp; torch = clone Torch; torch.owner = self; late = clone Lamp""")
    assert outcome(program)[1:3] == ["#2 Lamp { owner = null }", "#3 Lamp { owner = #1 }"]


def test_a_shared_write_reaches_the_family_of_the_declaring_entity():
    program = checked("""
        object Main { Left left; Right right }
        object Base { shared Main owner }  object Left embeds Base { }  object Right embeds Base { }
        left = clone Left; right = clone Right; left.owner = self""")
    assert outcome(program)[2] == "#3 Right { owner = #1 }"


def test_line_ends_are_kept():
    text = translate(checked("class A {\r\n  A a; // one\r\n  m() { }\r\n}\r\nm()\r\n"), Core.DELEGATION)
    assert "\n" not in text.replace("\r\n", "") and "  A a; // one\r\n" in text
