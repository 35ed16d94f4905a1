"""Tests each configuration of a run for the invariant that the papers' theorems promise.

This is a second opinion on the checker, written from the figures. It reads the class table, signatures and
effects, and uses none of the checker's rules. `agreement.py` has the agreement of values with types,
`expressions.py` types run-time terms, and `fickle_mt.py` and `fsj.py` put a whole configuration to the test.
They note what they find in the `Findings` of `findings.py`.
"""
