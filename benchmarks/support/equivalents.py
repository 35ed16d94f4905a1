"""Writes programs of any size: equivalent ones in Fickle, Java and Python, and others in StateJ and
`.sharing`.

A program repeats a template. In each copy, `@` becomes the copy's number and `^` that of the one before.
"""

import re
from pathlib import Path

_FICKLE = """\
abstract root class Lift@ {
  int floor;
  Meter@ meter;
  abstract int request(int goal) ⟨{Lift@}, {}⟩;
}
state class Idle@ extends Lift@ {
  int rested;
  int request(int goal) {
    int gap := goal - this.floor;
    if (gap != 0 && this.rested > 1) {
      this⇓Moving@;
      this.meter.count(gap, 1);
    }
    return this.floor + gap;
  }
}
state class Moving@ extends Lift@ {
  int target;
  int request(int goal) {
    this.target := this.target + goal;
    if (this.floor >= this.target) {
      this⇓Idle@;
    }
    return this.meter.count(goal, 0);
  }
}
class Meter@ {
  int trips;
  int distance;
  int count(int floors, int starts) {
    this.trips := this.trips + starts;
    this.distance := this.distance + floors * 3;
    return this.distance;
  }
}
class Tower@ {
  Lift@ lift;
  Lift^ spare;
  int serve(int floors) {
    int served := 0;
    while (served < floors) {
      served := served + this.lift.request(served) - this.spare.request(0);
    }
    return served;
  }
  int inspect(Lift@ other) {
    int worn := other.meter.distance;
    return worn + this.serve(other.floor);
  }
}
"""
PROBE = "other.meter.distance"
"""The text at which keystrokes are typed."""


_STATEJ = """\
state class Gate@ {
  int passed;
  Gate^ next;
  Gate@() { this!!SHUT }
  state SHUT {
    void pay(int coins) {
      if (coins > 1) this!!OPEN(coins);
    }
  }
  state OPEN(int credit) {
    void pass() {
      passed = passed + credit;
      this!!SHUT;
    }
  }
}
"""
_SHARING = """\
class Shelf@ {
  Shelf@ above;
  Shelf^ beside;
  stack() {
    above = new Shelf@;
    beside = new Shelf^;
  }
}
class Rack@ extends Shelf@ {
  fill() {
    stack();
    above.stack();
  }
}
"""
TYPING = {
    "fickle": ("return worn +", "while (worn > 9) { worn := other.meter.count(worn, 2); }"),
    "py": ("return worn +", "while worn > 9: worn = other.meter.count(worn, 2)"),
    "statej": ("passed = passed +", "while (credit > 9) { credit = credit - passed * 2; }"),
    "sharing": ("above.stack();", "above.above = above; beside.stack();"),
}
"""For each language, the start of a line, and a statement to type above it."""


def _java(fickle: str) -> str:
    """The Fickle template as Java. Java cannot re-classify, so an assignment stands in for that."""
    plain = re.sub(r"root |state | ⟨.*⟩", "", fickle).replace(":=", "=")
    return re.sub(r"this⇓\w+@", "this.floor = 0", plain)


def _python(java: str) -> str:
    """The Java template as Python with type annotations."""
    lines = []
    for line in java.replace("this", "self").replace("&&", "and").replace("abstract ", "").splitlines():
        code = line.strip(" {};")
        if found := re.fullmatch(r"class (\S+)(?: extends (\S+))?", code):
            code = f"class {found[1]}({found[2] or ''})"
        elif found := re.fullmatch(r"int (\w+)\((.*)\)", code):
            parameters = [": ".join(reversed(one.split())) for one in found[2].split(", ")]
            code = f"def {found[1]}(self, {', '.join(parameters)}) -> int"
            code += ": raise NotImplementedError" * line.endswith(";")
        elif found := re.fullmatch(r"(int|\S+[@^]) (\w+)(.*)", code):
            code = f"{found[2]}: {found[1]}{found[3]}"
        lines.append(line[: len(line) - len(line.lstrip())] + code + ":" * line.endswith("{"))
    return "\n".join(lines) + "\n"


_TEMPLATES = {"fickle": _FICKLE, "java": _java(_FICKLE), "py": _python(_java(_FICKLE))}
_TEMPLATES |= {"statej": _STATEJ, "sharing": _SHARING}
_MANIFESTS = {"fickle": "fickle.toml", "py": "pyproject.toml"}


def write_project(folder: Path, extension: str, lines: int, files: int) -> Path:
    """Write about `lines` lines in `files` files into a new folder, and give the path of the middle file."""
    folder.mkdir()
    if extension in _MANIFESTS:
        (folder / _MANIFESTS[extension]).touch()
    each = lines // _TEMPLATES["fickle" if extension in ("java", "py") else extension].count("\n") // files
    for file in range(files):
        first, text = file * each, ""
        if extension == "py":
            text = "from __future__ import annotations\n" + f"from m{file - 1} import Lift{first - 1}\n" * (
                file > 0
            )
        for n in range(first, first + each):
            text += _TEMPLATES[extension].replace("@", str(n)).replace("^", str(max(n - 1, 0)))
        (folder / f"m{file}.{extension}").write_text(text, "utf-8")
    return folder / f"m{files // 2}.{extension}"
