"""One small program for the tests of navigation and presentation."""

from cursors import at_cursor

KETTLES = """\
abstract root class Kettle {
  int water;
  abstract void press();
  int level() { water }
}
state class Cold extends Kettle {
  void press() { this⇓Heating; degrees := 20 }
}
abstract state class Live extends Kettle {
  abstract void press();
}
state class Heating extends Live {
  int degrees;
  Heating() { water := 1 }
  void press() { this⇓Cold }
  void tick() { degrees++; water -= 1; print(this.degrees) }
}
state class Boiling extends Heating {
  void press() { super.press() }
}
class Cook {
  Kettle[] spare;
  static Kettle buy() { new Heating }
  void use(Kettle k) { k.press(); print(spare.length) }
  void press() { }
}
Kettle mine := Cook.buy();
spawn (mine.press());
new Cook.use(mine)
"""


def at(marked):
    """The cursor at the `$` of a piece of the program, which must occur once."""
    plain = marked.replace("$", "")
    assert KETTLES.count(plain) == 1
    return at_cursor(KETTLES.replace(plain, marked))


def lines(spans):
    return [span.source.text.line_of(span.start) + 1 for span in spans]
