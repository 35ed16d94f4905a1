"""Translated programs print what the machine does, and end as it does."""

import pytest
from fickle.machine.compile.bodies import image_of
from fickle.machine.runtime import schedulers
from fickle.machine.runtime.outcomes import Verdict
from fickle.machine.runtime.state import Machine
from java_runs import link_text, run_in_java
from waiting_programs import JOINING, WAITING

LOG = """
class Log {
  int n; String s; bool b; int[] row;
  static int say(int x) { print("say " + x); x }
  static bool flag(bool x) { print("flag " + x); x }
  int pair(int a, int b) { a * 100 + b }
  int bump() { n += 10; n }
}
"""

BOTH = {
    "order": LOG
    + """
      Log log := new Log; Log none; int x := 1;
      print(log.pair(x, (x := 5; x)) + x++ + x);
      print(log.n + (if (x > 0) log.bump() else 0) + log.n);
      log.n += log.bump(); print(log.n); print(log.n--); print(log.n -= x);
      x += (x := 100); print(x);
      Log other := log; other.n := (other := none; 7); print(log.n);
      try { none.pair(Log.say(1), Log.say(2)) } catch (NullPointerException e) { print(e) }
      try { none.n := 1 / (x - x) } catch (RuntimeException e) { print(e) }
      try { none.n += Log.say(3) } catch (RuntimeException e) { print(e) }
      try { log.row[Log.say(4)] := Log.say(5) } catch (RuntimeException e) { print(e) }
      try { log.row[0] += Log.say(6) } catch (RuntimeException e) { print(e) }
      try { none.n } catch (RuntimeException e) { print(e) }
      print(Log.flag(false) && (x := 2; true)); print(Log.flag(false) || (x++; x > 9)); print(x);
      print((other := log).n); print(other == log); print(log.row == null); print(new int[1] == log);
      print(if (x > 0) null else null); (int y := 3; y) + (int y := 4; y)""",
    "values": LOG
    + """
      print(1 - (2 - 3)); print(- -4); print(7 - -2147483648); print(-2147483648 / -1); print(-7 % 3);
      print(1 + 2 + "s" + (1 + 2) + true + null); print(null + "" + new Log); print(!(1 < 2) == false);
      try { 1 / (2 - 2) } catch (ArithmeticException e) { print("[" + e.getMessage() + "]") }
      try { 1 % 0 } catch (Exception e) { print(e) }
      try { new int[-1] } catch (IndexOutOfBoundsException e) { print(e) }
      try { throw null } catch (NullPointerException e) { print(e) }
      bool[] flags := new bool[2]; String[][] words := new String[2][]; words[1] := new String[1];
      print(flags[1] + "[" + words[1][0] + "]" + (words[0] == null) + (new int[3])[2] + (new Log).b);
      String s := "a"; s := s + "b"; print(s == "ab"); print(s != "ab"); s == "x";
      print("\\\\u0041 \\\\é 😀 \\t \\"q\\" */ \x01 \u2028");""",
    "jumps": LOG
    + """
      class Flow {
        static int first() { while (true) { return 1; print("dead") } }
        static int second(bool b) { Log.say(if (b) return 2 else 3) + (return 4) }
        static int third() { for (int i := 0; ; (int j := i; i := j + 1)) { if (i < 3) continue; return i } }
        static int fourth() { try { throw new Exception("x") } catch (Exception e) { 5 } }
        static void fifth() { while (1 < 2) { return } print("dead") }
        static int sixth() { while (true) { for (; true; (break)) { return 6 } } 7 }
      }
      print(Flow.first() + Flow.second(true) + Flow.second(false) + Flow.third() + Flow.fourth());
      Flow.fifth(); print(Flow.sixth());
      while (false) print("never");
      for (int i := 0; i < 9; i++) {
        int k := 0;
        while ((if (i == 1) continue; if (i == 4) break; k++ < 2)) print(i + ":" + k);
      }
      for (int i := 0, j := 5; i < j; (i++; j--)) print(i * j);
      for (int i := 0; i < 3; if (i == 0) i := 2 else i++) { if (i == 2) continue; print(i) }
      for (int i := 0; i < 4; i++)
        print(if (i == 0) "a" else if ((int h := i / 2; h == 0)) "b" else if (i == 2) "c" else break);""",
    "exceptions": """
      class Low extends Exception { int code := 4; Low() { super((print("first"); "low")); code++ } }
      class Lower extends Low { String getMessage() { super.getMessage() + code } }
      class Risk { void take(int n) throws Exception { if (n == 0) throw new Lower; print(1 / (n - 1)) } }
      for (int n := 0; n < 3; n++)
        try {
          try { (new Risk).take(n) } catch (Lower e) { print(e.getMessage()); throw e }
        } catch (Low e) { print(e.code) } catch (Exception e) { print(e) } catch (Low e) { print("dead") }
      throw new Lower""",
    "names": """
      class java { int int_; int goto; int _; int id; int größe; int yield() { goto + _ + id + größe } }
      class Thread { int hashCode() { 1 } bool equals(Object o) { false } void notify() { } }
      class thread extends Thread { String getClass() { "mine" } }
      class var { } class record { } class Nul { } class Spawn1 { } class Override { } class List { }
      class Café { static int Café() { 2 } } class Cafe { } class 类 { int 𞤀 := 3; }
      class Fickle { static int print(int Fickle) { Fickle } } class Runnable { } class StateWait { }
      class FickleException extends Exception { FickleException() { super("own") } }
      java package := new java; package.goto := 1; package._ := 2; package.id := 3; package.größe := 4;
      int Thrown := 0, Identity := 1, id := 2; Object String_ := new var;
      print(package.yield() + Café.Café() + Fickle.print(id) + (new 类).𞤀 + (new thread).hashCode());
      print(new Café + " " + new Cafe + " " + new 类 + " " + new thread + " " + new Nul + " " + String_);
      try { throw new FickleException } catch (Exception catch_) { print(catch_ + catch_.getMessage()) }""",
    "tail calls": """
      class Walk {
        static int swap(int n, int a, int b) { if (n == 0) a - b; else swap(n - 1, b, a) }
        int via(Walk other, int n) { if (n == 0) return 1; return other.via(this, n - 1) }
        void down(int n) { for (;;) { if (n % 2 == 0) break; n-- } if (n > 0) down(n - 1) }
        int name(int n) { if (n == 0) 0; else name(n - 1) }
        int guarded(int n) {
          try { if (n == 0) return 1 / n; return guarded(n - 1) } catch (Exception e) { n }
        }
      }
      class Hop extends Walk { int name(int n) { if (n == 2) 22; else super.name(n) } }
      Walk w := new Walk;
      print(Walk.swap(101, 1, 2)); print(w.via(w, 100)); print(w.via(new Hop, 9)); w.down(100);
      print((new Hop).name(5)); print(w.guarded(3));""",
    "assertion": 'print("before"); assert 1 + 1 == 3; print("after");',
    "long sum": "int x := 1; print(" + " + ".join(["x"] * 10_000) + ");",
    "long chain": "class Pick { static int of(int n) { "
    + " else ".join(f"if (n == {i}) {i * 2}" for i in range(2000))
    + " else -1 } } print(Pick.of(1999)); print(Pick.of(2000));",
    "long strings": f'print("{"é😀" * 40_000}"); print("{"a" * 9000}"' + f' + "{"€" * 9000}"' * 9 + ");",
    "deep expression": "int x := 1; print("
    + "-(" * 200
    + "x"
    + ")" * 200
    + "); print("
    + "!" * 480
    + "true);",
}

