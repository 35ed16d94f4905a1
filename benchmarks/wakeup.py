"""Compare the two Java schemes for StateJ on a contended buffer: `python benchmarks/wakeup.py`.

Half the threads put items and half take them. Times are for the whole `java` process, and the two schemes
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
  state COUNTING { void report(int part) { sum += part; reports++; if (reports == $pairs) this!!DONE } }
  state DONE { int total() { sum } }
}
class Producer {
  Buffer buffer;
  Producer(Buffer b) { buffer = b }
  void run() { for (int i = 0; i < $each; i++) buffer.put(1) }
}
class Consumer {
  Buffer buffer; Tally tally;
  Consumer(Buffer b, Tally t) { buffer = b; tally = t }
  void run() { int sum = 0; for (int i = 0; i < $each; i++) sum += buffer.take(); tally.report(sum) }
}
Buffer buffer = new Buffer($capacity); Tally tally = new Tally();
for (int i = 0; i < $pairs; i++) { spawn(new Producer(buffer)); spawn(new Consumer(buffer, tally)) }
print(tally.total());
""")


def build(folder: Path, program: str, scheme: str) -> Path:
    source, classes = folder / "buffer.statej", folder / scheme
    source.write_text(program)
    translate = ["translate", str(source), "--to", "java", "-o", str(classes), "--wakeup", scheme]
    subprocess.run([sys.executable, "-m", "fickle", *translate], check=True)
    subprocess.run(["javac", *classes.glob("*.java")], check=True)
    return classes


def measure(classes: Path, items: int) -> tuple[float, int]:
    """Seconds, and how often a thread went to sleep."""
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    printed = subprocess.check_output(["java", "-cp", classes, "FickleMain"])
    seconds, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    if int(printed) != items:
        sys.exit(f"{items} items were put, but {int(printed)} were taken")
    return seconds, after.ru_nvcsw - before.ru_nvcsw


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--items", type=int, default=64_000)
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    print("| Slots | Threads | notify, s | fifo, s | notify ÷ fifo | Sleeps an item, notify | fifo |")
    print("|---|---|---|---|---|---|---|")
    for capacity in (1, 16):
        for threads in (2, 16, 128):
            pairs = threads // 2
            each = max(options.items // pairs, 1)
            program = PROGRAM.substitute(capacity=capacity, pairs=pairs, each=each)
            with tempfile.TemporaryDirectory() as folder:
                built = [build(Path(folder), program, scheme) for scheme in SCHEMES]
                rounds = [[measure(classes, each * pairs) for classes in built] for _ in range(options.runs)]
            by_scheme = [*zip(*rounds, strict=True)]
            notify, fifo = [statistics.median(seconds for seconds, _ in runs) for runs in by_scheme]
            sleeps = [statistics.median(count for _, count in runs) / (each * pairs) for runs in by_scheme]
            figures = " | ".join(f"{figure:.2f}" for figure in (notify, fifo, notify / fifo, *sleeps))
            print(f"| {capacity} | {threads} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
