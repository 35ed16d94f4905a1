"""What the checker works on and finds out: symbols, types, effects and results."""
