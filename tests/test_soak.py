import pytest
import soak
import soak_runs
from java_runs import need_java
from tools import needs_unix

# A round is timed by a signal.
pytestmark = needs_unix


@pytest.mark.parametrize("kind", soak.KINDS)
def test_one_round_of_each_kind(kind, capsys):
    if kind == "java":
        need_java()
    assert soak.main(["0", "0", kind, *["statej"] * (kind == "java")]) == 0
    *_, compared, failed = capsys.readouterr().out.split()
    assert int(compared) > 0 and failed == "0"


def test_a_server_that_loses_edits_is_caught_in_every_dialect(monkeypatch, capsys):
    tell = soak.soak_edits.Hosted.tell
    monkeypatch.setattr(
        soak.soak_edits.Hosted,
        "tell",
        lambda host, method, *rest, **more: "didChange" in method or tell(host, method, *rest, **more),
    )
    assert soak.main(["0", "1", "edits"]) == 1
    said = capsys.readouterr().out
    assert all(f'make soak SOAK="0 1 edits {dialect}"' in said for dialect in soak.DIALECTS)
    assert said.split()[-4:] == ["total", "4", "0", "4"]


def test_a_machine_without_gamma_is_caught(monkeypatch, capsys):
    explored = soak_runs._explored
    monkeypatch.setattr(
        soak_runs, "_explored", lambda program, **options: explored(program, synchronised=False, **options)
    )
    # These seeds all choose the first generator.
    step = len(soak_runs._TEXTS["fickle"])
    assert any(soak.main(["0", str(seed), "explore", "fickle"]) for seed in range(0, 40 * step, step))
    assert 'failure.verdict != "stuck"' in capsys.readouterr().out
