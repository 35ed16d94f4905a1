"""The rules for branches, loops and jumps."""

from functools import reduce

from .notation import HEADER, assigns, loop_header
from .step import Step


class Control(Step):
    def branches(self, ways):
        ending = [way for of, way in ways if of != "never"]
        self.now = self.p.meet(ending or [way for _, way in ways], self.own.before)
        self.now |= {"Σ": frozenset()} if "Σ" in self.now and not ending else {}
        return reduce(self.p.join, [of for of, _ in ways])

    def cond_(self):
        self.next("bool")
        self.now, false = self.outcomes(self.parts[0])
        ways, self.now = [(self.next(), self.now)], false
        found = self.branches([*ways, (self.next() if self.left else "void", self.now)])
        return found if len(self.parts) == 3 else "void"

    if_ = cond_

    def try_(self):
        block, ways = self.parts[0], [(self.next(), self.now)]
        for handler in list(self.left):
            self.now = {
                x: was if self.is_spared(x, was) else self.p.apply(block.effect[0], was)
                for x, was in self.own.before.items()
            }
            for x in self.now:
                if assigns(block.term, x):
                    self.now[x] = self.own.declared[x][0]
                self.needed.add(f"{x} becomes {self.now[x]}")
            assert handler.before.get("Σ", set()) >= self.now.get("Σ", set())
            *_, (x, caught) = handler.before.items()
            assert f"({caught} {x})" in self.own.term
            self.now |= {x: caught} | {x: handler.before[x] for x in ["Σ"] if x in self.now}
            ways.append((self.next(), self.now))
        return self.branches(ways)

    def loop_(self):
        """The head is an invariant: the entry and each way back fit it."""
        has_start, has_test = loop_header(self.own.term)
        if has_start:
            self.next()
        back, head, exits = [self.now], self.left[0].before, []
        self.now = head
        if has_test:
            test, _ = self.left[0], self.next("bool")
            self.now, false = self.outcomes(test)
            exits += [false] * (test.term != "true")
        body = self.left[0].step
        ends = [self.now] * (self.next() != "never") and [self.now]
        ends += [one.before for one in self.inner(body, "continue", ["loop"])]
        exits += [one.before for one in self.inner(body, "break", ["loop"])]
        if self.left:
            self.now = self.p.meet(ends, head) if ends else self.left[0].before
            self.next()
            ends = ends and [self.now]
        assert self.p.meet([head, *back, *ends], head) == head
        self.branches([("void", way) for way in exits] or [("never", head)])
        return "void" if exits else "never"

    def break_(self):
        return "never"

    continue_ = break_

    def return_(self):
        result = HEADER.fullmatch(self.method[1])[2] or "void"
        if self.left:
            self.fit_result(self.next(), result)
        else:
            assert result == "void"
        return "never"

    def throw_(self):
        self.next("Exception")
        return "never"

    def assert_(self):
        self.next("bool")
        self.now = self.outcomes(self.parts[0])[0]
        return "void"
