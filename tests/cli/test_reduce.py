import json
import re
import subprocess
from pathlib import Path

import pytest
from tools import need

LAMP = """\
root class Lamp { void flip() { } int glow() { 0 } }
state class Lit extends Lamp { int watts; int glow() { watts } void flip() { this⇓Dark } }
state class Dark extends Lamp { }
Lamp lamp := new Lit;
spawn(lamp.flip());
lamp.glow()
"""

GALLERY = """\
state class Gallery {
  state EMPTY { void visit() { this!!OPEN(1) } }
  state OPEN(int guests) { void clean() { this!!CLOSING(guests); lastOut(); this!!SHUT } }
  state CLOSING(int guests) { void leave() { guests--; if (guests == 0) this!!CLEARED } }
  state CLEARED { void lastOut() { } }
  state SHUT { void reopen() { this!!EMPTY } }
}
state class Guest {
  Guest(Gallery at) { this!!HERE(at) }
  state HERE(Gallery at) { void run() { at.visit(); at.leave(); this.run() } }
}
state class Cleaner {
  Cleaner(Gallery at) { this!!HERE(at) }
  state HERE(Gallery at) { void run() { at.clean(); at.reopen(); this.run() } }
}
Gallery gallery = new Gallery();
spawn(new Guest(gallery));
new Cleaner(gallery).run();
"""


@pytest.fixture
def reduce(fickle, write):
    def as_json(name, source, *options):
        write(name, source)
        return json.loads(fickle("reduce", name, "--format", "json", *options).out)

    return as_json


def text_of(term):
    return term if isinstance(term, str) else "".join(map(text_of, term["pieces"]))


def part(configuration, label):
    entries = next(one for one in configuration["parts"] if one["label"] == label)["entries"]
    return {entry["key"]: text_of(entry["term"]) for entry in entries}


def test_the_rules_of_statej_figure_5(reduce):
    # The figure starts with the shared object made, and leaves out the reading of attributes.
    figure = """
        1 [R-NEW declare R-SEQ var] R-NEW R-SPAWN R-SEQ  2 R-INVK-1  1 [var] R-NEW  2 [R-ATTR] R-INVK-1
        1 R-INVK-1  2 R-TRANS R-RET  1 [R-ATTR] R-INVK-1  2 R-SEQ  1 [R-ATTR] R-TRANS R-SEQ R-INVK-2
        2 [R-ATTR] R-INVK-1 [modify R-ATTR op :=f op R-SEQ R-ATTR op cond R-TRANS R-RET]
        1 R-UNLOCK  2 R-SEQ  1 R-RET  2 R-INVK-1
    """
    expected = []
    for word in re.findall(r"[^\s\[\]]+", figure):
        if word.isdigit():
            thread = int(word)
        else:
            expected.append((thread, word))
    threads = ",".join(str(thread) for thread, _ in expected)
    steps = reduce("g.statej", GALLERY, "--threads", threads, "--max-steps", str(len(expected)))["steps"]
    assert [(step["thread"], step["rule"]) for step in steps] == expected
    assert all(step["ours"] != step["rule"].startswith("R-") for step in steps)
    waiting = next(step["after"] for step in steps if step["rule"] == "R-INVK-2")
    assert waiting["movable"] == [2]
    assert part(waiting, "locks") == {"ι₂": "thread 2", "ι₃": "thread 1"}
    assert part(waiting, "threads")["1"].startswith(
        "ret(ι₃, run, ret(ι₁, clean, unlock(ι₁.lastOut()); ι₁!!SHUT)"
    )


RACE = ("--threads", "1,1,1,1,1,1,1,2,2")


def test_gamma_holds_a_thread_back(fickle, reduce):
    steps = reduce("l.fickle", LAMP)["steps"]
    call = next(step for step in steps if step["rule"] == "callⁿ")
    assert (part(call["after"], "γ"), call["line"]) == ({"Lamp": "1"}, 6)
    refused = fickle("reduce", "l.fickle", *RACE)
    assert refused.status == 2
    awaited = "γ(Lamp) = 0 (it is 1, held by thread 1)"
    assert f"step 9 is for thread 2, which must wait for {awaited}: only thread 1 can move" in refused.err
    assert (refused.out.count("\n→ "), f"  waits for {awaited}\n" in refused.out) == (8, True)