FICKLE = {
    "following variables": """
      class Thing {
        int width() { if (this instanceof Box) this.side + side + area() else -1 }
        void wake() { if (this instanceof Egg) { warmth++; this⇓Hen; eggs += 2 } }
      }
      class Box extends Thing { int side := 3; int area() { side * side } }
      root class Egg extends Thing { int warmth; int hatch() ⇓Hen { this⇓Hen; 1 } }
      state class Hen extends Egg { int eggs := 5; void lay() ⇓Egg { this⇓Egg } }
      print(new Box.width()); print(new Thing.width());
      var egg := new Egg; var row := new int[2]; var text := "a"; Thing none;
      egg.wake(); if (egg instanceof Hen) print(egg.eggs + egg.warmth);
      print(egg instanceof Hen == (egg := new Egg) instanceof Hen);
      print(egg instanceof Hen == egg.hatch() > 0); print(egg.eggs++); egg.lay();
      print(text + !(none instanceof Object) + row.length); egg instanceof Egg;
      egg instanceof Hen""",
    "re-classification": """
      class Thing { int age; String show() { "thing " + age } void grow() { age++ } }
      root class Egg extends Thing {
        int warmth := 2;
        int hatch() {Egg} { this⇓Chick; 1 }
        String cry(int n) { "" + n }
        int count(int n) {Egg} { 0 }
      }
      state class Chick extends Egg {
        int seeds := 5; bool hungry;
        int hatch() { seeds++; super.grow(); age += this.leave(); warmth := (this⇓Hen; 9); eggs++; 2 }
        int leave() {Egg} { this⇓Egg; 10 }
        String cry(int n) { "peep" + seeds + hungry }
        int count(int n) { if (n == 3) this⇓Hen; this.count(n - 1) }
      }
      state class Hen extends Egg {
        int eggs;
        Hen() { warmth := 50; this⇓Chick; seeds := 77 }
        String cry(int n) { "cluck" + eggs }
        int count(int n) { n }
      }
      Egg e := new Egg;
      print(e + " " + e.hatch() + e); print(e.cry(0));
      Egg f := new Hen; print(f + f.cry(0) + f.warmth); print(f + ("" + f.count(9))); print(f.show());
      """,
    "an exception that changes class": """
      root class Alarm extends Exception { Alarm() { super("ring") } void calm() {Alarm} { this⇓Quiet } }
      state class Quiet extends Alarm { }
      Alarm a := new Alarm; a.calm();
      try { throw a } catch (Alarm e) { print(e + e.getMessage() + (e == a)) }""",
    "gamma is given back": """
      root class Vault {
        Vault(int n) {Vault} { 1 / n }
        int open(int n) {Vault} { 1 / n }
        static int audit(int n) {Vault} { 1 / n }
      }
      Vault v := new Vault(1); Vault none;
      try { new Vault(0) } catch (Exception e) { print(e) }
      try { v.open(0) } catch (Exception e) { print(e) }
      try { Vault.audit(0) } catch (Exception e) { print(e) }
      try { none.open(v.open(1)) } catch (Exception e) { print(e) }
      print(v.open(Vault.audit(1)));""",
    "spawn copies": """
      class Post {
        int turn; int[] box;
        static void send(Post p, int n) { spawn(n++; p.box[0] += n; p.turn++) }
      }
      Post p := new Post; p.box := new int[1]; String[] s := new String[1]; bool[] b := new bool[1];
      int n := 1; Post.send(p, n); while (p.turn == 0) { }
      spawn(n := n + 5; spawn(s[0] := "in" + n; b[0] := false)); while (b[0]) { }
      print(p.box[0] + s[0] + n);
      try { s[1] := "x" } catch (IndexOutOfBoundsException e) { print(e) }""",
    "join": JOINING,
    "a failure ends every thread": "spawn(while (true) { }); spawn(1 / 0); while (true) { }",
}

