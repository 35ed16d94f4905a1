"""Builds translated programs with the real `javac`, many at a time, and runs them."""

import os
import subprocess
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from fickle.project.analysis import Analysis
from fickle.project.linking import link
from fickle.translate.java import to_java
from tools import need

# `javac` is done before the optimising compiler or a collector with threads of its own could pay off.
JAVAC = ("javac", "-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC", "-J-XX:-UsePerfData", "-proc:none")
# A translated program keeps the optimising compiler, since that is what exposes a missing `volatile`.
JAVA = ("java", "-XX:+UseSerialGC", "-XX:-UsePerfData")


class Run(NamedTuple):
    status: int
    out: str
    err: str


def link_text(folder, text, extension="fickle"):
    """`folder` must not exist yet."""
    folder.mkdir(parents=True)
    path = folder / f"main.{extension}"
    path.write_text(text, "utf-8")
    linked = link(Analysis(), str(path))
    assert not linked.errors, [(error.message, error.span.text) for error in linked.errors]
    return linked


def run_in_java(folder, programs):
    """A `Run` for each `(linked, wakeup)`. Any warning from `javac` fails the test."""
    need_java()
    paths = []
    for number, (linked, wakeup) in enumerate(programs):
        package = folder / f"p{number}"
        package.mkdir(parents=True)
        for name, text in to_java(linked, wakeup, package.name).items():
            (package / name).write_text(text, "utf-8")
            paths.append(f"{package.name}/{name}")
    (folder / "sources").write_text("\n".join(paths))
    options = ["-encoding", "UTF-8", "-Xlint:all", "-Werror", "-d", "classes"]
    built = _run(folder, *JAVAC, *options, "@sources")
    assert built == (0, "", ""), built.err[:6000]

    def start(number):
        return _run(folder, *JAVA, "-cp", "classes", f"p{number}.FickleMain")

    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(start, range(len(programs))))


def need_java():
    need("javac")


def _run(folder, *command):
    environment = {**os.environ, "LC_ALL": "C"}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, timeout=300, check=False)
    return Run(done.returncode, done.stdout.decode(), done.stderr.decode())
