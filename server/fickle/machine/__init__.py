"""The abstract machine that runs `.fickle`, `.statej` and `.mcl` programs.

Its state is explicit and can be copied, and it moves only when it is told which thread takes the next step.
Running, exploring, replaying and debugging are four ways of choosing that thread. Each package imports only
those above it here:

- `runtime` holds the state, the rules for one step, and the schedulers that follow one schedule.
- `compile` turns checked bodies into the operations that the machine runs.
- `replay` goes through a run again, to check a saved schedule, to explain a failure or to wind back.
- `explore` searches all schedules.
"""