STATEJ = {
    "states": """
      class Label { Label() { print(text()) } String text() { "plain" } int size() { 1 } }
      state class Pot extends Label {
        int uses;
        Pot(int a) { this!!FULL(a, a + 1, new Label) }
        state FULL(int a, int b, Label lid) {
          String text() { "full " + a + b + lid }
          void swap() { uses++; this!!FULL(b, a, lid) }
          int pour(int cups) { int all := a + cups; this!!lock; all }
        }
        state lock { int pour(int glasses) { uses + glasses } }
      }
      state class Urn extends Pot {
        Urn() { this!!HOT(new Label) }
        state HOT(Label lid) { void swap() { this!!FULL(7, 8, lid) } }
        state FULL(int a, int b, Label lid) { int pour(int n) { super.pour(n) * 2 } }
        int size() { super.size() + 1 }
      }
      Pot p = new Pot(1); p.swap(); print(p.text()); print(p.pour(5)); print(p.pour(5)); print(p.text());
      p = new Urn; p.swap(); print(p.text()); print(p.pour(1) + p.size()); print(p == new Exception(""));""",
    "waiting gives up every depth": """
      state class Door {
        state SHUT { void open() { this!!AJAR } void visit() { spawn(this); inside(); print("back") } }
        state AJAR { void enter() { print("in") } }
        void inside() { enter() }
        void run() { print("opening"); open() }
      }
      new Door().visit();""",
    "an exception gives up the lock": """
      state class Fuse {
        state ON { void blow() { this!!OFF; 1 / 0 } }
        state OFF { void run() { print("off") } }
      }
      Fuse f = new Fuse; Fuse none;
      try { spawn(none) } catch (NullPointerException e) { print(e) }
      try { f.blow() } catch (ArithmeticException e) { spawn(f) }""",
    "waiting for a state for ever": """
      state class Well { state DRY { } state WET { void run() { } } }
      Well w = new Well; spawn(w); print("thirsty"); w.run();""",
    "waiting for a lock for ever": """
      state class Bell { state MUTE { void ring() { this!!RUNG } } state RUNG { void hear() { } } }
      state class Tower {
        Bell entered; Bell never;
        Tower(Bell b) { entered = b; never = new Bell; this!!UP }
        state UP { void run() { entered.ring(); never.hear() } void climb() { } }
      }
      Bell b = new Bell; Tower t = spawn(new Tower(b)); b.hear(); t.climb();""",
}

