"""Runs scenario.el in a real Emacs, set up as the docs say, against the real server."""

import os
import re
import subprocess
from pathlib import Path

from tools import PATH, need

HERE = Path(__file__).parent
FILES = {
    "a.fickle": "class A { int ring() { 1 } }\n",
    "b.fickle": "class B { int m(A a) { a.ring() } }\n",
    "c.statej": "state class C { state ON { void m() { this!!OFF } } }\n",
}


def test_two_files_in_eglot(tmp_path):
    need("emacs")
    set_up = re.search(
        r"```elisp\n(.*?)```", (HERE.parents[1] / "docs/emacs.md").read_text("utf-8"), re.DOTALL
    )[1]
    for name, text in (FILES | {"init.el": set_up}).items():
        (tmp_path / name).write_text(text, "utf-8")
    done = subprocess.run(
        ["emacs", "--batch", "--load", "init.el", "--load", HERE / "scenario.el"],
        cwd=tmp_path,
        env=os.environ | {"PATH": PATH, "HOME": str(tmp_path / "home")},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=300,
    )
    assert done.returncode == 0, done.stderr
