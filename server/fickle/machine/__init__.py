"""One machine with explicit state. Running, exploring, replaying and debugging are schedulers on it."""