STATEJ |= {name: source for name, (source, _, _) in WAITING.items()}

# Too long for the machine to run in a test, so each comes with its output.
HEAVY_FICKLE = {
    "depth": (
        """class Deep { int down(int n) { if (n == 0) 0; else 1 + down(n - 1) } }
        spawn(print((new Deep).down(99990)));""",
        "99990\n",
    ),
    "depth with large frames": (
        "class Deep { int down(int n) { "
        + "".join(f"int v{i} := n; " for i in range(300))
        + "if (n == 0) 0; else down(n - 1) + v299 / n } } print((new Deep).down(99990));",
        "99990\n",
    ),
    "a tail call takes no stack": (
        """root class Top { int spin(int n, Top t) {Top} { 0 } }
        state class Fast extends Top {
          int spin(int n, Top t) {
            if (n == 0) 7; else { if (n % 1000000 == 0) this⇓Fast; t.spin(n - 1, this) }
          }
        }
        Top t := new Fast; print(t.spin(100000000, t));""",
        "7\n",
    ),
    "no write is lost to a re-classification": (
        """root class Coin { int count; bool done := false; void flip() {Coin} { } int side() { 0 } }
        state class Heads extends Coin { int h := 1; void flip() { this⇓Tails } int side() { h } }
        state class Tails extends Coin { int t := 1; void flip() { this⇓Heads } int side() { t } }
        Coin c := new Heads;
        spawn(while (!c.done) c.flip());
        int seen := 0;
        for (int i := 0; i < 300000; i++) { c.count++; if (i % 100 == 0) seen += c.side() }
        c.done := true; print(c.count + " " + seen);""",
        "300000 3000\n",
    ),
}
HEAVY_STATEJ = {
    "tail calls through states and classes": (
        """class Base { int one() { 1 } }
        state class Tick extends Base {
          state A { int go(int n) { if (n == 0) return 5; this!!B; go(n - super.one()) } }
          state B { }
        }
        state class Tock extends Tick { int one() { 2 } state B { int go(int k) { this!!A; go(k) } } }
        print(new Tock().go(20000000));""",
        "5\n",
    ),
    "contention is no deadlock": (
        """state class Tray {
          state BARE { void put(int v) { this!!LADEN(v) } }
          state LADEN(int item) { int take() { int v = item; this!!BARE; v } }
        }
        class Cook { Tray tray; void run() { for (int i = 0; i < 500; i++) tray.put(i) } }
        Tray tray = new Tray;
        for (int i = 0; i < 8; i++) { Cook c = new Cook; c.tray = tray; spawn(c) }
        int sum = 0; for (int i = 0; i < 4000; i++) sum += tray.take(); print(sum);""",
        "998000\n",
    ),
}

