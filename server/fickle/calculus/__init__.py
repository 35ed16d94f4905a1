"""The papers' rules as rewriting on terms: a slow second semantics, for people to read and tests to compare.

A reduction is a run by those rules, one rule a step. The state between two steps is a configuration, and the
redex is the part of it that the next step rewrites. A rule is called "ours" if no paper has it.

Each subpackage is one family of calculi: `objects` (Fickle_MT and FSJ), `mcl`, `cms` and `sharing`. They all
give the plain data of `records.py`, built with `writing.py`, and those with one thread share `sequential.py`.
`printing.py` and `latex.py` turn the records into text, JSON and LaTeX.
"""
