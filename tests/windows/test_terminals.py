import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

LAUNCHER = Path(__file__).parents[2] / "vscode-extension" / "bin" / "fickle.cmd"


def on_console(fickle, access, *arguments):
    words = [sys.executable, Path(__file__).with_name("on_console.py"), access, *fickle.launcher, *arguments]
    hidden = subprocess.CREATE_NO_WINDOW
    return json.loads(
        subprocess.check_output(words, input=b"", creationflags=hidden, timeout=300, **fickle.options)
    )


@pytest.mark.parametrize("fickle", ["native"], indirect=True)
def test_a_console_is_asked_to_obey_colour_codes(fickle):
    console = on_console(fickle, "read-write", "run", r"sub\bank.fickle")
    assert console["mode"] & 0x4 and "größe ⇓ 7" in console["text"]


@pytest.mark.parametrize("fickle", ["portable"], indirect=True)
def test_a_console_that_cannot_be_read_gets_readable_text(fickle):
    assert "größe ⇓ 7" in on_console(fickle, "write", "run", r"sub\bank.fickle")["text"]


@pytest.mark.parametrize("fickle", ["portable"], indirect=True)
def test_the_launcher_leaves_the_windows_folder_for_the_workspace(fickle):
    """On a share, cmd.exe moves to the Windows folder. Here it starts there, and a folder is the share."""
    fickle.write("Sub/Wrong.fickle", "int n := true;\n")
    program, script = fickle.launcher
    variables = {"FICKLE_PROGRAM": program, "FICKLE_SCRIPT": script, "FICKLE_SHARE": str(fickle.folder)}
    done = subprocess.run(
        ["cmd", "/c", LAUNCHER, "check"],
        cwd=os.environ["SYSTEMROOT"],
        env=fickle.options["env"] | variables,
        input=b"",
        capture_output=True,
        timeout=300,
    )
    assert done.returncode == 1 and b"Sub/Wrong.fickle:1" in done.stdout and b"network share" in done.stderr
