"""Solmi's three cores of sharing (inheritance, delegation and concatenation), as rules to be shown.

`rules.py` has the rules for statements, which the cores have in common, and `memory.py` the lookup and update
in which they differ. `reduction.py` takes the steps and writes out each state, and `comparison.py`
sets the three cores side by side.

`fickle run` uses a second implementation, `sharing/run.py` with `sharing/objects.py`. This one keeps every
object under a number and rewrites the whole statement at each step, which a reader needs and a long run
cannot afford. The tests check each against the other, so they share no lookup, update or rule.
"""
