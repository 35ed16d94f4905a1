"""Searches all schedules of a program. docs/search.md gives the arguments for its verdicts and short cuts.

- A *state* is a snapshot of the whole program (`runtime/snapshot.py`).
- A state has no thread numbers. A thread is known by its *seat*, which is its index in the state.
- A *move* is one atomic step of a thread, with the steps after it that no other thread can observe.
- A *short cut* lets the search skip orders of steps that cannot end differently.

`explorer` runs the search that `options` asks for, and records it in a `graph`. `successors` finds the states
that follow one, with the short cuts of `merging` and `symmetry`, while `loops` notes which loops are left.
`independence` finds the threads that can be put off while a closed group of others moves.
`probing` tries random runs. `verdicts` judges the finished graph, which `hangs`, `victims` with `starvation`,
and `outputs` read for it. `ways_out` says which loops can hold a thread, `unreached` what no run gets to, and
`servers` where a mark might go. `walk` turns a path into a schedule for the machine.
"""