IN_ORDER = """
  state class Desk {
    int tickets;
    void run() { int mine = tickets++; if (tickets == 20) this!!CROWDED; serve(); print(mine) }
    state QUIET { }
    state CROWDED { void open() { this!!SERVING } }
    state SERVING { void serve() { } }
  }
  Desk d = new Desk; for (int i = 0; i < 20; i++) spawn(d); d.open();"""


def variants(fickle, statej):
    found = {f"fickle: {name}": (case, "fickle", "notify") for name, case in fickle.items()}
    return found | {
        f"{w}: {name}": (case, "statej", w) for name, case in statej.items() for w in ("notify", "fifo")
    }


LIGHT = variants(BOTH | FICKLE, STATEJ)
LIGHT |= {f"notify: {name}": (text, "statej", "notify") for name, text in BOTH.items() if "long" not in name}
HEAVY = variants(HEAVY_FICKLE, HEAVY_STATEJ)
HEAVY["fifo: first come, first served"] = (IN_ORDER, "".join(f"{i}\n" for i in range(20))), "statej", "fifo"

# One worker runs them all, so that the programs are built once.
pytestmark = pytest.mark.xdist_group("java")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """By name, the program and its run in Java."""
    folder = tmp_path_factory.mktemp("java")
    cases = LIGHT | {name: (text, *rest) for name, ((text, _), *rest) in HEAVY.items()}
    programs = [
        (link_text(folder / str(number), text, extension), wakeup)
        for number, (text, extension, wakeup) in enumerate(cases.values())
    ]
    runs = run_in_java(folder / "java", programs)
    return {name: (linked, run) for name, (linked, _), run in zip(cases, programs, runs, strict=True)}


@pytest.mark.parametrize("name", LIGHT)
def test_java_agrees_with_the_machine(built, name):
    (linked, run), lines = built[name], []
    machine = Machine(image_of(linked), lines.append)
    halt = schedulers.run(machine, 0, 1_000_000)
    halt = schedulers.unless_idle(machine, halt, ())
    assert halt is None or halt.verdict in (Verdict.EXCEPTION, Verdict.ASSERTION, Verdict.DEADLOCK)
    assert (run.status, run.out) == (3 if halt else 0, "".join(f"{line}\n" for line in lines)), run.err


@pytest.mark.parametrize("name", HEAVY)
def test_long_runs(built, name):
    assert built[name][1] == (0, HEAVY[name][0][1], "")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("fickle: exceptions", "error: uncaught Lower: low\n    at "),
        ("fickle: assertion", "error: the assertion `1 + 1 == 3` at main.fickle:1 is false\n"),
        ("fickle: a failure ends every thread", "error: uncaught ArithmeticException\n"),
        ("notify: waiting for a state for ever", "thread 2 waits to call `run` on Well, which is in DRY\n"),
        ("fifo: waiting for a state for ever", "thread 2 waits to call `run` on Well, which is in DRY\n"),
        ("notify: join on an idle server", "thread 1 waits in `join()` for the others to end\n"),
        ("fifo: join on an idle server", "thread 1 waits in `join()` for the others to end\n"),
        ("notify: waiting for a lock for ever", "Tower, which is locked by thread 2\n"),
        ("fifo: waiting for a lock for ever", "`climb` on Tower, which is in UP and locked by thread 2\n"),
    ],
)
def test_a_failure_is_explained(built, name, expected):
    assert expected in built[name][1].err
