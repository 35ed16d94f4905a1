"""Small random programs whose threads race, spin, wait and let objects out early. Each has few states."""

from random import Random

_FICKLE = """
root class Mode {{ int uses; int get() {{ 0 }} void flip() {{Mode}} {{ this!!On }} }}
state class On extends Mode {{ int extra; int get() {{ extra }} void flip() {{Mode}} {{ this!!Off }} }}
state class Off extends Mode {{ int get() {{ 1 }} }}
"""
_STATEJ = """
state class Key {{ state UP {{ void take() {{ this!!DOWN }} }} state DOWN {{ void give() {{ this!!UP }} }} }}
state class Room {{
  Box kept;
  state FREE {{ void enter() {{ this!!USED(1) }} void clean() {{ }} void keep(Box b) {{ kept = b }} }}
  state USED(int n) {{
    void enter() {{ n++ }}
    void leave() {{ n--; if (n == 0) this!!FREE }}
    void keep(Box b) {{ kept = b; clean() }}
  }}
  Box fetch() {{ kept }}
}}
"""
_COMMON = """
class Box {{ int v; Box(World w, bool leaks) {{ if (leaks) w.box = this; v = 1 }} }}
class World {{
  int x, y, fixed; Box box; int[] cells; {fields}
  World() {{ fixed = 1; cells = new int[2]; box = new Box(this, false); {setup} }}
}}
"""


class _Writer:
    def __init__(self, seed, dialect):
        self.random, self.is_statej, self.names = Random(seed), dialect == "statej", 0

    def place(self):
        return self.random.choice(["w.x", "w.x", "w.y", "w.cells[1]", "w.box.v", "mine.v"])

    def test(self):
        read = self.random.choice([self.place(), self.place(), "w.fixed"])
        return f"{read} {self.random.choice(['==', '!='])} {self.random.randrange(2)}"

    def block(self, depth):
        return " ".join(self.statement(depth) for _ in range(self.random.randint(1, 2)))

    def statement(self, depth):
        random = self.random
        self.names += 1
        name = f"v{self.names}"
        write = f"{self.place()} = {random.randrange(2)};"
        choices = [
            *[write] * 4,
            f"{self.place()} = 1 - {self.place()};",
            f"print({self.place()});",
            f"while ({self.test()}) {{ }}",
            random.choice([f"assert {self.test()};", "w.fixed = 0;", "print(w.fixed);"]),
            random.choice(["w.box = mine;", "mine = w.box;", "mine = new Box(w, true);"]),
        ]
        if self.is_statej:
            choices += [
                random.choice(["w.a.take();", "w.a.give();", "w.room.clean();", "w.room.keep(mine);"]),
                f"Box {name} = w.room.fetch(); if ({name} != null) {name}.v = 0;",
            ]
        else:
            choices += ["w.mode.flip();", "w.x = w.mode.get();"]
        if depth:
            inner = self.block(depth - 1)
            choices += [
                f"if ({self.test()}) {{ {inner} }}",
                f"while ({self.test()}) {{ {inner} }}",
                f"while (true) {{ {inner} if ({self.test()}) break; }}",
                f"try {{ while (1 / {self.place()} == 1) {{ {inner} }} }} catch (Exception {name}) {{ }}",
            ]
            if self.is_statej:
                key = random.choice("ab")
                choices += [f"w.{key}.take(); {inner} w.{key}.give();"] * 2
                choices += [f"w.room.enter(); {write} w.room.leave();"] * 2
        return random.choice(choices)

    def job(self):
        body = self.block(1) + " " + self.block(0)
        if self.random.random() < 0.3:
            body = f"while (true) {{ {body} }}"
        elif self.random.random() < 0.1:
            body += " while (true) { mine.v = 1 - mine.v; }"
        return f"Box mine = new Box(w, false); {body}"

    def program(self):
        random = self.random
        jobs = [self.job(), self.job()]
        started = random.choice([[0, 1], [0, 1], [0, 0], [0], [0, 0, 1]])
        if self.is_statej:
            text = (_STATEJ + _COMMON).format(
                fields="Key a, b; Room room;", setup="a = new Key; b = new Key; room = new Room"
            )
            for index, job in enumerate(jobs):
                text += (
                    f"class J{index} {{ World w; J{index}(World u) {{ w = u }} void run() {{ {job} }} }}\n"
                )
            text += "World w = new World(); J0 j0 = new J0(w); J1 j1 = new J1(w);\n"
            starts = [f"spawn({random.choice([f'j{index}', f'new J{index}(w)'])});" for index in started]
        else:
            text = (_FICKLE + _COMMON).format(fields="Mode mode;", setup="mode = new Off")
            for index, job in enumerate(jobs):
                effect = "{Mode}" if "flip" in job else ""
                text += f"class J{index} {{ static void run(World w) {effect} {{ {job} }} }}\n"
            text += "World w = new World();\n"
            starts = [
                f"for (int i = 0; i < {started.count(index)}; i++) spawn(J{index}.run(w));"
                for index in (0, 1)
            ]
        last = self.job() if len(started) == 1 else random.choice(["", "w.fixed = 0;", "w.x = 1;"])
        text += "\n".join([*starts, last])
        return text if self.is_statej else text.replace(" = ", " := ")


