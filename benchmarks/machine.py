"""Times the machine beside CPython on a loop full of calls, and measures the explorer's speed and memory."""

import statistics
import time
import tracemalloc
from collections.abc import Callable

from fickle.machine.compile.bodies import image_of
from fickle.machine.explore.explorer import explore
from fickle.machine.runtime.image import Image
from fickle.machine.runtime.schedulers import run
from fickle.machine.runtime.state import Machine
from fickle.project.analysis import Analysis
from fickle.project.linking import link
from fickle.source.dialect import Dialect
from fickle.source.text import Text

TURNS = 300_000
LOOP = f"""
class Adder {{
  int add(int a, int b) {{ a + b }}
  int total(int n) {{ int sum := 0; for (int i := 0; i < n; i++) sum := add(sum, 1); sum }}
}}
assert (new Adder).total({TURNS}) == {TURNS};
"""
THREADS = """
class Tally { int n; void count(int times) { for (int i := 0; i < times; i++) n := n + 1 } }
Tally tally := new Tally;
spawn(tally.count(5)); spawn(tally.count(5)); tally.count(5);
"""

STACK = """
class Node { Node next; int value; }
class Stack {
  Node top;
  void push(int value) { Node node := new Node; node.value := value; node.next := top; top := node }
  void pop() { Node first := top; if (first != null) top := first.next }
  void use(int value) { push(value); push(value); pop() }
}
Stack stack := new Stack;
spawn(stack.use(1)); spawn(stack.use(2)); stack.use(3);
"""


class Adder:
    """The Python equivalent of the class in `LOOP`."""

    def add(self, a: int, b: int) -> int:
        return a + b

    def total(self, n: int) -> int:
        total = i = 0
        while i < n:
            total = self.add(total, 1)
            i += 1
        return total


def compiled(source: str) -> Image:
    """Check a Fickle program, and give the image that the machine runs."""
    analysis = Analysis()
    analysis.open("benchmark", Text.of(source), Dialect.FICKLE)
    linked = link(analysis, "benchmark")
    assert linked and not linked.errors
    return image_of(linked)


def seconds(action: Callable[[], object]) -> float:
    """How much processor time an action takes."""
    start = time.process_time()
    action()
    return time.process_time() - start


def main() -> None:
    loop = compiled(LOOP)
    assert run(Machine(loop, print)) is None
    ratios = [
        seconds(lambda: run(Machine(loop, print))) / seconds(lambda: Adder().total(TURNS)) for _ in range(5)
    ]
    print(f"call-heavy loop: {statistics.median(ratios):.1f} times CPython")

    measure_explorer("a shared counter", compiled(THREADS))
    measure_explorer("a shared linked stack", compiled(STACK))


def measure_explorer(title: str, image: Image) -> None:
    """Search a program's schedules, and print the states found each second and the memory for each."""
    elapsed = seconds(lambda: explore(image, max_states=30_000))
    tracemalloc.start()
    result = explore(image, max_states=30_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert not result.failures
    states = result.states
    print(
        f"explorer, {title}: {states:,} states, {states / elapsed:,.0f} a second, {peak // states} bytes each"
    )


if __name__ == "__main__":
    main()
