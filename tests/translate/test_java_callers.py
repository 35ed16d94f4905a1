"""Java programs call translated code from their own threads. They are in `callers/`, and in the manual."""

import re
import subprocess
from pathlib import Path

import pytest
from fickle.translate.java import to_java
from java_runs import JAVA, JAVAC, link_text, need_java

CALLERS = Path(__file__).parent / "callers"
MANUAL = (Path(__file__).parents[2] / "docs" / "java.md").read_text("utf-8")
EXAMPLES = re.findall(r"^```(statej|fickle)\n([^`]*)```\n\n```java\n([^`]*)```", MANUAL, re.MULTILINE)

pytestmark = pytest.mark.xdist_group("java callers")


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """Builds everything with one `javac`, and gives a function that runs a class and gives its output."""
    need_java()
    folder, sources = tmp_path_factory.mktemp("callers"), {}

    def translate(text, dialect, package, wakeup="notify"):
        files = to_java(link_text(folder / package, text, dialect), wakeup, package)
        sources.update({f"{package}/{name}": source for name, source in files.items()})

    def read(name):
        return (CALLERS / name).read_text("utf-8")

    translate(read("lamps.fickle"), "fickle", "lamps")
    sources |= {name: read(name) for name in ("Callers.java", "UseLamps.java")}
    for wakeup in ("notify", "fifo"):
        translate(read("trays.statej"), "statej", wakeup, wakeup)
        caller = read("UseTrays.java").replace("import trays", f"import {wakeup}")
        sources[f"Use_{wakeup}.java"] = caller.replace("UseTrays", f"Use_{wakeup}")
    for dialect, program, caller in EXAMPLES:
        translate(program, dialect, dialect)
        sources[f"{dialect}/Demo.java"] = f"package {dialect};\n{caller}"
    for name, source in sources.items():
        (folder / name).write_text(source, "utf-8")
    options = ["-encoding", "UTF-8", "-Xlint:all", "-Werror", "-d", "classes"]
    subprocess.run([*JAVAC, *options, *sources], cwd=folder, check=True)
    return lambda name: subprocess.check_output(
        [*JAVA, "-ea", "-cp", "classes", name], cwd=folder, text=True, timeout=60
    )


@pytest.mark.parametrize("wakeup", ["notify", "fifo"])
def test_statej(run, wakeup):
    assert run(f"Use_{wakeup}") == "main\ncooked 9\njoined\n"


def test_fickle(run):
    assert run("UseLamps") == "done\n"


def test_the_manual_says_what_its_examples_print(run):
    assert [dialect for dialect, _, _ in EXAMPLES] == ["statej", "fickle"]
    for dialect, _, caller in EXAMPLES:
        assert run(f"{dialect}.Demo").splitlines() == re.findall(r"// prints (.*)", caller)
