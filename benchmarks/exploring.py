"""Times `fickle explore` beside SPIN, from source to verdict. It needs `spin` and a C compiler."""

import json
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple


class Puzzle(NamedTuple):
    """A concurrent program, a model in Promela that takes the same shared steps, and the right verdict."""

    title: str
    file: str
    source: str
    promela: str
    verdict: str = "ok"


TICKETS = Puzzle(
    "a ticket lock, 5 threads",
    "main.statej",
    """
state class Roll { int next; state ON { int draw() { int mine = next; next = (next + 1) % 5; mine } } }
class Desk { int serving, user; }
class Client {
  Roll roll; Desk desk;
  Client(Roll r, Desk d) { roll = r; desk = d }
  void run() {
    while (true) {
      int mine = roll.draw();
      while (desk.serving != mine) { }
      desk.user = mine; assert desk.user == mine;
      desk.serving = (mine + 1) % 5
    }
  }
}
Roll roll = new Roll; Desk desk = new Desk;
for (int i = 0; i < 5; i++) spawn(new Client(roll, desk));
""",
    """
byte next, serving, user;
active [5] proctype client() {
  byte mine;
  do :: atomic { mine = next; next = (next + 1) % 5 }; serving == mine;
    user = mine; assert(user == mine); serving = (mine + 1) % 5
  od
}
""",
)

BUFFER = Puzzle(
    "a buffer, 4 producers and 4 consumers",
    "main.statej",
    """
state class Shelf {
  state BARE { void put() { this!!SOME(1) } }
  state SOME(int n) { void put() { n++; if (n == 4) this!!FULL } void take() { n--; if (n == 0) this!!BARE } }
  state FULL { void take() { this!!SOME(3) } }
}
class Maker { Shelf s; Maker(Shelf t) { s = t } void run() { for (int i = 0; i < 4; i++) s.put() } }
class Taker { Shelf s; Taker(Shelf t) { s = t } void run() { for (int i = 0; i < 4; i++) s.take() } }
Shelf shelf = new Shelf;
for (int i = 0; i < 4; i++) { spawn(new Maker(shelf)); spawn(new Taker(shelf)) }
""",
    """
byte n;
active [4] proctype maker() { byte i; do :: atomic { i < 4 && n < 4 -> n++; i++ } :: i == 4 -> break od }
active [4] proctype taker() { byte i; do :: atomic { i < 4 && n > 0 -> n--; i++ } :: i == 4 -> break od }
""",
)

BAKERY = Puzzle(
    "the bakery, 3 threads",
    "main.fickle",
    """
class Bakery {
  int[] choosing, number; int user;
  Bakery() { choosing := new int[3]; number := new int[3] }
  void buy(int me) {
    int mine := 0;
    choosing[me] := 1;
    for (int k := 0; k < 3; k++) { int seen := number[k]; if (seen > mine) mine := seen }
    mine++; number[me] := mine; choosing[me] := 0;
    for (int k := 0; k < 3; k++) {
      while (choosing[k] == 1) { }
      while (true) { int seen := number[k]; if (seen == 0 || seen * 3 + k >= mine * 3 + me) break }
    }
    user := me; assert user == me; number[me] := 0
  }
}
Bakery shop := new Bakery();
for (int i := 0; i < 3; i++) spawn(shop.buy(i));
""",
    """
byte choosing[3], number[3], user;
active [3] proctype buy() {
  byte mine, k;
  choosing[_pid] = 1;
  for (k : 0 .. 2) { mine = (number[k] > mine -> number[k] : mine) };
  mine++; number[_pid] = mine; choosing[_pid] = 0;
  for (k : 0 .. 2) { choosing[k] == 0; number[k] == 0 || number[k] * 3 + k >= mine * 3 + _pid };
  user = _pid; assert(user == _pid); number[_pid] = 0
}
""",
)

TRANSFERS = Puzzle(
    "a deadlock of 6 transfers",
    "main.statej",
    """
state class Account {
  state OPEN { void pay(Account to) { to.receive() } void receive() { } }
}
class Clerk {
  Account from, to;
  Clerk(Account a, Account b) { from = a; to = b }
  void run() { for (int i = 0; i < 3; i++) from.pay(to) }
}
Account[] all = new Account[6];
for (int i = 0; i < 6; i++) all[i] = new Account;
for (int i = 0; i < 6; i++) spawn(new Clerk(all[i], all[(i + 1) % 6]));
""",
    """
bool locked[6];
active [6] proctype clerk() {
  byte i;
  for (i : 1 .. 3) {
    atomic { !locked[_pid] -> locked[_pid] = true };
    atomic { !locked[(_pid + 1) % 6] -> locked[_pid] = false }
  }
}
""",
    "deadlock",
)


def timed(folder: str, *commands: list[str]) -> tuple[float, str]:
    """Run commands in turn in a folder, and give the seconds that all took and what the last one printed."""
    start = time.perf_counter()
    said = [subprocess.run(one, cwd=folder, capture_output=True, text=True).stdout for one in commands]
    return time.perf_counter() - start, said[-1]


def compare(puzzle: Puzzle) -> float:
    """Check a puzzle with both tools, print their times, and give the ratio of ours to SPIN's."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, puzzle.file).write_text(puzzle.source, "utf-8")
        Path(folder, "model.pml").write_text(puzzle.promela, "utf-8")
        ours, report = timed(
            folder, [sys.executable, "-m", "fickle", "explore", puzzle.file, "--format", "json"]
        )
        build = ["cc", "-O2", "-DSAFETY", "-o", "pan", "pan.c"]
        theirs, said = timed(folder, ["spin", "-a", "model.pml"], build, ["./pan", "-m1000000"])
    found = json.loads(report)
    assert found["verdict"] == puzzle.verdict and "too small" not in said
    assert ("errors: 0" if puzzle.verdict == "ok" else "pan:1: invalid end state") in said
    print(
        f"{puzzle.title}: {found['states']:,} states, {ours:.2f} s; SPIN {theirs:.2f} s; {ours / theirs:.2f}"
    )
    return ours / theirs


def main() -> None:
    if not (shutil.which("spin") and shutil.which("cc")):
        sys.exit("This benchmark needs `spin` and `cc` on the PATH.")
    ratios = [compare(puzzle) for puzzle in (TICKETS, BUFFER, BAKERY, TRANSFERS)]
    print(f"explorer against SPIN, geometric mean: {statistics.geometric_mean(ratios):.2f}")


if __name__ == "__main__":
    main()
