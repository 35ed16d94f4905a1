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

/** The main thread shuts the gate, and then both threads wait for ever. */
export const STUCK_GATES = `\
state class Gate {
  state OPEN { void pass() { this!!SHUT } }
  state SHUT { }
}
class Walker { Gate gate; void run() { gate.pass() } }
Walker walker = new Walker;
walker.gate = new Gate;
walker.gate.pass();
spawn(walker);
walker.run();
`;

/** Nobody rings, so the second thread waits for ever and never comes to its assertion. */
export const IDLE_SERVER = `\
state class Bell { state STILL { } state RUNG { void hear() { } } }
class Ear { Bell bell;
void run() { while (true) {
  print("😀"); bell.hear();
  assert 1 > 2;
} } }
Ear ear = new Ear; ear.bell = new Bell; spawn(ear);
`;
