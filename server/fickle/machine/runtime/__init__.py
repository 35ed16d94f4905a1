"""The machine itself: its state, the reduction rules, and running one schedule."""
