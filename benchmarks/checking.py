"""Times the server beside `ty` and `fickle check` beside `javac` on equivalent programs, and at ten times the
size.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

from support.client import Editor
from support.equivalents import PROBE, TYPING, write_project

BIN = Path(sys.executable).parent
DIALECTS = ("fickle", "statej", "sharing")
SERVERS = {dialect: ([str(BIN / "fickle"), "lsp"], dialect) for dialect in DIALECTS}
SERVERS["py"] = ([str(BIN / "ty"), "server"], "python")
JAVAC = ["javac", "-proc:none", "-XDshould-stop.ifNoError=FLOW"]
Figures = dict[str, float]
"""Measurements, each under the label that it is printed with."""


def milliseconds(action: Callable[[], object]) -> float:
    """How long an action takes. It must give something true, or the benchmark ends for a wrong answer."""
    start = time.perf_counter()
    if not action():
        sys.exit("an answer was wrong")
    return 1000 * (time.perf_counter() - start)


def in_editor(path: Path) -> Figures:
    """Open a file in its language's server, and measure the start, keystrokes and peak memory."""
    command, language = SERVERS[path.suffix[1:]]
    lines = path.read_text("utf-8").splitlines()

    def middle(text: str) -> tuple[int, int]:
        """The line and column just after the occurrence of `text` that is in the middle of the file."""
        found = [number for number, line in enumerate(lines) if text in line]
        return found[len(found) // 2], lines[found[len(found) // 2]].index(text) + len(text)

    def keystrokes(line: int, column: int) -> float:
        """The median time to get diagnostics, as a letter is typed here and deleted again by turns."""

        def spoil_or_mend(n: int) -> bool:
            editor.replace(line, column, column + n % 2, "" if n % 2 else chr(ord("A") + n // 2))
            return (editor.problems() == 0) == n % 2

        return median(milliseconds(lambda n=n: spoil_or_mend(n)) for n in range(50))

    start = time.perf_counter()
    editor = Editor(command, path, language)
    milliseconds(lambda: editor.problems() == 0)
    figures = {"start, ms": 1000 * (time.perf_counter() - start)}
    figures["keystroke in a body, ms"] = keystrokes(*middle(PROBE))
    figures["keystroke in a signature, ms"] = keystrokes(*middle(" count"))
    return figures | {"peak memory, MiB": editor.close()}


def typing(path: Path) -> Figures:
    """Time the diagnostics after each key while a statement is typed, which mostly leaves the
    syntax broken.
    """
    command, language = SERVERS[path.suffix[1:]]
    below, statement = TYPING[path.suffix[1:]]
    lines = path.read_text("utf-8").splitlines()
    places = [number for number, text in enumerate(lines) if below in text]
    line = places[len(places) // 2]
    indent = lines[line].index(below)
    editor = Editor(command, path, language)
    editor.replace(line, 0, 0, " " * indent + "\n")
    counts = [editor.problems()]

    def press(column: int, letter: str) -> list[int]:
        editor.replace(line, column, column, letter)
        counts.append(editor.problems())
        return counts

    times = sorted(milliseconds(partial(press, *key)) for key in enumerate(statement, indent))
    editor.close()
    if counts[0] or counts[-1] or not any(counts):
        sys.exit(f"the errors were wrong while typing in {path.name}")
    return {"median, ms": median(times), "95th percentile, ms": times[len(times) * 95 // 100]}


def hovers_in_the_background(path: Path) -> Figures:
    """Time hovers in a file while the server is checking the whole workspace."""
    editor = Editor(SERVERS["fickle"][0], path, "fickle")
    at = {"textDocument": editor.document, "position": {"line": 0, "character": 21}}
    editor.ask("textDocument/hover", at)
    editor.tell("workspace/diagnostic", {"previousResultIds": []}, id="all")
    times = []
    for _ in range(15):
        # Long enough for the server to go back to its idle work.
        time.sleep(0.3)
        times.append(milliseconds(lambda: editor.ask("textDocument/hover", at)))
    editor.close()
    return {"median, ms": median(times), "slowest, ms": max(times)}


def in_batch(path: Path, runs: int = 3) -> Figures:
    """Time checking the folder of `path` from the command line, and measure the largest process's memory."""
    java = [*JAVAC, *[file.name for file in path.parent.glob("*.java")]]
    command, peaks = java if path.suffix == ".java" else [str(BIN / "fickle"), "check"], []

    def check() -> bool:
        process = subprocess.Popen(command, cwd=path.parent, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        peaks.append(usage.ru_maxrss / 1024)
        return status == 0

    return {"check, ms": median(milliseconds(check) for _ in range(runs)), "largest process, MiB": max(peaks)}


def compare(title: str, ours: Figures, other: Figures) -> None:
    """Print two sets of figures side by side, with the ratio of each pair."""
    print(title)
    for name, figure in ours.items():
        print(f"  {name:<30}{figure:10.1f}{other[name]:10.1f}{figure / other[name]:8.2f}", flush=True)


def main(scratch: Path) -> None:
    def project(extension: str, lines: int = 100_000, files: int = 1000) -> Path:
        return write_project(scratch / f"{extension}-{lines}", extension, lines, files)

    if not shutil.which("javac"):
        sys.exit("this benchmark needs a JDK")
    usual, large = project("fickle"), project("fickle", 1_000_000, 10_000)
    editing, batch = in_editor(usual), in_batch(usual)
    python = project("py")
    compare("100,000 lines in 1,000 files: ours, ty, ratio", editing, in_editor(python))
    compare("Typing a statement there: ours, ty, ratio", typing(usual), typing(python))
    compare("The same: ours, javac, ratio", batch, in_batch(project("java")))
    long = {extension: project(extension, 20_000, 1) for extension in SERVERS}
    compare("20,000 lines in one file: ours, ty, ratio", in_editor(long["fickle"]), in_editor(long["py"]))
    peer = typing(project("py", 2_000, 1))
    for dialect in DIALECTS:
        ours = typing(project(dialect, 2_000, 1))
        compare(f"Typing in one .{dialect} file of 2,000 lines: ours, ty, ratio", ours, peer)
        compare("The same: 20,000 lines, 2,000 lines, ratio", typing(long[dialect]), ours)
    compare("1,000,000 lines, 100,000 lines, ratio", in_editor(large) | in_batch(large, 1), editing | batch)
    compare(
        "Hover while the workspace is checked: 1,000,000 lines, 100,000 lines, ratio",
        *map(hovers_in_the_background, (large, usual)),
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
