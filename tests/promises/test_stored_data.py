import codecs
import json
from pathlib import Path

import pytest

# How each schedule ran in the release that saved it: its output, and the place of its failure.
REPLAYS = [
    ("moth.fickle --no-sync", "moth.json", "missing member", ["feeding"], "moth.fickle:8:"),
    ("ferry.fickle", "ferry.json", "assertion", ["now Sailing", "seat 6", "closed"], "ferry.fickle:24:"),
    ("tank.fickle", "tank.json", "exception", ["measuring", "drained"], "tank.fickle:6:"),
    ("tank.fickle", "tank-report.json", "exception", ["measuring", "drained"], "tank.fickle:6:"),
    ("bells.statej", "bells.json", "deadlock", ["2", "1"], "bells.statej:8:"),
    ("hosted/share.mcl", "share.json", "exception", [], "share.mcl:1:"),
    ("shed.sharing", "shed.json", "exception", [], "shed.sharing:6:"),
    ("doorway.fickle", "doorway.json", "hang", [], "doorway.fickle:6:"),
    ("gallery.statej", "gallery.json", "starvation", [], "gallery.statej:24:"),
    ("kiosk.statej", "kiosk.json", "deadlock", ["asked"], "kiosk.statej:14:"),
]


@pytest.mark.parametrize(("program", "schedule", "ending", "output", "place"), REPLAYS)
def test_a_saved_schedule_replays(program, schedule, ending, output, place, command):
    ran = command(f"run {program} --schedule {schedule}")
    assert (ran.status, ran.out.splitlines()) == (3, output), ran.err
    assert f"[{ending}]" in ran.err
    assert place in ran.err


def test_a_schedule_needs_no_story(command):
    saved = json.loads(Path("ferry.json").read_text())
    needed = {key: saved[key] for key in ("format", "version", "verdict", "sync", "turns")}
    Path("bare.json").write_text(json.dumps(needed))
    assert command("run ferry.fickle --schedule bare.json") == command(
        "run ferry.fickle --schedule ferry.json"
    )


@pytest.mark.parametrize(("program", "output"), [("spread/demos/fly.fickle", "30"), ("hosted/sum.mcl", "42")])
def test_a_manifest_opens_and_each_key_applies(program, output, command):
    project = program.split("/")[0]
    checked = command(f"check {project} --deny-warnings")
    assert checked.status == 0, checked.out
    assert command(f"run {program}").out.split() == [output]


def test_an_empty_manifest_takes_in_every_folder(command):
    Path("spread/fickle.toml").write_text("")
    found = json.loads(command("check spread --format json").out)["diagnostics"]
    assert [one["code"] for one in found].count("duplicate-declaration") == 3


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "codec"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "cp1252"),
    ],
)
def test_a_source_opens_and_keeps_its_encoding(mark, codec, line_end, command):
    def encoded(gap):
        return mark + f'// Menu{line_end}print({gap}"café, 3 €");{line_end}'.encode(codec)

    file = Path("menu.FICKLE")
    file.write_bytes(encoded("  "))
    ran = command(f"run {file}")
    assert (ran.status, ran.out.splitlines()) == (0, ["café, 3 €"])
    assert command(f"fmt {file}").status == 0
    assert file.read_bytes() == encoded("")
