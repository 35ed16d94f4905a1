import json
import re
import subprocess
import sys
from pathlib import Path

import fickle
import pytest

WARNED = """\
root class Die {
  int roll() ⟨{Die}, {}⟩ { this⇓Die; 6 }
  int twice() ⟨{Die}, {}⟩ { roll() + roll() }
}
"""

# A flag is used, not looked for in the help, so it may be hidden there.
USES = {
    0: [
        *["--help", "-h", "--version", "-V", "help check", "lsp --stdio --help", "dap --stdio --help"],
        "check moth.fickle tank.fickle --deny-warnings",
        "check warned.fickle",
        *[f"check moth.fickle --format {name}" for name in ("text", "json", "sarif", "github")],
        *[
            f"{start} --color {when}"
            for start in (
                "check moth.fickle",
                "run moth.fickle",
                "explore moth.fickle",
                "loaders hosted",
                "explain",
            )
            for when in ("auto", "always", "never")
        ],
        "run moth.fickle --seed 3 --trace --max-steps 1000",
        *["run wrong.fickle --unchecked", "explore wrong.fickle --unchecked"],
        *[f"run hosted/sum.mcl --engine {name}" for name in ("machine", "cms")],
        "explore moth.fickle --format text --progress --max-states 1000",
        "translate moth.fickle --to java -o out",
        *[f"translate bells.statej --to java --output out --wakeup {how}" for how in ("notify", "fifo")],
        "translate hosted/sum.mcl --to cms",
        *[f"translate shed.sharing --to {core}" for core in ("inheritance", "delegation", "concatenation")],
        *[f"diagram moth.fickle --format {name}" for name in ("mermaid", "dot")],
        *[f"diagram moth.fickle --only {kind}" for kind in ("states", "hierarchy")],
        "diagram hosted/loaders.mcl --only loaders",
        *[f"derive moth.fickle Larva.grow --format {name}" for name in ("text", "latex")],
        *["derive moth.fickle main", "derive ferry.fickle Log.Log", "derive bells.statej Bell.HUNG.ring"],
        *[f"{name} hatch.statej --may-wait Hatch.take" for name in ("run", "explore")],
        "explore moth.fickle --starvation --all --no-reduce",
        *["derive moth.fickle main --format json", "derive moth.fickle --expr x --this Larva --var x:int"],
        *[f"reduce moth.fickle --format {name}" for name in ("text", "latex", "json")],
        *[f"reduce moth.fickle {flags}" for flags in ("--seed 3", "--threads 1,1 --no-sync --max-steps 999")],
        *["reduce hosted/sum.mcl --engine cms", "reduce wrong.fickle --unchecked", "explain deadlock"],
        *["fmt wrong.fickle", "fmt", "fmt --check"],
    ],
    1: [
        "check",
        *[f"{name} wrong.fickle" for name in ("check", "run", "explore", "diagram", "fmt --check")],
        *["check warned.fickle --deny-warnings", "derive wrong.fickle main"],
        "translate wrong.fickle --to java -o out",
    ],
    2: ["chekc", "check --no-such-flag", "check absent.fickle", "translate moth.fickle --to cms"],
    3: [
        *["run shed.sharing", "explore moth.fickle --no-sync --save-schedule new.json"],
        "run gallery.statej --schedule gallery.json --starvation --all --no-reduce",
        "reduce moth.fickle --no-sync --schedule moth.json",
    ],
    4: [
        *[f"{name} moth.fickle --max-steps 1" for name in ("run", "reduce")],
        "explore ferry.fickle --max-states 1",
    ],
}


@pytest.mark.parametrize("status", USES)
def test_commands_flags_and_exit_statuses(status, command):
    Path("hosted/draft.mcl").unlink()
    Path("wrong.fickle").write_text("int   n := true;\n")
    Path("warned.fickle").write_text(WARNED, "utf-8")
    assert {line: ran for line in USES[status] if (ran := command(line)).status != status} == {}


def test_the_module_is_the_command():
    printed = subprocess.check_output([sys.executable, "-m", "fickle", "--version"], text=True)
    assert printed.split()[:2] == ["fickle", fickle.__version__]


def test_the_reports_of_check(command, still_offers):
    Path("twice.fickle").write_text("class Kite { }\nclass Kite { }")
    reports = {
        name: command(f"check twice.fickle --format {name}").out for name in ("json", "sarif", "github")
    }
    kind, properties = re.match(r"::(\w+) (.*?)::", reports.pop("github")).groups()
    reports = {name: json.loads(text) for name, text in reports.items()}
    assert reports["sarif"]["version"] == "2.1.0"
    still_offers("check", reports | {"github": {kind, *properties.split(",")}})


def test_the_report_of_explore(command, still_offers):
    endings = {
        "ok": "moth.fickle",
        "stuck": "moth.fickle --no-sync",
        "assertion": "ferry.fickle",
        "exception": "tank.fickle",
        "deadlock": "bells.statej",
        "hang": "doorway.fickle --all",
        "starvation": "gallery.statej --starvation",
        "incomplete": "ferry.fickle --max-states 1",
    }
    reports = {end: json.loads(command(f"explore {line} --format json").out) for end, line in endings.items()}
    assert [report["verdict"] for report in reports.values()] == list(endings)
    assert reports["ok"]["schedule"] is None
    command("explore bells.statej --save-schedule new.json")
    still_offers(
        "explore", {"report": list(reports.values()), "saved": json.loads(Path("new.json").read_text())}
    )


def test_the_keys_about_idle_servers_and_endless_outputs(command, still_offers):
    Path("poll.fickle").write_text(
        "class Flag { int up; } Flag f := new Flag; spawn(f.up := 1); while (f.up == 0) print(0);"
    )
    lines = ["hatch.statej", "kiosk.statej --may-wait Kiosk.take", "poll.fickle"]
    reports = [json.loads(command(f"explore {line} --format json").out) for line in lines]
    still_offers("explore-servers", {"report": reports})


def test_the_reports_of_derive_and_reduce(command, still_offers):
    lines = {
        "derive": ["moth.fickle Larva.grow", "bells.statej Bell.HUNG.ring"],
        "reduce": [
            *["moth.fickle", "moth.fickle --no-sync --schedule moth.json", "bells.statej", "shed.sharing"],
            *["hosted/sum.mcl", "hosted/sum.mcl --engine cms"],
            "hosted/sum.mcl --request Guest.loadClass(Fare)",
        ],
    }
    for name, arguments in lines.items():
        still_offers(name, [json.loads(command(f"{name} {line} --format json").out) for line in arguments])


def test_every_released_code_is_listed_and_explained(command, still_offers):
    codes = set(re.findall(r"^\s*([a-z]+(?:-[a-z]+)*)  +\S", command("explain").out, re.MULTILINE))
    explained = {
        code for code in codes if (ran := command(f"explain {code}")).status == 0 and code in ran.out
    }
    still_offers("codes", explained)
