export const KETTLE = `\
root class Kettle { void boil() { } }
state class Cold extends Kettle {
  int litres;
  void boil() {
    litres := 1;
    this⇓Hot;
    this.degrees := 100;
  }
}
state class Hot extends Kettle { int degrees; }
`;

/** The same, but for one `member-not-in-state` error. */
export const BROKEN_KETTLE = KETTLE.replace('this.degrees', 'this.litres');
