"""Fickle_MT and FSJ, the two calculi of objects and threads, on one kind of term.

`lowering.py` turns checked code into the terms of `terms.py`, and `state.py` holds the heap and the threads.
The rules are in `fickle_mt.py`, `fsj.py` and `ours.py`, and `choice.py` decides which one applies.
`running.py` takes the steps, `showing.py` writes out each configuration, and `conditions.py` words the side
conditions. `soundness` tests each configuration for what the papers' theorems promise.
"""