def threaded_program(seed, dialect):
    return _Writer(seed, dialect).program()


_WAITS = """
class Flags {
  int x;
  void ever() { ever() }
  void await(int v) { while (true) { if (x == v) return; } }
  void poll(int v) { if (x != v) poll(v) }
  void rest(int v) { if (x != v) rest(v) } //~ may-wait
}
"""


def waiting_program(seed, dialect):
    """A smaller one that never crashes, and mostly waits: so it may hang or starve a thread."""
    random = Random(seed)
    calls = ["m.get();", "m.get();", "m.flip();"]
    if dialect == "statej":
        calls = ["r.enter(); r.leave();"] * 2 + ["k.take(); k.give();", "k.take();", "k.give();"]
        calls += ["r.enter(); r.keep(null);", "r.clean();"]

    def mark():
        return random.choice([" //~ may-wait\n", *["\n"] * 4])

    def endless(body):
        return f"while (true) /* endless */ {{\n{body} }}"

    def statement(depth):
        bit, inner = random.randrange(2), statement(depth - 1) if depth else ""
        loops = [
            f"while (f.x == {bit}) {{{mark()}{inner} }}",
            f"if (f.x == {bit}) {{ {inner or 'f.ever();'} }}",
            f"f.await({bit});",
            f"f.{random.choice(['poll', 'poll', 'rest'])}({bit});",
            f"while (true) {{{mark()}{inner} if (f.x == {bit}) break; }}",
            f"try {{ {endless(f'{inner} 1 / f.x;')} }} catch (ArithmeticException e{depth}) {{ }}",
        ]
        call = random.choice(calls) + mark()
        writes = [f"f.x = {bit};", "f.x = 1;", "f.x = 1; f.x = 0;"]
        return "\n" + random.choice(random.choice([[call], [call], loops, loops, writes, writes])) + "\n"

    def job():
        body = " ".join(statement(1) for _ in range(random.choice([1, 1, 2])))
        return endless(body) if random.random() < 0.5 else body

    jobs = [job() for _ in range(random.choice([2, 3]))]
    if random.random() < 0.3:
        # Two threads whose calls overlap may keep a third out.
        kept_out = random.choice([jobs[0], calls[-1], endless(calls[-1])])
        jobs = [*[endless(calls[0])] * 2, kept_out]
    if "endless" not in jobs[0] and random.random() < 0.4:
        jobs[0] += f"\njoin();{mark()}"
    if dialect == "fickle":
        text = _FICKLE.format().replace("int get() {", "int get() ⟨{}, {Mode}⟩ {") + _WAITS
        text += "Flags f = new Flags; Mode m = new Off;" + "".join(f"\nspawn({one});" for one in jobs[1:])
        return (text + "\n" + jobs[0]).replace(" = ", " := ")
    text = _STATEJ.format() + _WAITS + "class Box { }\n"
    text += "class Job { Flags f; Key k; Room r; }\n"
    for index, one in enumerate(jobs[1:]):
        text += f"class J{index} extends Job {{ void run() {{ {one} }} }}\n"
    text += "Flags f = new Flags; Key k = new Key; Room r = new Room;\n"
    names = [f"j{index}" for index in range(len(jobs) - 1)]
    text += "".join(f"{j.upper()} {j} = new {j.upper()}; {j}.f = f; {j}.k = k; {j}.r = r;\n" for j in names)
    return text + "".join(f"spawn({j});{mark()}" for j in names) + jobs[0]