def test_without_gamma_a_field_goes_missing(fickle, reduce):
    found = reduce("l.fickle", LAMP, "--no-sync", RACE[0], RACE[1] + ",2")
    assert found["ending"]["message"] == "ι₁, of class `Dark`, has no field `watts`"
    assert [one["label"] for one in found["start"]["parts"]] == ["heap", "threads"]
    Path("s.json").write_text(fickle("explore", "l.fickle", "--no-sync", "--format", "json").out, "utf-8")
    replayed = fickle("reduce", "l.fickle", "--no-sync", "--schedule", "s.json")
    assert (replayed.status, "has no field `watts`" in replayed.out) == (3, True)


def test_each_thread_that_can_move_has_one_redex(reduce):
    steps = reduce("g.statej", GALLERY, "--seed", "3")["steps"]
    assert {len(step["after"]["movable"]) for step in steps} >= {1, 2}
    for step in steps:
        marked = [int(thread) for thread in re.findall(r'"redexOf": (\d+)', json.dumps(step["after"]))]
        assert marked == step["after"]["movable"]


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("a.statej", "int n = 0; if (n < 1) n = 2"),
        ("a.fickle", "⟨[this ↦ null], ⟨{}, {}⟩, int n := 0; if n < 1 then n := 2⟩"),
    ],
)
def test_a_thread_is_written_as_in_its_own_paper(reduce, name, shown):
    assert part(reduce(name, "int n = 0; if (n < 1) n := 2;")["start"], "threads") == {"1": shown}


def test_a_null_ends_in_exc(reduce):
    found = reduce("n.fickle", "class A { A next; bool go() { next.go() } }\n(new A).go()")
    assert [(step["rule"], step["ours"]) for step in found["steps"]] == [
        (rule, False) for rule in ("new", "callˢ", "this", "field", "exc")
    ]


def test_the_bound_is_announced(fickle, write):
    write("w.fickle", "while (true) { }")
    status, out, err = fickle("reduce", "w.fickle", "--max-steps", "5")
    assert (status, out.count("→")) == (4, 5)
    assert out.endswith("incomplete: stopped at the bound of 5 steps\n")
    assert "--max-steps" in err


def assert_it_compiles_and_fits_the_page(latex):
    need("pdflatex")
    Path("r.tex").write_text(latex, "utf-8")
    command = ["pdflatex", "-halt-on-error", "r.tex"]
    done = subprocess.run(command, capture_output=True, timeout=60, check=False)
    assert done.returncode == 0, done.stdout[-800:]
    assert b"Overfull" not in done.stdout


def test_latex_compiles_and_nothing_runs_off_the_page(fickle, write):
    odd = 'print("#$%&_{}~^\\\\ é 語 ' + "w" * 50 + '");'
    write("g.statej", odd * 40 + GALLERY)
    latex = fickle("reduce", "g.statej", "--format", "latex").out
    # TeX would read the digits that follow as part of the penalty.
    assert not re.search(r"penalty\d+%", latex)
    assert_it_compiles_and_fits_the_page(latex)


def test_an_engine_that_does_not_suit_is_bad_usage(fickle, write):
    write("l.fickle", LAMP)
    status, _, err = fickle("reduce", "l.fickle", "--engine", "cms")
    assert (status, "`.mcl`" in err) == (2, True)


def test_cms_takes_no_unchecked_program(fickle, write):
    write("a.mcl", "1 + true")
    status, _, err = fickle("reduce", "a.mcl", "--engine", "cms", "--unchecked")
    assert (status, "`--engine cms` takes no `--unchecked`" in err) == (2, True)


def test_every_notation_marks_the_first_break(fickle, reduce):
    options = ("--types", "--no-sync", RACE[0], RACE[1] + ",2")
    found = reduce("l.fickle", LAMP, *options)
    typings = [found["start"]["typing"], *[step["after"]["typing"] for step in found["steps"]]]
    assert [typing["holds"] for typing in typings[:10]] == [True] * 9 + [False]
    assert (found["firstBreak"], found["onlyPapersRules"]) == (9, False)
    text, latex = [fickle("reduce", "l.fickle", *options, "--format", one).out for one in ("text", "latex")]
    assert (
        text.count("first breaks here") == text.count("step 9, thread 2, line 5, breaks the invariant") == 1
    )
    assert "The invariant first breaks at step 9: γ: thread 2 may re-classify" in text
    assert "U+" not in latex
    assert_it_compiles_and_fits_the_page(latex)


