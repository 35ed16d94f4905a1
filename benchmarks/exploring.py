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

RING = Puzzle(
    "a ring of 13 couriers with 7 parcels",
    "main.statej",
    """
state class Hatch { state BARE { void put() { this!!FULL } } state FULL { void take() { this!!BARE } } }
class Courier {
  Hatch from, to;
  Courier(Hatch a, Hatch b) { from = a; to = b }
  void run() { while (true) { from.take(); to.put() } }
}
Hatch[] all = new Hatch[13];
for (int i = 0; i < 13; i++) { all[i] = new Hatch; if (i < 7) all[i].put() }
for (int i = 0; i < 13; i++) spawn(new Courier(all[i], all[(i + 1) % 13]));
""",
    """
bool filled[13] = { 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0 };
active [13] proctype courier() {
  do :: atomic { filled[_pid] -> filled[_pid] = false };
    atomic { !filled[(_pid + 1) % 13] -> filled[(_pid + 1) % 13] = true }
  od
}
""",
)

QUEUE = Puzzle(
    "a linked queue of 7 jobs, 3 threads",
    "main.statej",
    """
class Job { Job next; int id; bool busy; }
state class Queue {
  Job first, last;
  state ON {
    Job take() { Job job = first; first = job.next; job.next = null; job }
    void add(Job job) { if (first == null) first = job; else last.next = job; last = job }
  }
}
class Hand {
  Queue queue;
  Hand(Queue q) { queue = q }
  void run() {
    while (true) {
      Job job = queue.take(); assert !job.busy; job.busy = true; job.busy = false; queue.add(job)
    }
  }
}
Queue queue = new Queue;
for (int i = 0; i < 7; i++) { Job job = new Job; job.id = i; queue.add(job) }
for (int i = 0; i < 3; i++) spawn(new Hand(queue));
""",
    """
byte first = 1, last = 7, next[8] = { 0, 2, 3, 4, 5, 6, 7, 0 };
bool busy[8];
active [3] proctype hand() {
  byte job;
  do :: atomic { job = first; first = next[job]; next[job] = 0 };
    assert(!busy[job]); busy[job] = true; busy[job] = false;
    atomic { next[last] = job; last = job; job = 0 }
  od
}
""",
)

COUNTER = Puzzle(
    "an unguarded counter, 3 threads",
    "main.fickle",
    """
class Meter { int total; void feed(int coin) { for (int i := 0; i < 5; i++) total := total + coin } }
Meter meter := new Meter;
for (int coin := 1; coin <= 3; coin++) spawn(meter.feed(coin));
""",
    """
byte total;
active [3] proctype feed() {
  byte i, seen;
  for (i : 1 .. 5) { seen = total; atomic { total = seen + _pid + 1; seen = 0 } }
}
""",
)

SIZES = {"small": (TICKETS, BUFFER, BAKERY, TRANSFERS), "large": (RING, QUEUE, COUNTER)}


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
        theirs, said = timed(folder, ["spin", "-a", "model.pml"], build, ["./pan", "-m2000000"])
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
    for size, puzzles in SIZES.items():
        mean = statistics.geometric_mean([compare(puzzle) for puzzle in puzzles])
        print(f"explorer against SPIN on {size} searches, geometric mean: {mean:.2f}")


if __name__ == "__main__":
    main()
