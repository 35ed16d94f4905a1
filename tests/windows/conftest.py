"""Both builds as real processes on Windows. `make test-windows` runs these tests under Wine."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from connections import Process

collect_ignore_glob = [] if sys.platform == "win32" else ["test_*.py"]

PORTABLE = Path(__file__).parents[2] / "build" / "portable" / "fickle.mjs"
FILES = {
    "fickle.toml": 'sources = ["SUB"]\nexclude = ["sub/OLD"]\n',
    "Sub/Bank.fickle": "class Bank {\n  int größe() { 7 }\n}\n"
    'Till till := new Till();\nprint("größe ⇓ " + till.count());\n',
    "Sub/Till.fickle": "class Till {\n  int count() {\n    new Bank().größe()\n  }\n}\n",
    "Sub/Old/Bank.fickle": "class Bank { }\nclass Till { }\n",
}


class Build:
    """One build of the command, in a project whose folder has a space and an accent in its name."""

    def __init__(self, name, folder):
        self.folder = folder
        is_native = name == "native"
        self.launcher = (
            [sys.executable, "-m", "fickle"] if is_native else [shutil.which("node"), str(PORTABLE)]
        )
        ignored = ("PYTHONUTF8", "PYTHONIOENCODING", "TERM", "NO_COLOR", "FORCE_COLOR")
        environment = {key: value for key, value in os.environ.items() if key not in ignored}
        # PowerShell keeps the current folder as it was typed.
        self.options = {"cwd": str(folder).lower(), "env": environment}

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8", newline="\r\n")
        return path

    def __call__(self, *arguments):
        """Gives the status, the output and the errors. The builds differ in slashes, so all become `/`."""
        words = [*self.launcher, *map(str, arguments)]
        done = subprocess.run(
            words, input="", capture_output=True, encoding="utf-8", timeout=300, **self.options
        )
        return done.returncode, done.stdout.replace("\\", "/"), done.stderr.replace("\\", "/")


@pytest.fixture(params=["native", "portable"])
def fickle(request, tmp_path):
    build = Build(request.param, tmp_path / "Zoë B")
    for name, text in FILES.items():
        build.write(name, text)
    return build


@pytest.fixture
def connect(fickle):
    """Starts `fickle lsp` or `fickle dap`."""
    started = []

    def connect(command):
        started.append(Process(command, launcher=fickle.launcher, **fickle.options))
        return started[-1]

    yield connect
    for connection in started:
        connection.close()
