"""Goes through a run again: to check a saved schedule, to explain its failure, or to wind it back.

- `schedule_file` reads and writes schedules. `endings` replays one and checks that it still fails as it did,
  with the help of `cycles` for starvation.
- `tidying` shortens a schedule that a search has found, and `story` retells it for people. The story draws on
  `dependence` for what led to the failure, `causes` for its opening lines, `folding` and `summing` for what
  to tell in one line, `naming` for the program's own names, and `watching` for what changed.
- `timeline` is the debugger's run, which can go back to the copies that `copying` makes.
"""