def test_latex_greys_a_waiting_thread(fickle, write):
    write("l.fickle", LAMP)
    latex = fickle("reduce", "l.fickle", *RACE, "--format", "latex").out
    assert r"{\waiting{" in latex
    assert_it_compiles_and_fits_the_page(latex)


def test_the_end_says_whose_rules_were_used(reduce):
    pure = reduce("p.fickle", "class A { bool m(bool x) { x } } (new A).m(true);")
    assert (pure["onlyPapersRules"], pure["summary"]) == (
        True,
        ["This reduction uses only the paper's rules."],
    )
    assert "typing" not in pure["start"]
    assert reduce("o.fickle", "1 + 2")["summary"] == [
        "This reduction uses rules of ours in 2 of its 3 steps: (op) and (print)."
    ]


def test_the_manual_shows_a_broken_invariant_as_it_is_printed(fickle, write):
    page = (Path(__file__).parents[2] / "docs/reduce.md").read_text("utf-8")
    section = page.partition("\n## Soundness")[2]
    source, command, shown = re.findall(r"^```\w*\n(.*?)^```", section, re.MULTILINE | re.DOTALL)[:3]
    write("race.fickle", source)
    assert shown in fickle(*command.split()[1:]).out


def test_the_manual_shows_what_is_printed(fickle, write):
    page = (Path(__file__).parents[2] / "docs/reduce.md").read_text("utf-8")
    source, shown = re.findall(r"^```\w*\n(.*?)^```", page, re.MULTILINE | re.DOTALL)[:2]
    write("lamp.fickle", source)
    assert shown in fickle("reduce", "lamp.fickle").out


EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.mark.parametrize(
    "arguments",
    [
        "loaders/parent-first/main.mcl",
        "loaders/parent-first/loaders.mcl --request Guest.loadClass(Greeting)",
        "loaders/two-versions/main.mcl --engine cms",
        "sharing/concatenation.sharing",
    ],
)
def test_the_other_calculi_give_their_premises_in_every_notation(fickle, write, arguments):
    file, *flags = arguments.split()
    text, latex, data = [
        fickle("reduce", str(EXAMPLES / file), *flags, "--format", one).out
        for one in ("text", "latex", "json")
    ]
    premises = [one for step in json.loads(data)["steps"] for one in step.get("premises", ())]
    assert len(premises) == text.count("\n  since ") == latex.count(r"\entry{since}") > 0
    assert not re.search(r"\\penalty\d+%\n\d", latex), "TeX would read these digits as part of the penalty"
    assert "U+" not in latex
    assert_it_compiles_and_fits_the_page(latex)


def test_the_manual_shows_mcl_as_it_is_printed(fickle, monkeypatch):
    page = (EXAMPLES.parent / "docs/reduce.md").read_text("utf-8").partition("\n## MCL\n")[2]
    monkeypatch.chdir(EXAMPLES / "loaders/parent-first")
    assert (
        re.findall(r"^```text\n(.*?)^```", page, re.MULTILINE | re.DOTALL)[0]
        in fickle("reduce", "main.mcl").out
    )


def test_a_file_of_classes_is_told_of_the_flag_for_a_request(write, fickle):
    write("a.mcl", "class A { }")
    assert "`App.loadClass(C)`, with `--request`" in fickle("reduce", "a.mcl")[2]


def test_a_file_without_a_main_program_is_not_called_ok(fickle, write):
    write("a.fickle", "class A { }")
    status, out, err = fickle("reduce", "a.fickle")
    assert (status, out) == (0, "") and "nothing to reduce" in err


def test_a_closing_typing_and_its_latex_say_only_what_is_so(fickle, write, reduce):
    last = reduce("n.fickle", "class A { A next; } (new A).next.next", "--types")["steps"][-1]["after"]
    assert last["typing"]["holds"] and "can move" not in " ".join(last["typing"]["lines"])
    write("l.fickle", LAMP)
    page = fickle("reduce", "l.fickle", "--types", "--no-sync", "--format", "latex", *RACE).out
    assert "breaks" in page and r"\char96" not in page


@pytest.mark.parametrize("listed", ["", "0", "1,,2", "1 2", "one"])
def test_a_faulty_list_of_threads_is_a_bad_mark(fickle, write, listed):
    write("a.fickle", f"print(1) //~ threads {listed}")
    assert "needs the numbers of threads" in fickle("test", "a.fickle").out
    assert fickle("reduce", "a.fickle").status == 0
