"""Programs with `join()` or the mark `may-wait`, each of which ends alike under every schedule."""

JOINING = """
root class Tally { int n; void add() {Tally} { n++ } }
Tally tally := new Tally;
join(); spawn(tally.add(); spawn(tally.add())); join();
print(tally.n);
"""

_BELL = """
state class Bell {
  state MUTE { void ring() { this!!RUNG } }
  state RUNG { int hear() { this!!MUTE; 7 } }
}
"""
_PORTER = (
    _BELL
    + """
class Porter {
  Bell bell;
  Porter(Bell b) { bell = b }
  void answer() { print(bell.hear()) }
  void run() {
    while (true) answer(); //~ may-wait
  }
}
Bell bell = new Bell;
spawn(new Porter(bell)); bell.ring();
"""
)

# Each StateJ program comes with its output and its verdict.
WAITING = {
    "join waits for the threads of threads": (
        """state class Tally { int n; state OPEN { void add() { n++ } int total() { n } } }
        class Adder {
          Tally tally; int more;
          Adder(Tally t, int m) { tally = t; more = m }
          void run() { if (more > 0) spawn(new Adder(tally, more - 1)); tally.add() }
        }
        Tally tally = new Tally; spawn(new Adder(tally, 4)); join(); print(tally.total());""",
        ("5",),
        "ok",
    ),
    "an idle server": (_PORTER, ("7",), "ok"),
    "join on an idle server": (_PORTER + "join();", ("7",), "deadlock"),
    "a marked join": (_PORTER + "join(); //~ may-wait", ("7",), "ok"),
    "a marked call that has returned": (
        _BELL + "Bell b = new Bell; b.ring(); print(1 + b.hear()); //~ may-wait\nb.hear();",
        ("8",),
        "deadlock",
    ),
    "a marked spawn and constructor": (
        _BELL
        + """class Guest { Guest(Bell b) { b.hear() } }
        class Porter { void run() { new Bell().hear() } }
        spawn(new Porter); new Guest(new Bell); //~ may-wait""",
        (),
        "ok",
    ),
    "a marked last call that waits": (
        """state class Once {
          state FRESH { void run() { print(1); this!!SPENT;
            run() //~ may-wait
          } }
          state SPENT { }
        }
        spawn(new Once);""",
        ("1",),
        "ok",
    ),
    "a marked last call that has begun": (
        _BELL
        + """class Porter {
          void serve(Bell b) { print(b.hear());
            serve(b) //~ may-wait
          }
        }
        Bell b = new Bell; b.ring(); new Porter().serve(b);""",
        ("7",),
        "deadlock",
    ),
}
