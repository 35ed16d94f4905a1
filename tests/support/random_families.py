"""Seeded random families of classes that share a few member names, so that one edit can affect a relative.

Each printed line tells which member it comes from, so a changed run can be held against a title.
"""

import random

from fickle.source.dialect import Dialect
from random_programs import accepted

_RISKY = 'static void risky(int n) throws Exception { if (n > 0) throw new Exception("risk") }'
_TAKE_RISK = "try { Base.risky(1) } catch (Exception e) { print(e.getMessage()) }"
_FIELDS = ["watts", "spare"]


def _stub(name):
    return f'void {name}() {{ throw new RuntimeException("{name} is not implemented") }}'


def _members(rng, cls):
    """The members that clash with inherited ones, or that use missing ones, are dropped later."""
    lines = [f"@int {name} := {rng.choice('334')};" for name in _FIELDS if rng.random() < 0.45]
    if rng.random() < 0.7:
        lines.append(f'@static String level() {{ "{cls}" }}')
    uses = [f'@print("{name} is " + {name}++);' for name in _FIELDS]
    uses += ['@print("level is " + level());', "@alpha();"]
    if cls != "Base" and rng.random() < 0.6:
        lines.append(f'@{rng.choice(["", "", "private "])}void alpha() {{ print("{cls}.alpha") }}')
    own = f"in{cls}"
    return [*lines, f"void {own}() {{", *rng.sample(uses, 3), "}", f"void show() {{ {own}() }}"]


def lamps(seed):
    """A Fickle family in which a state and an ordinary class may have equal fields. It has one thread."""
    rng = random.Random(seed)
    parameter, argument = rng.choice([("", ""), ("int size", "1")])
    lines = ["class Base {", _RISKY, *_members(rng, "Base"), "}"]
    lines += ["class Plain extends Base {", *_members(rng, "Plain"), "}"]
    lines += ["abstract root class Lamp extends Base {", f"Lamp({parameter}) {{ }}"]
    lines += ["abstract void turn();", "abstract void mend();", "// more", "}"]
    states = [("Bright", "Lamp", "Dark"), ("Dark", "Lamp", "Faint"), ("Faint", "Bright", "Bright")]
    for cls, above, following in states:
        lines += [f"state class {cls} extends {above} {{", f"{cls}({parameter}) {{ super({argument}) }}"]
        lines += [*_members(rng, cls), f"void turn() {{ this⇓{following} }}", _stub("mend"), "}"]
    lines += [f"Lamp lamp := new Bright({argument});", "Base plain := new Plain;", _TAKE_RISK]
    lines += [f"var other := new Dark({argument});", "other.inDark();"]
    lines += ["int count := 3;", 'print("count is " + (count -= 1));']
    lines += ["for (int i := 0; i < 5; i++) {", "lamp.show();", "lamp.turn();", "plain.show();", "}"]
    return accepted(lines, Dialect.FICKLE)


def workers(seed):
    """Two Fickle threads, whose effects decide whether their lines can interleave."""
    rng = random.Random(seed)
    lines = ["root class Fuse { void blow() { this⇓Fuse } void test() { } }", "class Base {", _RISKY, "}"]
    for cls in ("Left", "Right"):
        use = rng.choice(["", "fuse.test();", "fuse.blow();"])
        effect = rng.choice(["", "", "{Fuse} "])
        body = f'print("{cls} starts"); {use} print("{cls} ends")'
        lines += [f"class {cls} extends Base {{", f"void work(Fuse fuse) {effect}{{ {body} }}", "}"]
    lines += ["class Job {", "Fuse fuse;", "Job(Fuse given) { fuse := given }"]
    lines += ["void run() { new Left().work(fuse) }", "}", "Fuse fuse := new Fuse;"]
    lines.append(f"spawn({'new Job(fuse).run()' if seed % 4 == 3 else 'new Left().work(fuse)'});")
    return "\n".join([*lines, f"new {rng.choice(['Left', 'Right'])}().work(fuse);"])


def doors(seed):
    """A StateJ family whose main program makes each call that can go ahead, and then one that must wait.

    Before that last call it prints the method's name, and the receiver's class with its superclasses.
    """
    rng = random.Random(seed)
    lines = ["class Base {", _RISKY, "}", "abstract state class Door extends Base {", "// more"]
    is_everywhere = rng.random() < 0.5
    lines += ["abstract void knock();"] * is_everywhere
    lines += ['state OPEN { void shut() { this!!SHUT } void knock() { print("Door.knock") } }']
    lines += [f"state SHUT {{ {'' if is_everywhere else 'abstract void knock();'} }}", "}"]
    chains = {"Arch": ["Arch"], "Gate": ["Gate"], "Wicket": ["Wicket", "Gate"]}
    places, calls, waits = {}, [], []
    for cls, chain in chains.items():
        lines.append(f"state class {cls} extends {[*chain, 'Door'][1]} {{")
        inside = {None: [], "OPEN": [], "SHUT": [_stub("knock")]}
        for name in ("pass", "peek"):
            if rng.random() < 0.85:
                place = places[cls, name] = rng.choice([None, None, "OPEN", "OPEN", "SHUT"])
                inside[place].append(f'void {name}() {{ print("{cls}.{name}") }}')
        lines += [
            *inside[None],
            "state OPEN {",
            *inside["OPEN"],
            "}",
            "state SHUT {",
            *inside["SHUT"],
            "}",
            "}",
        ]
        door = cls.lower()
        calls += [f"{cls} {door} = new {cls}();", f"{door}.knock();"]
        for state in ("OPEN", "SHUT"):
            for name in ("pass", "peek"):
                declared = {places[one, name] for one in chain if (one, name) in places}
                if declared & {None, state}:
                    calls.append(f"{door}.{name}();")
                elif declared and state == "SHUT":
                    waits.append(f'print("{name} {" ".join(chain)}"); {door}.{name}();')
            calls += [f"{door}.shut();"] * (state == "OPEN")
    return "\n".join([*lines, _TAKE_RISK, *calls, *rng.sample(waits, min(1, len(waits)))])
