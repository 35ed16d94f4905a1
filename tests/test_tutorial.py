"""Follows docs/tutorial.md: makes each change, and runs each command. `…` stands for any text."""

import json
import re
import subprocess
import sys
from pathlib import Path

from connections import Process
from debugging import Debugger

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs/tutorial.md").read_text("utf-8")


def test_every_step_does_what_the_page_says(tmp_path):
    program, done = tmp_path / "book.fickle", []
    for kind, block in re.findall(r"^```(\w+)\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL):
        done.append(kind)
        if kind == "fickle":
            program.write_text(block, "utf-8")
        elif kind == "diff":
            old, new = ("".join(re.findall(rf"^\{sign}(.*\n)", block, re.MULTILINE)) for sign in "-+")
            assert old in program.read_text("utf-8")
            program.write_text(program.read_text("utf-8").replace(old, new), "utf-8")
        elif kind == "console":
            command, _, said = block.removeprefix("$ ").partition("\n")
            ran = subprocess.run(
                [sys.executable, "-m", *command.split()], cwd=tmp_path, capture_output=True, encoding="utf-8"
            )
            assert re.fullmatch(".*".join(map(re.escape, said.split("…"))), ran.stdout, re.DOTALL), ran.stdout
        else:
            launch = dict(re.findall(r"(\w+) = '(.*?)'", block))
            path, schedule = tmp_path / launch["program"], launch["schedule"]
            debug_the_race(Debugger(Process("dap"), path, schedule=schedule, cwd=str(tmp_path)))
    assert done.count("console") == 5 and done[-1] == "lua"


def test_the_commands_that_the_page_names_exist():
    manifest = json.loads((ROOT / "vscode-extension/package.json").read_text("utf-8"))
    titles = {command["title"].removesuffix(" (Gamma)") for command in manifest["contributes"]["commands"]}
    assert set() < set(re.findall(r"\*Fickle: (.*?)\*", PAGE)) <= titles
    plugin = "".join(file.read_text("utf-8") for file in ROOT.glob("neovim-plugin/**/*.lua"))
    assert set() < set(re.findall(r":(Fickle\w+)", PAGE)) <= set(re.findall(r"Fickle\w+", plugin))


def debug_the_race(debugger):
    try:
        assert debugger.wait() and debugger.frames()[0]["name"] == "Lent.status"
        assert debugger.show("Locals") == {"this": "Shelved#1"}
        assert debugger.go("stepBack") and debugger.show("Locals") == {"this": "Lent#1"}
        debugger.ask("setExceptionBreakpoints", filters=["reclassification"])
        assert debugger.go("continue") and debugger.stop["text"] == "Lent#1 is about to become Shelved"
    finally:
        debugger.request("disconnect")
