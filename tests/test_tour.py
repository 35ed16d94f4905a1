"""Holds the lessons of web/tour to what they say. docs/tour.md describes their format."""

import re
from pathlib import Path
from typing import NamedTuple

import pytest
from fickle.ide.features.inlay_hints import inlay_hints
from fickle.ide.programs import open_program
from fickle.ide.records import HintKind
from fickle.ide.testing import TrialOptions, cases_of, explore_within_bounds, is_test, judge, open_submission
from fickle.project.analysis import Analysis
from fickle.source.codes import Severity

ROOT = Path(__file__).parents[1]
TOUR = ROOT / "web/tour"
FLAGS = re.MULTILINE | re.DOTALL


class Lesson(NamedTuple):
    text: str
    files: dict[str, str]
    goal: dict[str, str]
    changes: list[tuple[str, str]]

    @property
    def changed(self):
        """The files once the solution or the answer has been applied."""
        files = dict(self.files)
        for old, new in self.changes:
            [path] = [path for path, text in files.items() for _ in range(f"\n{text}".count(f"\n{old}"))]
            files[path] = f"\n{files[path]}".replace(f"\n{old}", f"\n{new}")[1:]
        return files


def read_lesson(name):
    text = (TOUR / f"{name}.md").read_text("utf-8")
    fences = re.findall(r'^```\w+ title="([^"]+)"( goal)?\n(.*?)^```', text, FLAGS)
    changes = [
        tuple("".join(re.findall(rf"^[ {sign}](.*\n)", diff, re.MULTILINE)) for sign in "-+")
        for diff in re.findall(r"^```diff\n(.*?)^```", text, FLAGS)
    ]
    files = {path: code for path, is_goal, code in fences if not is_goal}
    return Lesson(text, files, {path: code for path, is_goal, code in fences if is_goal}, changes)


TITLES = {
    name: title for title, name in re.findall(r"\[(.+)\]\((.+)\.md\)", (TOUR / "index.md").read_text("utf-8"))
}
LESSONS = {name: read_lesson(name) for name in TITLES}
EXERCISES = [name for name, lesson in LESSONS.items() if lesson.goal]


def write(folder, files):
    for path, text in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_text(text, "utf-8")


def first_problem(analysis, tests):
    outcomes = (judge(analysis, path, case) for path in tests for case in cases_of(analysis, path))
    return next((outcome.problems[0] for outcome in outcomes if not outcome.passed), None)


def problem_with(work, lesson, folder):
    """Mark a student's files as the page's Check does, and give the first problem, if any."""
    write(folder / "goal", lesson.goal)
    write(folder / "work", lesson.goal | work)
    analysis, placed, _ = open_submission(str(folder / "goal"), str(folder / "work"))
    return first_problem(analysis, [path for path in placed.values() if is_test(analysis, path)])


FAULTS = {
    "lost-field": "member-not-in-state",
    "asking": "member-not-in-state",
    "aliases": "member-not-in-state",
    "mend-a-client": "member-not-in-state",
    "deciding": "member-not-in-state",
    "find-the-race": "the verdict is `ok`",
    "sold-twice": "the verdict is `assertion`",
    "deadlock": "the verdict is `deadlock`",
    "two-classes": "loader-mismatch",
}


@pytest.mark.parametrize("name", EXERCISES)
def test_an_exercise_fails_as_given_and_passes_as_solved(name, tmp_path):
    lesson = LESSONS[name]
    assert FAULTS[name] in problem_with(lesson.files, lesson, tmp_path)
    assert problem_with(lesson.changed, lesson, tmp_path) is None


@pytest.mark.parametrize("name", EXERCISES)
def test_no_exercise_is_solved_by_deleting(name, tmp_path):
    lesson = LESSONS[name]
    [(path, text)] = lesson.files.items()
    lines = text.splitlines(keepends=True)
    faulty = re.findall(r"^-(.*\n)", lesson.text.partition("## Solution")[2], re.MULTILINE)
    attempts = [{path: "".join(lines[:at] + lines[at + 1 :])} for at in range(len(lines))]
    attempts += [{path: "".join(line for line in lines if line not in faulty)}, {path: ""}]
    attempts.append(lesson.files | {path: re.sub("//~.*", "", text) for path, text in lesson.goal.items()})
    attempts.append({path: text.replace("\n", " //~ may-wait //~ member-not-in-state\n")})
    assert [work for work in attempts if not problem_with(work, lesson, tmp_path)] == []


