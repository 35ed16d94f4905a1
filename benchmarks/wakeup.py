"""Compare the two Java schemes for StateJ on a contended buffer: `python benchmarks/wakeup.py`.

Some threads put items and the others take them. Times are for the whole `java` process, and the two schemes
take turns, so that both meet the same load on the machine.
"""

from __future__ import annotations

import argparse
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from string import Template

SCHEMES = ("notify", "fifo")

PROGRAM = Template("""
state class Buffer {
  int[] items = null; int first; int count;
  Buffer(int capacity) { items = new int[capacity]; this!!EMPTY }
  private void add(int item) {
    items[(first + count) % items.length] = item; count++;
    if (count == items.length) this!!FULL; else if (count == 1) this!!PARTLY;
  }
  private int remove() {
    int item = items[first]; first = (first + 1) % items.length; count--;
    if (count == 0) this!!EMPTY; else if (count == items.length - 1) this!!PARTLY;
    item
  }
  state EMPTY { void put(int item) { add(item) } }
  state PARTLY { void put(int item) { add(item) } int take() { remove() } }
  state FULL { int take() { remove() } }
}
state class Tally {
  int sum; int reports;
  state COUNTING { void report(int part) { sum += part; reports++; if (reports == $takers) this!!DONE } }
  state DONE { int total() { sum } }
}
class Producer {
  Buffer buffer;
  Producer(Buffer b) { buffer = b }
  void run() { for (int i = 0; i < $puts; i++) buffer.put(1) }
}
class Consumer {
  Buffer buffer; Tally tally;
  Consumer(Buffer b, Tally t) { buffer = b; tally = t }
  void run() { int sum = 0; for (int i = 0; i < $takes; i++) sum += buffer.take(); tally.report(sum) }
}
Buffer buffer = new Buffer($capacity); Tally tally = new Tally();
for (int i = 0; i < $takers; i++) spawn(new Consumer(buffer, tally));
for (int i = 0; i < $putters; i++) spawn(new Producer(buffer));
print(tally.total());
""")


def build(folder: Path, program: str, scheme: str) -> Path:
    """Translate a program to Java with one wake-up scheme and compile it. Gives the folder of classes."""
    source, classes = folder / "buffer.statej", folder / scheme
    source.write_text(program)
    translate = ["translate", str(source), "--to", "java", "-o", str(classes), "--wakeup", scheme]
    subprocess.run([sys.executable, "-m", "fickle", *translate], check=True)
    subprocess.run(["javac", *classes.glob("*.java")], check=True)
    return classes


def measure(classes: Path, items: int) -> tuple[float, int]:
    """Run the compiled program, and give the seconds that it took and how often a thread went to sleep."""
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    printed = subprocess.check_output(["java", "-cp", classes, "FickleMain"])
    seconds, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    if int(printed) != items:
        sys.exit(f"{items} items were put, but {int(printed)} were taken")
    return seconds, after.ru_nvcsw - before.ru_nvcsw


def compare(capacity: int, putters: int, takers: int, items: int, runs: int) -> list[float]:
    """The figures for one row of the table: each scheme's median time, their ratio, and each one's sleeps an
    item.
    """
    takes = max(items // takers, 1)
    program = PROGRAM.substitute(
        capacity=capacity, putters=putters, takers=takers, puts=takes * takers // putters, takes=takes
    )
    with tempfile.TemporaryDirectory() as folder:
        built = [build(Path(folder), program, scheme) for scheme in SCHEMES]
        rounds = [[measure(classes, takes * takers) for classes in built] for _ in range(runs)]
    by_scheme = [*zip(*rounds, strict=True)]
    notify, fifo = [statistics.median(seconds for seconds, _ in each) for each in by_scheme]
    sleeps = [statistics.median(count for _, count in each) / (takes * takers) for each in by_scheme]
    return [notify, fifo, notify / fifo, *sleeps]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--items", type=int, default=32_000)
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    print(
        "| Slots | Putters + takers | notify, s | fifo, s | notify ÷ fifo | Sleeps, notify | Sleeps, fifo |"
    )
    print("|---|---|---|---|---|---|---|")
    even = [(capacity, threads // 2, threads // 2) for capacity in (16, 1) for threads in (2, 16, 128)]
    for capacity, putters, takers in [*even, (1, 1, 15), (1, 1, 127)]:
        figures = compare(capacity, putters, takers, options.items, options.runs)
        shown = " | ".join(f"{figure:.2f}" for figure in figures)
        print(f"| {capacity} | {putters} + {takers} | {shown} |", flush=True)


if __name__ == "__main__":
    main()
