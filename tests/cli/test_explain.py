"""Every code has a page whose examples behave as it says. What they print is kept in `snapshots/`.

To update those: UPDATE_SNAPSHOTS=1 pytest tests/cli
"""

import os
import re
from importlib.resources import files
from pathlib import Path

import pytest
from fickle import check_path
from fickle.explanations import blocks, explanation, summary
from fickle.ide.programs import Verdict
from fickle.ide.testing import CHECK, cases_of, judge
from fickle.project.analysis import Analysis
from fickle.source.codes import Code, Severity

SNAPSHOTS = Path(__file__).parent / "snapshots"
NOT_FROM_CHECK = {Code.NOT_TRANSLATABLE: "translate example.sharing --to concatenation"}
every_code = pytest.mark.parametrize("code", list(Code), ids=str)


def example(code, heading):
    section = explanation(code).split(f"\n## {heading}\n")[1].split("\n## ")[0]
    fenced = [block for block in blocks(section) if block.language]
    assert fenced
    return {block.attributes.get("title", f"example.{block.language}"): block for block in fenced}


def lay_out(write, example):
    for name, block in example.items():
        path = write(name, block.text.encode(block.attributes.get("encoding", "utf-8")))
        if "mode" in block.attributes and os.name == "nt":
            pytest.skip("needs the permissions of Unix")
        path.chmod(int(block.attributes.get("mode", "644"), 8))


def outcomes(example, name=None):
    """What comes of testing each source file of an example that is laid out, in all its cases or in one."""
    analysis = Analysis()
    paths = [os.path.abspath(file) for file in example if not file.endswith(".toml")]
    cases = [(path, case) for path in paths for case in cases_of(analysis, path)]
    return [judge(analysis, path, case) for path, case in cases if name in (None, case.name)]


def test_pages_and_codes_correspond():
    pages = {page.name for page in files("fickle.explanations").iterdir() if page.name.endswith(".md")}
    assert pages == {f"{code}.md" for code in Code}
    for code in Code:
        assert explanation(code).startswith(f"# {code}\n\n")
        assert "\n" not in summary(code)


@every_code
def test_failing_example_has_that_code_and_no_other_mistake(code, write, fickle, obey_modes):
    lay_out(write, failing := example(code, "Failing"))
    found = {d.code for outcome in outcomes(failing, CHECK) for d in outcome.diagnostics}
    # A test sees no hint, and sees a manifest only through a source file.
    if code.severity is Severity.HINT or code is Code.BAD_MANIFEST:
        found |= {d.code for d in check_path(".") if d.code == code}
    if code in NOT_FROM_CHECK:
        found |= set(re.findall(r"error\[(.*?)\]", fickle(*NOT_FROM_CHECK[code].split()).err))
    assert found == {code}


@every_code
def test_corrected_example_passes(code, write, fickle):
    lay_out(write, corrected := example(code, "Failing") | example(code, "Corrected"))
    assert [problem for outcome in outcomes(corrected) for problem in outcome.problems] == []
    # A class that a corrected loader now passes over is no mistake.
    allowed = {Code.CLASS_NOT_LOADED} - {code}
    assert [str(d) for d in check_path(".") if d.code not in allowed] == []
    assert fickle(*NOT_FROM_CHECK.get(code, "check").split()).status == 0


@every_code
def test_rendered_error(code, write, fickle, obey_modes):
    failing = example(code, "Failing")
    lay_out(write, failing)
    sources = "".join(f"----- {name}\n{block.text}\n" for name, block in failing.items())
    command = NOT_FROM_CHECK.get(code, "check")
    _, out, err = fickle(*command.split())
    actual, path = f"{sources}----- fickle {command}\n{out or err}", SNAPSHOTS / f"{code}.txt"
    if os.environ.get("UPDATE_SNAPSHOTS"):
        path.write_text(actual, "utf-8")
    assert actual == path.read_text("utf-8"), "if this is meant, run: UPDATE_SNAPSHOTS=1 pytest tests/cli"


@pytest.mark.parametrize("written", ["type-mismatch", "TYPE_MISMATCH", "error[type-mismatch]:"])
def test_page_is_shown_without_markup(fickle, written):
    status, out, _ = fickle("explain", written)
    assert status == 0 and out.startswith("type-mismatch (error)\n")
    assert "Failing:\n\n    int seats" in out and "Corrected:" in out and "```" not in out


def test_no_argument_lists_the_codes(fickle):
    assert [line.split()[0] for line in fickle("explain").out.splitlines()] == sorted(Code)


@pytest.mark.parametrize(
    ("written", "advice"),
    [("type-mismach", "`type-mismatch`?"), ("override", "`override-effect`"), ("zzz", "lists them all")],
)
def test_unknown_code_gets_advice(fickle, written, advice):
    status, out, err = fickle("explain", written)
    assert (status, out) == (2, "") and advice in err


@pytest.mark.parametrize(
    ("source", "flags"),
    [
        ("print(1 / 0)", []),
        ("assert false", []),
        ("int n := true", []),
        ("class A { } (new A).m()", ["--unchecked"]),
        ("while (true) { }", ["--max-steps=9"]),
    ],
)
def test_whatever_a_run_prints_as_a_code_is_explained(source, flags, write, fickle):
    write("a.fickle", source)
    pasted, name = re.match(r"(error\[(.*?)\]:)", fickle("run", "a.fickle", *flags).err).groups()
    assert fickle("explain", pasted).out.startswith(f"{name} (")


def test_every_verdict_of_a_search_is_explained(fickle):
    assert [verdict for verdict in Verdict if fickle("explain", verdict).status] == [Verdict.OK]
