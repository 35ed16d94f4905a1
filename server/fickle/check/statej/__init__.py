"""What sets StateJ apart: its declarations, two rules of bodies, and the states that `this` may be in."""
