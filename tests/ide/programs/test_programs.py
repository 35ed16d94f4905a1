import pytest
from fickle.ide.programs import ExploreOptions, HasErrorsError, RefusedError, RunOptions, open_program
from fickle.project.analysis import Analysis
from fickle.source.dialect import dialect_of
from fickle.source.text import Text

RACE = """class C { int n; }
C c := new C();
spawn(c.n := 1);
print("started");
assert c.n == 0;
"""
ENDLESS = "class C { int n; } C c := new C(); spawn(c.n := 0); while (true) { c.n := c.n + 1; }"


class StoppedError(Exception):
    pass


def stop(*told):
    raise StoppedError


@pytest.fixture
def program(tmp_path, monkeypatch, capfd):
    """A text that is only in memory. Whatever is asked of it prints nothing and writes no file."""
    monkeypatch.chdir(tmp_path)

    def program(source, name="main.fickle", **options):
        analysis, path = Analysis(), str(tmp_path / name)
        analysis.open(path, Text.of(source), dialect_of(path))
        return open_program(analysis, path, **options)

    yield program
    assert capfd.readouterr() == ("", "")
    assert not list(tmp_path.iterdir())


def test_a_failure_that_is_found_can_be_run_again(program):
    race, lines = program(RACE), []
    found = race.explore(ExploreOptions())
    assert found.verdict == found.failures[0].story.ending.verdict == "assertion"
    assert race.run(lines.append, RunOptions(schedule=found.schedule)).verdict == "assertion"
    assert lines == ["started"]


def test_a_run_and_a_search_can_be_stopped(program):
    with pytest.raises(StoppedError):
        program(ENDLESS).run(print, RunOptions(after_turn=stop))
    with pytest.raises(StoppedError):
        program(ENDLESS).explore(ExploreOptions(progress=stop))


def test_java_comes_as_texts_by_name(program):
    assert "class FickleMain" in program(RACE).translate("java")["FickleMain.java"]


def test_type_errors_can_be_passed_over_in_a_run_but_not_in_a_translation(program):
    source, lines = "int n := true; print(1);", []
    with pytest.raises(HasErrorsError) as refusal:
        program(source).run(lines.append, RunOptions())
    assert [error.code for error in refusal.value.errors] == ["type-mismatch"]
    assert program(source, unchecked=True).run(lines.append, RunOptions()) is None
    assert lines == ["1"]
    with pytest.raises(HasErrorsError):
        program(source, unchecked=True).translate("java")


def test_a_sharing_program_is_asked_in_the_same_way(program):
    sharing, lines = program("object Main { Main x } x = self", "main.sharing"), []
    assert sharing.run(lines.append, RunOptions()) is None
    assert lines and sharing.explore(ExploreOptions()).outputs == [tuple(lines)]
    with pytest.raises(RefusedError, match="not for this command"):
        sharing.translate("java")