def prints(*lines):
    return "".join(f"//~ prints {line}\n" for line in lines)


def tenants(second):
    return prints(
        "#1 Flat { first = #2, second = #4 }",
        "#2 Tenant { milk = #3 }",
        "#3 Milk { }",
        f"#4 Tenant {{ milk = {second} }}",
    )


def singers(bass):
    return prints(
        "#1 Choir { alto = #2, bass = #4 }",
        "#2 Singer { song = #3 }",
        "#3 Song { }",
        f"#4 Singer {{ song = {bass} }}",
    )


FIRST_CALL = ("call 1, minute 1", "call 1, minute 2")
STUCK_WITHOUT_GAMMA = "//~ explore ok\n//~ explore stuck --no-sync\n"

# What each other lesson says of its program before and after the change, as marks or as an error's code.
CLAIMS = {
    "hello": (prints("crawls", "flies"), prints("crawls", "flies", "flies")),
    "mostly-java": (prints("in pieces"), prints("10 coins")),
    "roots": (prints(*FIRST_CALL, "call 2, minute 1"), prints(*FIRST_CALL, "call 2, minute 3")),
    "effects": (prints("a flame"), prints("smoke")),
    "limits": (prints("What a fine vase!"), "effect-exceeded"),
    "promises": (prints("click"), "member-not-in-state"),
    "state-parameters": (prints("off to Turin"), "wrong-state"),
    "threads": ("//~ explore ok", "//~ explore ok"),
    "gamma": (STUCK_WITHOUT_GAMMA, STUCK_WITHOUT_GAMMA),
    "waiting": (prints("rye", "white") + "//~ explore ok", "//~ explore deadlock"),
    "loaders": (prints("hello from the app"), prints("hello from the plug-in")),
    "delegation": (tenants("#3"), tenants("null")),
    "concatenation": (singers("null"), singers("#3")),
    "onwards": (prints("Green", "Red", "Green"), prints("Green", "Amber", "Red")),
}


def opened(files, folder, marks=""):
    """Write the files with marks after the main program, and give an analysis and that program's path."""
    [main] = [path for path in files if path.startswith("main.")]
    write(folder, files | {main: files[main] + marks})
    return Analysis(), str(folder / main)


@pytest.mark.parametrize("name", [name for name in LESSONS if name not in EXERCISES])
def test_the_thing_to_try_does_what_the_lesson_says(name, tmp_path):
    lesson = LESSONS[name]
    for files, claim in zip((lesson.files, lesson.changed), CLAIMS[name], strict=True):
        if claim.startswith("//~"):
            analysis, main = opened(files, tmp_path, claim)
            assert first_problem(analysis, [main]) is None
        else:
            analysis, main = opened(files, tmp_path)
            assert [one.code for one in analysis.diagnostics(main) if one.severity is Severity.ERROR] == [
                claim
            ]


def test_breakfast_has_two_outputs_and_then_six(tmp_path):
    for files, outputs in ((LESSONS["threads"].files, 2), (LESSONS["threads"].changed, 6)):
        program = open_program(*opened(files, tmp_path))
        assert len(explore_within_bounds(program, TrialOptions()).outputs) == outputs


def test_blowing_moves_the_candle_to_the_first_set(tmp_path):
    for files, effect in (
        (LESSONS["effects"].files, "⟨{}, {Candle}⟩"),
        (LESSONS["effects"].changed, "⟨{Candle}, {}⟩"),
    ):
        of_visit, of_look, of_blow, *_ = inlay_hints(
            *opened(files, tmp_path), kinds=frozenset([HintKind.EFFECT])
        )
        assert (of_visit.label, of_look.label, of_blow.label) == (effect, "⟨{}, {Candle}⟩", "⟨{Candle}, {}⟩")


def test_the_index_lists_every_lesson_under_its_title():
    assert {file.stem for file in TOUR.iterdir()} == {"index", *LESSONS}
    assert len(EXERCISES) >= 8
    for name, lesson in LESSONS.items():
        sections = ["Exercise", "Hint", "Solution"] if lesson.goal else ["Try it", "Answer"]
        assert re.findall(r"^##? (.*)", lesson.text, re.MULTILINE) == [TITLES[name], *sections]


def test_links_lead_to_pages_of_the_manual():
    links = [link for lesson in LESSONS.values() for link in re.findall(r"\]\((.*?)\)", lesson.text)]
    assert set() < set(links) <= {f"../../manual/{page.stem}.html" for page in ROOT.glob("docs/*.md")}
